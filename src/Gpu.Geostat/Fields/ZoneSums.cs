using System.Numerics;
using System.Runtime.InteropServices;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fields;

/// <summary>
/// Adds up each zone of each realization as its tiles pass. For every cutoff it keeps the size of the nodes above it,
/// and the sum of their sizes times their values. The first cutoff is −∞, which all nodes pass that have a value.
/// </summary>
/// <code>| realization 0: zone 0: size, sum; size, sum; ... | zone 1: ... | realization 1: ...</code>
internal sealed class ZoneSums
{
    /// <summary>
    /// Short runs are gathered until they fill this many values, which stay in the first-level cache.
    /// </summary>
    private const int Gathered = 4096;

    /// <summary>They then take 4 GB.</summary>
    private const double MostSums = 1 << 29;

    private readonly Locations _targets;
    private readonly float[] _cutoffs;
    private readonly double[] _sums;
    private readonly int _zones;

    /// <summary>With room to pad the last vector.</summary>
    private readonly float[] _gathered = new float[Gathered + Vector<float>.Count];

    // All layers of a tile follow each other, so only the latest tile's pieces are kept.
    private Tile? _tile;
    private Piece[] _pieces = [];

    /// <summary>
    /// The thresholds are rounded as the values are, so that a sample that equals one does not exceed it.
    /// </summary>
    public ZoneSums(Locations targets, int realizations, IEnumerable<float> thresholds)
    {
        _targets = targets;
        _cutoffs = [float.NegativeInfinity, .. thresholds];
        _zones = targets.Zones?.ByZone.Length ?? 1;
        double count = 2.0 * _cutoffs.Length * _zones * realizations;
        if (count > MostSums)
        {
            throw InvalidInputException.Because(
                $"The totals would be {count:G2} numbers. Ask for fewer realizations, zones or thresholds in one run."
            );
        }
        _sums = new double[(int)count];
    }

    /// <summary><paramref name="threshold"/> is −1 for all of the zone.</summary>
    public (double Size, double Sum) Above(int layer, int zone, int threshold)
    {
        int at = StartOf(layer, zone) + 2 * (threshold + 1);
        return (_sums[at], _sums[at + 1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Tile tile, int layer, ReadOnlySpan<float> values)
    {
        if (_tile != tile)
            _pieces = [.. PiecesOf(tile)];
        _tile = tile;

        foreach (Piece piece in _pieces)
        {
            Span<double> sums = _sums.AsSpan(StartOf(layer, piece.Zone), 2 * _cutoffs.Length);
            int filled = 0;
            for (int level = 0; level < tile.Nz; level++)
            {
                foreach (NodeRun run in piece.Runs)
                {
                    ReadOnlySpan<float> rest = values.Slice(run.OffsetIn(tile, level), run.Length);
                    while (filled + rest.Length > Gathered)
                    {
                        rest[..(Gathered - filled)].CopyTo(_gathered.AsSpan(filled));
                        rest = rest[(Gathered - filled)..];
                        AddGathered(Gathered, piece.Measure, sums);
                        filled = 0;
                    }
                    rest.CopyTo(_gathered.AsSpan(filled));
                    filled += rest.Length;
                }
            }
            AddGathered(filled, piece.Measure, sums);
        }
    }

    private int StartOf(int layer, int zone) => (layer * _zones + zone) * 2 * _cutoffs.Length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddGathered(int count, double measure, Span<double> sums)
    {
        // NaN is above no cutoff, so it pads the last vector as it marks a masked node.
        int lanes = Vector<float>.Count;
        _gathered.AsSpan(count, lanes).Fill(float.NaN);
        ReadOnlySpan<Vector<float>> vectors = MemoryMarshal.Cast<float, Vector<float>>(
            _gathered.AsSpan(0, Multiples.Groups(count, lanes) * lanes)
        );
        for (int cutoff = 0; cutoff < _cutoffs.Length; cutoff++)
        {
            var level = new Vector<float>(_cutoffs[cutoff]);
            Vector<int> counts = default;
            Vector<double> lower = default;
            Vector<double> upper = default;
            foreach (Vector<float> values in vectors)
            {
                // A comparison gives −1 where it holds.
                Vector<int> isAbove = Vector.GreaterThan(values, level);
                Vector<float> kept = values & Vector.AsVectorSingle(isAbove);
                counts -= isAbove;
                lower += Vector.WidenLower(kept);
                upper += Vector.WidenUpper(kept);
            }
            sums[2 * cutoff] += measure * Vector.Sum(counts);
            sums[2 * cutoff + 1] += measure * Vector.Sum(lower + upper);
        }
    }

    private IEnumerable<Piece> PiecesOf(Tile tile)
    {
        for (int zone = 0; zone < _zones; zone++)
        {
            NodeRun[] inRows = _targets.Zones is { } zones
                ? NodeRun.InRows(zones.ByZone[zone], tile.Y, tile.Ny).ToArray()
                : Arrays.From(tile.Ny, row => new NodeRun(tile.Y + row, Start: 0, End: int.MaxValue));
            NodeRun[] runs = [.. inRows.Select(run => run.Within(tile)).Where(run => run.Length > 0)];
            if (runs.Length == 0)
                continue;

            // In degrees each row has a size of its own. A point counts as 1.
            var grid = _targets as Grid;
            foreach (NodeRun[] alike in runs.Chunk(_targets.Surface == Surface.Plane || grid is null ? runs.Length : 1))
                yield return new Piece(zone, grid?.CellMeasure(alike[0].Row) ?? 1, alike);
        }
    }

    /// <summary>Runs of one zone in a tile, whose nodes all have one size.</summary>
    private sealed record Piece(int Zone, double Measure, NodeRun[] Runs);
}
