namespace Gpu.Geostat.Fractures;

/// <summary>A Boolean model of discs.</summary>
public sealed class DiscModel
{
    private readonly BooleanModel _model;

    /// <summary>The radius is a number, or marginal text such as <c>lognormal(mu=0, sigma=0.5)</c>.</summary>
    public DiscModel(string radius)
    {
        Func<double, double> radiusAt = GrainSizes.Parse(radius, "radius");
        _model = BooleanModel.Parametric((rank, _) => Grain.Disc(radiusAt(rank)), reachAt: radiusAt, areDiscs: true);
    }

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
