using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.IO.Results;

/// <summary>A row per node: its coordinates, then the layers. A GSLIB grid has no coordinates, and its realizations follow each other in one column.</summary>
internal sealed class TextTableWriter(string? path, ResultLayout layout) : SpooledWriter(path, layout)
{
    private readonly TableWriter _table = new(path, layout.Record);
    private readonly Grid? _gslibGrid = Path.GetExtension(path)?.ToLowerInvariant() is ".gslib" or ".dat" or ".out" ? layout.Targets as Grid : null;

    public override void Commit()
    {
        int[] layers = [.. Enumerable.Range(0, Layout.Layers.Count)];
        if (_gslibGrid is not { } grid)
        {
            _table.Header([.. "xyz"[..Layout.Targets.Dimension].Select(axis => axis.ToString()), .. Layout.Layers]);
            WriteRows(layers, Layout.Targets.Dimension);
        }
        else
        {
            string Axis(int a) => a < grid.Dimension ? Invariant($"{grid.Shape[a]} {grid.Origin[a]} {grid.Cell[a]}") : "1 0 1";
            _table.Header(IsFloat32 ? ["value"] : Layout.Layers, Invariant($"geostat: nx xmn xsiz = {Axis(0)}; ny ymn ysiz = {Axis(1)}; nz zmn zsiz = {Axis(2)}; nsim = {(IsFloat32 ? layers.Length : 1)}"));
            foreach (int[] together in layers.Chunk(IsFloat32 ? 1 : layers.Length))
                WriteRows(together, 0);
        }
        _table.Commit();
    }

    private protected override void Discard()
    {
        _table.Dispose();
        base.Discard();
    }

    private void WriteRows(int[] layers, int coordinates)
    {
        int block = (int)Math.Clamp((1 << 22) / layers.Length, 1, Math.Min(1 << 16, Layout.Targets.Count));
        double[][] values = Array.ConvertAll(layers, _ => new double[block]);
        for (long first = 0; first < Layout.Targets.Count; first += block)
        {
            int count = (int)Math.Min(block, Layout.Targets.Count - first);
            for (int i = 0; i < layers.Length; i++)
                Read(layers[i], first, values[i].AsSpan(0, count));
            for (int node = 0; node < count; node++)
            {
                // Masked nodes are left out, except where a row's position is all that places it.
                if (coordinates > 0 && double.IsNaN(values[0][node]))
                    continue;
                for (int axis = 0; axis < coordinates; axis++)
                    _table.Format(Layout.Targets.Coordinate(first + node, axis));
                foreach (double[] layer in values)
                {
                    if (IsFloat32)
                        _table.Format((float)layer[node]);
                    else
                        _table.Format(layer[node]);
                }
            }
        }
    }
}
