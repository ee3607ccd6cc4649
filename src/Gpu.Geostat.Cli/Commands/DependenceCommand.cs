using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Inference;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.Plots;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Cli.Commands;

internal sealed class DependenceCommand : Verb
{
    private readonly SampleInput _data;
    private readonly LagInput _lags;
    private readonly ModelInput _model;
    private readonly Option<int?> _classes, _simulations;
    private readonly Option<string?> _density;

    public DependenceCommand()
        : base("dependence", "Rank correlation, asymmetry and the empirical copula by lag; with a model, a test of its fit.", "dependence --data meuse.csv --value zinc --lag 150 --cutoff 1200 --plot copulas.png")
    {
        _data = new(this);
        _lags = new(this);
        _classes = Option<int?>("--classes", "K", "Rank classes along each side of the copula density. Default: 10.");
        _density = Option<string?>("--density", "FILE", "Also write the copula densities, a row per cell.");
        _model = new(this, "A model to test: text, or a file from fit. With --copula alone, one is fitted.");
        _simulations = Option<int?>("--simulations", "N", "Simulated fields behind the test's p-values. Default: 199.");
    }

    protected override void Run(Session session)
    {
        var (lags, request, classes) = (_lags.Read(session), _model.Read(session), session.Get(_classes) ?? 10);
        var samples = _data.Read(session, request.Drifts)!.Samples;
        var model = !_model.IsGiven(session) ? null : (request with { Texts = request.Texts with { Marginal = request.Texts.Marginal ?? "empirical" } }).Resolve(session, samples).Model;
        var table = session.OpenTable();
        var cells = session.Get(_density) is { } path ? session.Own(new TableWriter(session.Output(path), session.Record)).Header(["distance", "u", "v", "density", .. LagInput.Columns(lags)]) : null;
        var tests = model is null ? null : GoodnessOfFit.Test(samples, model, lags, classes, session.Get(_simulations) ?? 199, session.Seed, session.Backend);
        var observed = tests?.Select(test => test.Observed).ToArray() ?? LagDependence.Of(samples, lags, classes, session.Backend);

        string[] testColumns = tests is null ? [] : ["model_spearman", "model_asymmetry", "cramer_von_mises", "p_cramer_von_mises", "kolmogorov_smirnov", "p_kolmogorov_smirnov"];
        table.Header(["pairs", "distance", "spearman", "asymmetry", .. LagInput.Columns(lags), .. testColumns]);
        foreach (var (index, lag) in observed.Index())
        {
            LagInput.AddColumns(table.Add(lag.Pairs, lag.Distance, lag.Spearman, lag.Asymmetry), lag.Direction);
            if (tests?[index] is { } test)
                table.Add(test.ModelSpearman, test.ModelAsymmetry, test.CramerVonMises, test.CramerVonMisesP, test.KolmogorovSmirnov, test.KolmogorovSmirnovP);
            for (int cell = 0; cells is not null && cell < classes * classes; cell++)
                LagInput.AddColumns(cells.Add(lag.Distance, (cell % classes + 0.5) / classes, (cell / classes + 0.5) / classes, lag.Density(cell % classes, cell / classes)), lag.Direction);
        }
        session.OnCommit(() => cells?.Commit());
        session.Finish(stream => VariogramFigures.Dependence(observed, tests).SavePng(stream));
    }
}
