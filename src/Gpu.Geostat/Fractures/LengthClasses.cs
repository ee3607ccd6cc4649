using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fractures;

/// <summary>
/// The lengths that a cut trace may truly have, in ascending order: those of the whole traces, and beyond the longest
/// of them those of a law.
/// </summary>
internal sealed class LengthClasses
{
    /// <summary>
    /// A class holds this share of the whole traces from it on, and at least one. So classes are finest among the long
    /// traces, and a million need 340 of them.
    /// </summary>
    private const double ClassShare = 1.0 / 30;

    /// <summary>Each class of the tail leaves this share of it to the later ones. The last has 0.2 %.</summary>
    private const double TailRatio = 0.8;
    private const int TailClasses = 28;

    public LengthClasses(TraceSample sample, Marginal law)
    {
        int[] ascending = sample.Whole.Pick(Ranking.Order(sample.WholeLengths));
        List<int[]> members = [];
        for (int first = 0; first < ascending.Length; first += members[^1].Length)
        {
            int size = Math.Max(1, (int)(ClassShare * (ascending.Length - first)));
            members.Add(ascending[first..(first + size)]);
        }
        Members = [.. members];

        double longestWhole = ascending.Length > 0 ? sample.Lengths[ascending[^1]] : sample.Minimum;
        Tail = new LawTail(law, longestWhole, sample.Longest);
        double LeftAt(int index) => index < TailClasses ? Math.Pow(TailRatio, index) : 0;
        TailShares = Arrays.From(TailClasses, index => LeftAt(index) - LeftAt(index + 1));
        double[] ofTail = Arrays.From(TailClasses, index => Tail.LengthAt(LeftAt(index) - TailShares[index] / 2));

        // However light the law's tail, the longest cut trace needs a class that is longer.
        const double Room = 1.01;
        ofTail[^1] = Math.Max(ofTail[^1], Room * sample.Lengths.Max());
        Lengths = [.. Members.Select(traces => sample.Lengths.Pick(traces).Average()), .. ofTail];
        TailMean = Vectors.Dot(TailShares, ofTail);
    }

    /// <summary>Of every class.</summary>
    public double[] Lengths { get; }

    /// <summary>The whole traces of each class that comes before the tail.</summary>
    public int[][] Members { get; }

    public LawTail Tail { get; }

    /// <summary>Each later class's share of the tail.</summary>
    public double[] TailShares { get; }

    public double TailMean { get; }
}
