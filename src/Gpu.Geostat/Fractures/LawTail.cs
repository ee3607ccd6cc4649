using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fractures;

/// <summary>The lengths of a law beyond a start, and up to a longest.</summary>
internal sealed class LawTail(Marginal law, double start, double longest)
{
    private readonly double _shareOfLaw = LengthLaws.ShareAbove(law, start);

    public double Start => start;

    /// <summary>The same law from another start.</summary>
    public LawTail From(double other) => new(law, other, longest);

    /// <summary>The share of the tail above a length.</summary>
    public double ShareAbove(double length) => LengthLaws.ShareAbove(law, length) / _shareOfLaw;

    /// <summary>The length that leaves this share of the tail above it.</summary>
    public double LengthAt(double shareAbove)
    {
        double length = law.FromScore(-Gauss.Quantile(_shareOfLaw * shareAbove));
        return Math.Clamp(length, start, Math.Max(start, longest));
    }
}
