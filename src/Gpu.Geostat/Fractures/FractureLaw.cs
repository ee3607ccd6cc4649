using Gpu.Geostat.Circular;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Resampling;

namespace Gpu.Geostat.Fractures;

/// <summary>
/// A grain that was drawn more or less often than its law has it, and the weight that makes up for that.
/// </summary>
internal readonly record struct WeightedGrain(Grain Grain, double Weight);

/// <summary>
/// An attribute that depends on the length alone, through a copula with the length first, or on nothing.
/// </summary>
internal sealed record AddedAttribute(Func<double, double> Quantile, PairCopula? Copula);

/// <summary>The distribution of one set's fractures.</summary>
/// <param name="Quantiles">Of azimuth, length and the attributes, in that order.</param>
/// <param name="Ranks">Their dependence.</param>
/// <param name="MeanLength">The mean of the lengths.</param>
internal sealed record FractureLaw(Func<double, double>[] Quantiles, IFractureRanks Ranks, double MeanLength)
{
    /// <summary>Bisection to this many bits finds a rank to the rounding of float64.</summary>
    private const int RankBits = 53;

    /// <summary>The set's number, from 0.</summary>
    public int Set { get; init; }

    /// <summary>Its share of all fractures.</summary>
    public double Share { get; init; } = 1;

    public AddedAttribute? Added { get; init; }

    /// <summary>The quantile function of one number or of <c>uniform</c>; null for any other text.</summary>
    public static Func<double, double>? PlainAzimuths(string? text)
    {
        if (GrainSizes.NumberIn(text) is { } azimuth && double.IsFinite(azimuth))
            return _ => azimuth;
        return "uniform".Equals(text?.Trim(), StringComparison.OrdinalIgnoreCase) ? rank => 180 * rank : null;
    }

    public double LengthAt(double rank) => Quantiles[MapEstimate.Length](rank);

    /// <summary>The share of the fractures whose azimuth is below one from 0 to 180.</summary>
    public double RankOfAzimuth(double azimuth)
    {
        if (azimuth is <= 0 or >= 180)
            return azimuth <= 0 ? 0 : 1;

        double below = 0;
        double step = 1;
        for (int bit = 0; bit < RankBits; bit++)
        {
            step /= 2;
            if (Angles.Wrap(Quantiles[MapEstimate.Azimuth](below + step), 180) < azimuth)
                below += step;
        }
        return below;
    }

    /// <summary>Fractures centered on the origin, with the ranks of their lengths in an interval.</summary>
    public Grain[] Draw(int count, ulong key, Interval lengthRanks) =>
        GrainsOf(Ranks.Draw(count, key, lengthRanks), key);

    /// <summary>The same with given ranks of their azimuths.</summary>
    public WeightedGrain[] DrawAt(double[] azimuthRanks, ulong key)
    {
        (double[][] ranks, double[] weights) = Ranks.DrawAt(azimuthRanks, key);
        return [.. GrainsOf(ranks, key).Zip(weights, (grain, weight) => new WeightedGrain(grain, weight))];
    }

    private Grain[] GrainsOf(double[][] ranks, ulong key)
    {
        const int FirstAttribute = MapEstimate.Length + 1;

        // An added attribute has a stream of its own, so it leaves the geometry as it is.
        var random = new RandomStream(RandomStream.Key((long)key, FractureStreams.AddedAttribute));
        int attributes = Quantiles.Length - FirstAttribute + (Added is null ? 0 : 1);
        Grain GrainOf(int row)
        {
            double lengthRank = ranks[MapEstimate.Length][row];
            double[] values = attributes == 0 ? [] : new double[attributes];
            for (int column = FirstAttribute; column < Quantiles.Length; column++)
                values[column - FirstAttribute] = Quantiles[column](ranks[column][row]);
            if (Added is not null)
            {
                double probability = random.NextDouble();
                values[^1] = Added.Quantile(Added.Copula?.ConditionalInverse(lengthRank, probability) ?? probability);
            }

            double azimuth = Quantiles[MapEstimate.Azimuth](ranks[MapEstimate.Azimuth][row]);
            return Grain.Fracture(azimuth, LengthAt(lengthRank), values) with { Set = Set };
        }

        return Arrays.From(ranks[0].Length, GrainOf);
    }
}
