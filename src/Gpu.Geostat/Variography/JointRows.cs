using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Variography;

/// <summary>
/// The samples of several variables as the rows of a table: one for each place, with the variables that it has. Where a
/// variable has several samples at one place, they go to successive rows.
/// </summary>
internal sealed class JointRows
{
    /// <param name="samples">The variables.</param>
    /// <param name="byHole">Whether the samples of different holes stay apart, even at one place.</param>
    public JointRows(JointSamples samples, bool byHole)
    {
        int[][] placeOf = samples.PlacesOf(PositionCode.Usual, out _);
        Dictionary<(Spot Spot, int Turn), int> rowAt = [];

        // By row: its hole, and its first sample, counted as in the points of all variables.
        List<Spot> spots = [];
        List<int> points = [];
        int[][] rowOf = Array.ConvertAll(placeOf, places => new int[places.Length]);
        int earlierSamples = 0;
        foreach ((int variable, SampleSet own) in samples.Sets.Index())
        {
            Dictionary<Spot, int> seen = [];
            for (int sample = 0; sample < own.Count; sample++)
            {
                var spot = new Spot(placeOf[variable][sample], byHole ? own.HoleNameOf(sample) : null);
                int turn = seen.GetValueOrDefault(spot);
                seen[spot] = turn + 1;

                bool isNewRow = rowAt.TryAdd((spot, turn), points.Count);
                if (isNewRow)
                {
                    spots.Add(spot);
                    points.Add(earlierSamples + sample);
                }
                rowOf[variable][sample] = rowAt[(spot, turn)];
            }
            earlierSamples += own.Count;
        }

        var places = new SampleSet(samples.Points.Select([.. points]), new double[points.Count]);
        bool hasHoles = spots.TrueForAll(spot => spot.Hole is not null);
        Places = hasHoles ? places.WithHoles(spots.ConvertAll(spot => spot.Hole!)) : places;
        Values = Arrays.From(samples.Count, variable => ColumnOf(samples[variable], rowOf[variable]));
    }

    /// <summary>The rows' points and holes, with no values of their own.</summary>
    public SampleSet Places { get; }

    /// <summary>By variable and row; NaN where one is missing.</summary>
    public double[][] Values { get; }

    /// <summary>The rows that have both of two variables.</summary>
    public int[] WithBoth(int first, int second) =>
        Arrays.IndicesWhere(Places.Count, row =>
            !double.IsNaN(Values[first][row]) && !double.IsNaN(Values[second][row])
        );

    private double[] ColumnOf(SampleSet samples, int[] rowOfSample)
    {
        double[] column = Arrays.Filled(Places.Count, double.NaN);
        foreach ((int sample, int row) in rowOfSample.Index())
            column[row] = samples.Data[sample];
        return column;
    }

    private readonly record struct Spot(int Place, object? Hole);
}
