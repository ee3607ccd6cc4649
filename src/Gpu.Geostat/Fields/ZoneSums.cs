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
    /// A tile is copied into the cache in bands of rows with about so many nodes. Read zone by zone, each short run
    /// would wait for memory.
    /// </summary>
    private const int BandNodes = 1 << 15;

    /// <summary>They then take 4 GB.</summary>
    private const double MostSums = 1 << 29;

    private readonly Locations _targets;
    private readonly float[] _cutoffs;
    private readonly double[] _sums;
    private readonly int _zones;

    // One band's values, and one piece's of those. Both have room for a vector beyond their end.
    private float[] _band = [];
    private float[] _gathered = [];

    // All layers of a tile follow each other, so only the latest tile's bands are kept.
    private Tile? _tile;
    private Band[] _bands = [];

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

    public (double Size, double Sum) Whole(int layer, int zone) => Above(layer, zone, threshold: -1);

    /// <summary>The thresholds count from 0, after the first cutoff.</summary>
    public (double Size, double Sum) Above(int layer, int zone, int threshold)
    {
        int at = StartOf(layer, zone) + 2 * (threshold + 1);
        return (_sums[at], _sums[at + 1]);
    }

    public void Add(Tile tile, int layer, ReadOnlySpan<float> values)
    {
        if (_tile != tile)
            _bands = BandsOf(tile);
        _tile = tile;

        // A band has one row at least.
        int room = Math.Max(BandNodes, tile.Nx) + Vector<float>.Count;
        if (_band.Length < room)
        {
            _band = new float[room];
            _gathered = new float[room];
        }

        for (int level = 0; level < tile.Nz; level++)
        {
            foreach (Band band in _bands)
            {
                int start = (level * tile.Ny + band.Rows.Y - tile.Y) * tile.Nx;
                values.Slice(start, (int)band.Rows.Count).CopyTo(_band);
                foreach (Piece piece in band.Pieces)
                    AddPiece(Gather(piece.Stretches), band.Measure, _sums.AsSpan(StartOf(layer, piece.Zone)));
            }
        }
    }

    private int StartOf(int layer, int zone) => (layer * _zones + zone) * 2 * _cutoffs.Length;

    /// <summary>Joins short runs, so that the sums pass over whole vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<Vector<float>> Gather(Stretch[] stretches)
    {
        int lanes = Vector<float>.Count;
        int filled = 0;
        foreach ((int start, int length) in stretches)
        {
            // Whole vectors are copied faster than an exact length. The next run overwrites what is too much.
            for (int done = 0; done < length; done += lanes)
                new Vector<float>(_band, start + done).CopyTo(_gathered, filled + done);
            filled += length;
        }

        // NaN is above no cutoff, so it pads the last vector as it marks a masked node.
        new Vector<float>(float.NaN).CopyTo(_gathered, filled);
        return MemoryMarshal.Cast<float, Vector<float>>(_gathered.AsSpan(0, filled + lanes - 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPiece(ReadOnlySpan<Vector<float>> vectors, double measure, Span<double> sums)
    {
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

    /// <summary>Those that hold a node of some zone.</summary>
    private Band[] BandsOf(Tile tile)
    {
        // In degrees each row has a size of its own. A point counts as 1.
        int bandRows = _targets.Surface == Surface.Plane ? Math.Max(1, BandNodes / tile.Nx) : 1;
        Band BandAt(int index)
        {
            int skipped = index * bandRows;
            Tile rows = tile with { Y = tile.Y + skipped, Ny = Math.Min(bandRows, tile.Ny - skipped), Nz = 1 };
            return new Band(rows, Measure: (_targets as Grid)?.CellMeasure(rows.Y) ?? 1, Pieces: []);
        }

        Band[] bands = Arrays.From(Multiples.Groups(tile.Ny, bandRows), BandAt);
        NodeRun[] wholeRows = Arrays.From(tile.Ny, row => new NodeRun(tile.Y + row, Start: 0, End: int.MaxValue));
        for (int zone = 0; zone < _zones; zone++)
        {
            ReadOnlySpan<NodeRun> rest = NodeRun.InRows(_targets.Zones?.ByZone[zone] ?? wholeRows, tile.Y, tile.Ny);
            while (!rest.IsEmpty)
            {
                Band band = bands[(rest[0].Row - tile.Y) / bandRows];
                ReadOnlySpan<NodeRun> inBand = NodeRun.InRows(rest, band.Rows.Y, band.Rows.Ny);
                if (StretchesOf(inBand, band.Rows) is { Length: > 0 } stretches)
                    band.Pieces.Add(new Piece(zone, stretches));
                rest = rest[inBand.Length..];
            }
        }
        return Array.FindAll(bands, band => band.Pieces.Count > 0);
    }

    private static Stretch[] StretchesOf(ReadOnlySpan<NodeRun> runs, Tile rows)
    {
        var stretches = new Stretch[runs.Length];
        int count = 0;
        foreach (NodeRun run in runs)
        {
            NodeRun part = run.Within(rows);
            if (part.Length <= 0)
                continue;
            stretches[count] = new Stretch(part.OffsetIn(rows, level: 0), part.Length);
            count++;
        }
        return stretches[..count];
    }

    /// <summary>A run of nodes, by its place among a band's values.</summary>
    private readonly record struct Stretch(int Start, int Length);

    /// <summary>The nodes of one zone in a band.</summary>
    private sealed record Piece(int Zone, Stretch[] Stretches);

    /// <summary>Some rows of one level of a tile, whose nodes all have one size.</summary>
    private sealed record Band(Tile Rows, double Measure, List<Piece> Pieces);
}
