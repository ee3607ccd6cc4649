using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.IO.Results;

/// <summary>
/// A row per node: its coordinates, then the layers. A GSLIB grid has no coordinates, and its realizations follow each
/// other in one column.
/// </summary>
internal sealed class TextTableWriter : SpooledWriter
{
    /// <summary>Rows are read back in blocks of at most 32 MB.</summary>
    private const int MostValuesPerBlock = 1 << 22;
    private const int MostRowsPerBlock = 1 << 16;

    private readonly TableWriter _table;

    private TextTableWriter(string? path, ResultLayout layout)
        : base(path, layout)
    {
        try
        {
            _table = new TableWriter(path, layout.Record);
        }
        catch
        {
            base.Discard();
            throw;
        }
    }

    public static TextTableWriter Open(string? path, ResultLayout layout) => new(path, layout);

    public override void Commit()
    {
        int[] layers = [.. Enumerable.Range(0, Layout.Layers.Count)];
        if (_table.IsGslib && Layout.Targets is Grid grid)
        {
            WriteGslibGrid(grid, layers);
        }
        else
        {
            _table.Header([.. Layout.Targets.AxisNames, .. Layout.Layers]);
            WriteRows(layers, withCoordinates: true);
        }
        _table.Commit();
    }

    private protected override void Discard()
    {
        _table.Dispose();
        base.Discard();
    }

    /// <summary>The title holds the lines that GSLIB's parameter files ask for.</summary>
    private void WriteGslibGrid(Grid grid, int[] layers)
    {
        string Axis(int axis) =>
            axis < grid.Dimension ? Invariant($"{grid.Shape[axis]} {grid.Origin[axis]} {grid.Cell[axis]}") : "1 0 1";

        int realizations = HoldsRealizations ? Layout.Realizations : 1;
        string title = Invariant(
            $"geostat: nx xmn xsiz = {Axis(0)}; ny ymn ysiz = {Axis(1)}; nz zmn zsiz = {Axis(2)}; nsim = {realizations}"
        );
        _table.Header(HoldsRealizations ? Layout.Variables ?? ["value"] : Layout.Layers, title);
        foreach (int[] sideBySide in layers.Chunk(layers.Length / realizations))
            WriteRows(sideBySide, withCoordinates: false);
    }

    private void WriteRows(int[] layers, bool withCoordinates)
    {
        Locations targets = Layout.Targets;
        int rowsPerBlock = (int)
            Math.Clamp(MostValuesPerBlock / layers.Length, 1, Math.Min(MostRowsPerBlock, targets.Count));
        double[][] block = Arrays.Zeros(layers.Length, rowsPerBlock);
        for (long first = 0; first < targets.Count; first += rowsPerBlock)
        {
            int rows = (int)Math.Min(rowsPerBlock, targets.Count - first);
            foreach ((int layer, double[] values) in layers.Zip(block))
                Read(layer, first, values.AsSpan(0, rows));

            for (int row = 0; row < rows; row++)
            {
                // Masked nodes are left out, except where a row's position is all that places it.
                if (withCoordinates && double.IsNaN(block[0][row]))
                    continue;
                if (withCoordinates)
                    WriteCoordinates(first + row);
                for (int column = 0; column < block.Length; column++)
                    WriteValue(layers[column], block[column][row]);
            }
        }
    }

    private void WriteCoordinates(long node)
    {
        for (int axis = 0; axis < Layout.Targets.Dimension; axis++)
            _table.AddNumber(Layout.Targets.Coordinate(node, axis));
    }

    /// <summary>
    /// The likeliest class is written by its name, where text can stand. Realizations hold codes in every format.
    /// </summary>
    private void WriteValue(int layer, double value)
    {
        if (Layout.HoldsCodes(layer) && !HoldsRealizations && !_table.IsGslib)
            _table.Add(Layout.Classes![(int)value]);
        else if (IsFloat32(value))
            _table.AddNumber((float)value);
        else
            _table.AddNumber(value);
    }
}
