using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Flow;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.IO.Traces;

namespace Gpu.Geostat.Cli.Commands;

internal sealed class FracturesFlowCommand : Verb
{
    private readonly TraceInput _traces;
    private readonly Option<string?> _aperture;
    private readonly Option<int?> _count;
    private readonly FlowInput _flow;

    public FracturesFlowCommand()
        : base(
            "flow",
            "Steady flow through a trace map or through simulated networks, and their equivalent permeability.",
            "fractures flow --data traces.csv --window 100,100,200,200 --aperture 0.0005 --plot flow.png",
            Uses.All & ~Uses.Device
        )
    {
        _traces = new TraceInput(this, required: true, hasDensity: false);
        _aperture = Option<string?>(
            "--aperture",
            "COLUMN|F",
            "A column; a number; or a marginal, from which each trace draws its own. Default: the column aperture."
        );
        _count = Option<int?>("--realizations", "N", "How often to draw the apertures of a marginal. Default: 1.");
        _flow = new FlowInput(this);
    }

    protected override string[] Leading => ["--data", "--area", "--aperture", "--out", "--plot"];

    protected override void Run(Session session)
    {
        int draws = session.Count(_count, usual: 1);
        string? aperture = session.Get(_aperture);
        TraceFile file = _traces.Read(session, aperture: aperture);
        if (aperture is null || OptionValues.TryParseNumber(aperture, out _) || file.ApertureIsNamed)
        {
            session.Refuse(
                "draws apertures anew. Give --aperture a marginal, or use fractures simulate --flow",
                _count
            );
        }

        IReadOnlyList<FractureNetwork> networks = file.Networks(_traces.Area(session) ?? _traces.Rectangle(session));
        session.Tell(networks[0].TypedNotes.Where(note => note.Kind == NoteKind.SkippedInput));
        FlowOptions options = _flow.Read(
            session,
            file.ApertureIsNamed ? file.ApertureName : aperture,
            _traces.Snap(session)
        );
        FlowOutput output = _flow.Open(session, session.OpenTable(), _traces.Label(session));

        int count = checked(networks.Count * draws);
        void SolveAll(IProgress<double>? progress)
        {
            for (int realization = 0; realization < count; realization++)
            {
                FractureNetwork network = networks[realization / draws];
                output.Add(new NetworkFlow(network, options, session.Seed, realization, session.Backend));
                progress?.Report((realization + 1.0) / count);
            }
        }

        session.Messages.WithProgress("Solving", SolveAll);
        output.Write(session);
        session.Finish(() => output.Draw());
    }
}
