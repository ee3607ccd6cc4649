using Gpu.Geostat.Basics;
using Gpu.Geostat.Circular;
using Gpu.Geostat.Kernels.Cpu;

namespace Gpu.Geostat.Resampling;

/// <summary>A measured column, and how its margin is modeled.</summary>
/// <param name="Name">Its name, for messages.</param>
/// <param name="Values">One per row.</param>
/// <param name="Periodicity">Whether they are angles.</param>
public sealed record TableColumn(string Name, IReadOnlyList<double> Values, Periodicity Periodicity = Periodicity.Linear)
{
    /// <summary>Marginal text such as <c>lognormal</c>, or for angles <c>vonmises + vonmises</c>. The default is <see cref="KantorovichQuantile"/>.</summary>
    public string? Marginal { get; init; }

    /// <summary>The lower bound of the default margin.</summary>
    public double? Min { get; init; }

    /// <summary>The upper bound of the default margin.</summary>
    public double? Max { get; init; }

    internal double Wrap(double value) => Periodicity == Periodicity.Linear ? value : Angles.Wrap(value, Periodicity.Period());

    /// <summary>The quantile function, and the rank of a value; a second argument in (0, 1) places it among its ties.</summary>
    internal (Func<double, double> Quantile, Func<double, double, double> Rank) FitMargin(Processor processor, NoteList notes)
    {
        if (Min > Values.Min() || Max < Values.Max())
            throw InvalidInputException.Because($"'{Name}' runs from {Values.Min()} to {Values.Max()}, beyond its bounds. Widen them.");
        if (Marginal is null)
        {
            var (smooth, sorted) = (new KantorovichQuantile(Values, Min, Max), Values.Order().ToArray());
            double Rank(double value, double place) => (Sample.CountUpTo(sorted, Math.BitDecrement(value)), Sample.CountUpTo(sorted, value)) is var (below, upTo) && upTo - below > 1
                ? double.Lerp(below, upTo, place) / sorted.Length
                : smooth.Cdf(value);
            return (smooth.Tabulate(processor), Rank);
        }

        if ((Min ?? Max) is not null)
            throw new InvalidInputException($"'{Name}' has both bounds and a parametric marginal. Give one of the two.");
        if (Periodicity != Periodicity.Linear)
        {
            var mixture = VonMises.Fit(Marginal, Values, Periodicity);
            notes.Add($"Marginal of '{Name}': {mixture}");
            return (mixture.Tabulate(), (value, _) => mixture.Cdf(value));
        }

        var fitted = Marginals.Marginal.Fit(Marginal, Values);
        notes.Add($"Marginal of '{Name}': {fitted}");
        return (u => fitted.Quantile(Math.Clamp(u, 1e-15, 1 - 1e-15)), (value, place) => fitted.ScoresOf(value) is var (low, high) ? double.Lerp(Gauss.Cdf(low), Gauss.Cdf(high), place) : 0);
    }
}
