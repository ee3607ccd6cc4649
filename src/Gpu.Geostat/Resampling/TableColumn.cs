using Gpu.Geostat.Circular;

namespace Gpu.Geostat.Resampling;

/// <summary>A measured column, and how its margin is modeled.</summary>
/// <param name="Name">Its name, for messages.</param>
/// <param name="Values">One per row.</param>
/// <param name="Periodicity">Whether they are angles.</param>
public sealed record TableColumn(
    string Name,
    IReadOnlyList<double> Values,
    Periodicity Periodicity = Periodicity.Linear
)
{
    /// <summary>
    /// Marginal text such as <c>lognormal</c>, or for angles <c>vonmises + vonmises</c>. The default is
    /// <see cref="KantorovichQuantile"/>.
    /// </summary>
    public string? Marginal { get; init; }

    /// <summary>The lower bound of the default margin.</summary>
    public double? Min { get; init; }

    /// <summary>The upper bound of the default margin.</summary>
    public double? Max { get; init; }

    internal bool IsAngle => Periodicity != Periodicity.Linear;

    internal double Wrap(double value) => IsAngle ? Angles.Wrap(value, Periodicity.Period()) : value;
}
