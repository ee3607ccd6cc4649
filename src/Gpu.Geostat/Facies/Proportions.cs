using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Facies;

/// <summary>The classes' proportions: the same everywhere, by the last coordinate, or from covariates.</summary>
/// <param name="Overall">By class; they sum to 1. Where they vary, these are their means at the samples.</param>
internal sealed record Proportions(double[] Overall)
{
    /// <summary>Proportions may be rounded, or be percentages, so their sum may be off by this share.</summary>
    private const double SumTolerance = 0.05;

    /// <summary>
    /// Ascending values of the last coordinate. The proportions are straight between them, and level beyond.
    /// </summary>
    public double[] Levels { get; init; } = [];

    /// <summary>By class, and then by level.</summary>
    public double[][] ByLevel { get; init; } = [];

    /// <summary>
    /// By class, the covariate that holds its proportion; null for one that has the rest. Empty if none does.
    /// </summary>
    public string?[] Covariates { get; init; } = [];

    public bool Varies => Levels.Length > 0 || Covariates.Length > 0;

    public static string CovariateOf(string className) => $"proportion of {className}";

    /// <summary>Shares or percentages, which are scaled to sum to 1.</summary>
    public static double[] Normalized(double[] given)
    {
        double sum = given.Sum();
        if (!IsWhole(sum) || Array.Exists(given, share => share < 0))
        {
            throw InvalidInputException.Because(
                $"The proportions sum to {sum:G4}. Give shares that sum to 1, or percentages, and none below 0."
            );
        }
        return Vectors.Scaled(given, 1 / sum);
    }

    /// <summary>What fills the proportions of each node of a tile, in any unit. It may serve several threads.</summary>
    public Action<int, Span<double>> In(Locations locations, Tile tile)
    {
        if (Covariates.Length > 0)
            return FromCovariates(locations, tile);
        if (Levels.Length == 0)
            return (_, shares) => Overall.CopyTo(shares);

        Locations given = locations.AsGiven;
        double[] heights = given.NodesOf(tile).ToPoints()[given.Dimension - 1];
        return (node, shares) =>
        {
            for (int code = 0; code < shares.Length; code++)
                shares[code] = Sorted.Interpolate(Levels, ByLevel[code], heights[node]);
        };
    }

    /// <summary>By class and node. They sum to 1.</summary>
    public double[][] SharesIn(Locations locations, Tile tile)
    {
        Action<int, Span<double>> fill = In(locations, tile);
        double[][] byClass = Arrays.Zeros(Overall.Length, (int)tile.Count);
        var atNode = new double[Overall.Length];
        for (int node = 0; node < tile.Count; node++)
        {
            fill(node, atNode);
            double sum = atNode.Sum();
            for (int code = 0; code < atNode.Length; code++)
            {
                byClass[code][node] = atNode[code] / sum;
            }
        }
        return byClass;
    }

    /// <summary>By split of a rule, its threshold at each node of a tile.</summary>
    public float[][] ThresholdsIn(RuleTree rule, Locations locations, Tile tile, Processor processor)
    {
        const int NodesPerWorkItem = 4096;
        Action<int, Span<double>> fill = In(locations, tile);
        float[][] thresholds = Arrays.From(Overall.Length - 1, _ => new float[tile.Count]);

        void FillRun(int start, int count)
        {
            var rectangles = new Rectangles(rule);
            var shares = new double[Overall.Length];
            var before = new double[Overall.Length];
            for (int node = start; node < start + count; node++)
            {
                // The nodes of one level, or of one cell of a raster, have the same.
                fill(node, shares);
                if (!shares.AsSpan().SequenceEqual(before))
                    rectangles.For(shares);
                shares.CopyTo(before, 0);
                for (int split = 0; split < thresholds.Length; split++)
                    thresholds[split][node] = (float)rectangles.Thresholds[split];
            }
        }
        processor.ForBlocks((int)tile.Count, NodesPerWorkItem, FillRun);
        return thresholds;
    }

    private static bool IsWhole(double sum) =>
        Math.Abs(sum - 1) <= SumTolerance || Math.Abs(sum / 100 - 1) <= SumTolerance;

    private Action<int, Span<double>> FromCovariates(Locations locations, Tile tile)
    {
        double[]?[] given = Array.ConvertAll(Covariates, name => name is null ? null : locations.Covariate(name, tile));
        int rest = Array.IndexOf(given, null);
        return (node, shares) =>
        {
            double sum = 0;
            double least = 0;
            for (int code = 0; code < shares.Length; code++)
            {
                shares[code] = given[code]?[node] ?? 0;
                sum += shares[code];
                least = Math.Min(least, shares[code]);
            }

            // A node that a raster does not cover is masked later.
            if (double.IsNaN(sum))
                Overall.CopyTo(shares);
            else if (least < 0 || (rest < 0 ? !IsWhole(sum) : sum > 1 + SumTolerance))
                throw WrongSum(sum, least, hasRest: rest >= 0);
            else if (rest >= 0)
                shares[rest] = Math.Max(0, 1 - sum);
        };
    }

    private static InvalidInputException WrongSum(double sum, double least, bool hasRest)
    {
        string fault = least < 0 ? Invariant($"have the value {least:G4}") : Invariant($"sum to {sum:G4}");
        string wanted = hasRest
            ? "With one class left to take the rest, give shares that sum to at most 1"
            : "Give shares that sum to 1, or percentages";
        return new InvalidInputException(
            $"The rasters of proportions {fault} at some place. {wanted}, and none below 0."
        );
    }
}
