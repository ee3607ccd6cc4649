using System.Numerics;
using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Fields;

/// <summary>
/// Turns a layer's float32 deviations into the values that a user gets: it adds the field's center in float64, and
/// gives the nodes on samples all of their digits. Calls come one at a time.
/// </summary>
internal sealed class FinalValues(Quantity quantity, Locations targets)
{
    private readonly double _center = quantity.Scale.Center;

    // All layers of a tile follow each other, so only the latest tile's samples are kept.
    private Tile? _tile;
    private Dictionary<int, double> _sampleAtNode = [];
    private double[] _wide = [];
    private float[] _narrow = [];

    public void Write(ILayerSink sink, Tile tile, int layer, ReadOnlySpan<float> deviations)
    {
        if (sink.TakesFloat64 && (_center != 0 || SamplesIn(tile).Count > 0))
            sink.Write(tile, layer, AsFloat64(tile, deviations));
        else
            sink.Write(tile, layer, AsFloat32(tile, deviations));
    }

    /// <summary>The result is valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<float> AsFloat32(Tile tile, ReadOnlySpan<float> deviations)
    {
        if (_center == 0)
            return deviations;

        if (_narrow.Length < deviations.Length)
            _narrow = new float[deviations.Length];
        var center = new Vector<double>(_center);
        int node = 0;
        for (; node + Vector<float>.Count <= deviations.Length; node += Vector<float>.Count)
        {
            Vector.Widen(new Vector<float>(deviations[node..]), out Vector<double> lower, out Vector<double> upper);
            Vector.Narrow(center + lower, center + upper).CopyTo(_narrow, node);
        }
        for (; node < deviations.Length; node++)
            _narrow[node] = (float)(_center + deviations[node]);

        PutSamples(tile, deviations, _narrow);
        return _narrow.AsSpan(0, deviations.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<double> AsFloat64(Tile tile, ReadOnlySpan<float> deviations)
    {
        if (_wide.Length < deviations.Length)
            _wide = new double[deviations.Length];
        for (int node = 0; node < deviations.Length; node++)
            _wide[node] = _center + deviations[node];

        PutSamples(tile, deviations, _wide);
        return _wide.AsSpan(0, deviations.Length);
    }

    private void PutSamples<T>(Tile tile, ReadOnlySpan<float> deviations, T[] values)
        where T : IFloatingPoint<T>
    {
        foreach ((int node, double value) in SamplesIn(tile))
        {
            bool isMasked = float.IsNaN(deviations[node]);
            if (!isMasked)
                values[node] = T.CreateTruncating(value);
        }
    }

    private Dictionary<int, double> SamplesIn(Tile tile)
    {
        if (_tile != tile)
            _sampleAtNode = quantity.ExactValuesAt(targets.NodesOf(tile));
        _tile = tile;
        return _sampleAtNode;
    }
}
