using Gpu.Geostat.Diagnostics;

namespace Gpu.Geostat.Fractures;

/// <summary>A Boolean model of discs.</summary>
public sealed class DiscModel
{
    private readonly NoteList _notes = new();
    private readonly BooleanModel _model;

    /// <summary>The radius is a number, or marginal text such as <c>lognormal(mu=0, sigma=0.5)</c>.</summary>
    public DiscModel(string radius) => _model = new BooleanModel(GrainSizes.Parse(radius, "radius", _notes), _notes);

    /// <summary>What was found doubtful so far.</summary>
    public IReadOnlyList<Note> TypedNotes => _notes.ToArray();

    /// <summary>The discs of one realization that reach the window.</summary>
    public IReadOnlyList<(double X, double Y, double Radius)> Simulate(
        Window window,
        PointProcess centers,
        long seed = 0,
        int realization = 0,
        IReadOnlyList<Condition>? conditions = null
    )
    {
        IEnumerable<Grain> discs = _model.Simulate(window, centers, conditions ?? [], seed, realization);
        return [.. discs.Select(disc => (disc.Axis.X0, disc.Axis.Y0, disc.Radius))];
    }
}
