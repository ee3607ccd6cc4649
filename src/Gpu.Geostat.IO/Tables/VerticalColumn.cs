using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.IO.Tables;

/// <summary>
/// Decides whether a column such as elevation or depth is the third coordinate. It is, if it tells apart samples that
/// share their x and y, or their hole. The height of the ground at each sample does not, and stays a covariate.
/// </summary>
internal static class VerticalColumn
{
    /// <summary>
    /// It must tell apart this share of the rows. A few field duplicates, each with its own reading of the height, do
    /// not make a survey three-dimensional.
    /// </summary>
    private const double LeastShare = 0.05;

    /// <summary>Of a longer table, about this many rows are compared: those of a random share of the places.</summary>
    private const int RowsToCompare = 100_000;

    /// <summary>The columns of numbers that are named as a height or a depth, the most telling name first.</summary>
    public static int[] Candidates(Table table, int[] horizontal, int[] values, params string[] words)
    {
        bool IsFree(int index) =>
            !values.Contains(index)
            && !horizontal.Contains(index)
            && table.All[index].HasNumbers
            && table.All[index].Block == table.All[horizontal[0]].Block;
        int RankOf(int index) =>
            Array.FindIndex(words, word => ColumnNames.IsVertical(table.All[index].ShortName, word));

        // Of depth_from and depth_mid, the middle is the sample's place; otherwise the plainer name is.
        int Vagueness(int index) =>
            ColumnNames.Mentions(table.All[index].Name, "mid")
                ? 0
                : ColumnNames.PartsOf(table.All[index].ShortName).Length;
        IEnumerable<int> named = Enumerable
            .Range(0, table.All.Count)
            .Where(index => IsFree(index) && RankOf(index) >= 0);
        return [.. named.OrderBy(RankOf).ThenBy(Vagueness)];
    }

    /// <summary>The third coordinate, or null if there is none.</summary>
    public static int? Find(Table table, int[] horizontal, int[] values)
    {
        int[] candidates = Candidates(table, horizontal, values, ColumnNames.Verticals);
        if (candidates.Length == 0)
            return null;

        IReadOnlyList<double> x = table.All[horizontal[0]].RoughValues;
        IReadOnlyList<double> y = table.All[horizontal[1]].RoughValues;
        IReadOnlyList<double>? holes = table
            .All.Select(column => column.Holes)
            .FirstOrDefault(found => found is not null);
        double ShareOf(int candidate)
        {
            IReadOnlyList<double> z = table.All[candidate].RoughValues;
            return Math.Max(ShareToldApart(x, y, z), holes is null ? 0 : ShareDownHoles(holes, x, y, z));
        }

        // A column that tells nearly as many apart as the best is preferred for its name.
        const double NearlyAsMany = 0.9;
        double[] shares = Array.ConvertAll(candidates, ShareOf);
        double best = shares.Max();
        int chosen = candidates[Array.FindIndex(shares, share => share >= NearlyAsMany * best)];
        if (best == 0)
            return null;

        // As a coordinate, it costs the rows where it is missing.
        IReadOnlyList<double> heights = table.All[chosen].RoughValues;
        bool IsGap(int row) => double.IsNaN(heights[row]) && !double.IsNaN(x[row]);
        double shareOfGaps = (double)Enumerable.Range(0, x.Count).Count(IsGap) / x.Count;
        if (best >= LeastShare && best > shareOfGaps)
            return chosen;

        string names = string.Join(',', horizontal.Append(chosen).Select(index => table.All[index].ShortName));
        string fault = best < LeastShare ? "too few" : "has too many gaps";
        table.NoteList.Warn(
            NoteKind.TableLayout,
            $"'{table.All[chosen].Name}' tells apart some samples of {table.Name} that share a place, but "
                + $"{fault} to be taken as a coordinate.",
            Remedies.ThirdCoordinate(names)
        );
        return null;
    }

    /// <summary>(The number of different places with z − their number without it) / the number of rows.</summary>
    private static double ShareToldApart(IReadOnlyList<double> x, IReadOnlyList<double> y, IReadOnlyList<double> z)
    {
        ulong oneIn = (ulong)(x.Count / RowsToCompare + 1);
        HashSet<Place> flat = [];
        HashSet<Place> full = [];
        int rows = 0;
        for (int row = 0; row < x.Count; row++)
        {
            if (double.IsNaN(x[row] + y[row]) || Scramble(x[row], y[row]) % oneIn != 0)
                continue;
            rows++;
            if (double.IsNaN(z[row]))
                continue;

            flat.Add(new Place(x[row], y[row], Z: 0));
            full.Add(new Place(x[row], y[row], z[row]));
        }
        return rows == 0 ? 0 : (double)(full.Count - flat.Count) / rows;
    }

    /// <summary>
    /// The share of rows that follow one of the same hole, and lie more below or above it than a slope would put them.
    /// </summary>
    private static double ShareDownHoles(
        IReadOnlyList<double> holes,
        IReadOnlyList<double> x,
        IReadOnlyList<double> y,
        IReadOnlyList<double> z
    )
    {
        // The tangent of 27°, which few holes are flatter than, and little ground is steeper.
        const double LeastSlope = 0.5;
        int steps = 0;
        for (int row = 1; row < holes.Count; row++)
        {
            double across = double.Hypot(x[row] - x[row - 1], y[row] - y[row - 1]);
            if (holes[row] == holes[row - 1] && Math.Abs(z[row] - z[row - 1]) > LeastSlope * across)
                steps++;
        }
        return (double)steps / holes.Count;
    }

    /// <summary>Bits that look random, and are the same in every run: Fibonacci hashing, folded and repeated.</summary>
    private static ulong Scramble(double x, double y)
    {
        const ulong GoldenRatio = 0x9E3779B97F4A7C15;
        static ulong Mix(ulong bits) => (bits ^ (bits >> 32)) * GoldenRatio;
        return Mix(Mix(Mix(BitConverter.DoubleToUInt64Bits(x)) + BitConverter.DoubleToUInt64Bits(y))) >> 32;
    }

    /// <summary>A class, since a set of structs would be compiled anew at every start.</summary>
    private sealed record Place(double X, double Y, double Z);
}
