using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fractures;

/// <summary>
/// The quantile function of true lengths: the whole traces with their masses, and a law for the tail.
/// </summary>
/// <remarks>
/// The few longest traces say little of the tail, and would end it too early. So the law takes their place, with their
/// mass. It starts at the 3√n-th longest of n whole traces. If those contradict it, it starts at half as many, and in
/// the end beyond the longest.
/// </remarks>
internal sealed class LengthMargin
{
    private const int TracesPerRoot = 3;

    /// <summary>Fewer traces than these could contradict no law.</summary>
    private const int FewestToTest = 5;

    /// <summary>
    /// k traces contradict the law if their shares differ from it by this over √k: Kolmogorov's 5 % limit.
    /// </summary>
    private const double MostDistance = 1.36;

    /// <summary>Null if there is no whole trace.</summary>
    private readonly WeightedQuantile? _body;

    /// <param name="lengths">Those of the whole traces, in ascending order.</param>
    /// <param name="masses">The share of all fractures at each. The rest are longer than all.</param>
    /// <param name="beyond">The law beyond the longest.</param>
    public LengthMargin(double[] lengths, double[] masses, LawTail beyond)
    {
        double[] massUpTo = Vectors.RunningSums(masses);

        // The tail starts half way to the last trace that it leaves, so that neither has the benefit of that gap.
        LawTail TailOf(int traces) => beyond.From((lengths[^traces] + lengths[^(traces + 1)]) / 2);
        bool IsContradicted(int traces)
        {
            LawTail tail = TailOf(traces);
            double tailMass = 1 - massUpTo[^(traces + 1)];
            double DistanceAt(int trace)
            {
                double above = (1 - massUpTo[trace] + masses[trace] / 2) / tailMass;
                return Math.Abs(above - tail.ShareAbove(lengths[trace]));
            }
            return !Enumerable
                .Range(lengths.Length - traces, traces)
                .All(trace => DistanceAt(trace) < MostDistance / Math.Sqrt(traces));
        }

        int replaced = Math.Min(lengths.Length - 1, (int)(TracesPerRoot * Math.Sqrt(lengths.Length)));
        while (replaced >= FewestToTest && IsContradicted(replaced))
            replaced /= 2;
        if (replaced < FewestToTest)
            replaced = 0;

        Tail = replaced > 0 ? TailOf(replaced) : beyond;
        int kept = lengths.Length - replaced;
        TailShare = kept > 0 ? Math.Max(0, 1 - massUpTo[kept - 1]) : 1;
        _body = kept > 0 ? new WeightedQuantile(lengths[..kept], masses[..kept]) : null;
    }

    public LawTail Tail { get; }

    /// <summary>The share of the fractures that follow the law.</summary>
    public double TailShare { get; }

    public double At(double rank)
    {
        double above = Math.Max(1 - rank, GrainSizes.Tail);
        return above < TailShare || _body is null ? Tail.LengthAt(above / TailShare) : _body.At(rank / (1 - TailShare));
    }
}
