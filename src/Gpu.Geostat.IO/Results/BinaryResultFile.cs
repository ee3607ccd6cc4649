using System.Numerics;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.IO.Results;

/// <summary>A result that stores the bits of its values, as float32 or, if its layout says so, as float64.</summary>
internal abstract class BinaryResultFile : ResultFile
{
    private protected BinaryResultFile(ResultLayout layout)
    {
        Layout = layout;
        if (layout.IsFloat64)
            return;
        bool hasVariances = layout.Layers.Any(name => name.EndsWith("variance", StringComparison.Ordinal));
        foreach (ValueScale scale in layout.Scales)
        {
            scale.WarnOfFloat32(NoteList);
            if (hasVariances)
                scale.WarnOfFloat32Variances(NoteList);
        }
    }

    public override bool TakesFloat64 => Layout.IsFloat64;

    private protected ResultLayout Layout { get; }

    public override void Write(Tile tile, int layer, ReadOnlySpan<float> values)
    {
        if (Layout.IsFloat64)
            WriteAs<double>(tile, layer, Widened(values));
        else
            WriteAs(tile, layer, values);
    }

    public override void Write(Tile tile, int layer, ReadOnlySpan<double> values)
    {
        if (Layout.IsFloat64)
            WriteAs(tile, layer, values);
        else
            base.Write(tile, layer, values);
    }

    private protected abstract void WriteAs<T>(Tile tile, int layer, ReadOnlySpan<T> values)
        where T : struct, IFloatingPointIeee754<T>;
}
