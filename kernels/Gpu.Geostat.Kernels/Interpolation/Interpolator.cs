using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Simd;

namespace Gpu.Geostat.Kernels.Interpolation;

/// <summary>
/// Evaluates several polynomials on a <see cref="ChebyshevGrid"/> elsewhere, for one thread. A <em>table</em> holds
/// their values as [point][column], and results come as [column][point]. Reads and writes may pass an end by one
/// vector.
/// </summary>
internal sealed unsafe class Interpolator<TV> : IDisposable
    where TV : unmanaged, ILanes<TV, double>
{
    private readonly Room _afterZ = new();
    private readonly Room _afterY = new();
    private readonly Room _basis = new();

    /// <summary>Turns [column][point] into a table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Transpose(double* results, int points, int columns, double* table)
    {
        for (nint column = 0; column < columns; column += ColumnBlock.Step)
        {
            double* source = results + column * points;
            double* row = table + column;
            for (double* end = source + points; source < end; source++, row += columns)
            {
                row[0] = source[0];
                row[1] = source[points];
                row[2] = source[2 * points];
                row[3] = source[3 * points];
            }
        }
    }

    /// <summary>
    /// At a product of three axes, one axis at a time. Each pass takes the slowest index, and leaves its own the
    /// fastest:
    /// <code>[z][y][x][column] → [y][x][column][Z] → [x][column][Z][Y] → [column][Z][Y][X]</code>
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void OnAxes(in ChebyshevGrid grid, double* table, int columns, in Axes at, double* results)
    {
        Orders orders = grid.Orders;
        double* afterZ = table;
        int rest = orders.Y * orders.X * columns;
        if (orders.Z > 1 || at.CountZ > 1)
        {
            afterZ = _afterZ.For(rest * at.CountZ);
            AlongAxis(grid, axis: 2, table, rest, at.Z, at.CountZ, afterZ);
        }

        double* afterY = afterZ;
        rest = orders.X * columns * at.CountZ;
        if (orders.Y > 1 || at.CountY > 1)
        {
            afterY = _afterY.For(rest * at.CountY);
            AlongAxis(grid, axis: 1, afterZ, rest, at.Y, at.CountY, afterY);
        }

        AlongAxis(grid, axis: 0, afterY, columns * at.CountZ * at.CountY, at.X, at.CountX, results);
    }

    /// <summary>At scattered points, whose axes all have one length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AtPoints(in ChebyshevGrid grid, double* table, int columns, in Axes at, double* results)
    {
        // The last vector comes first, so that the others overwrite what it spills into the next column.
        for (int first = LastVectorOf(at.CountX); first >= 0; first -= TV.Count)
        {
            TV* basis = BasisAt(grid, at, first);
            StripProduct<TV>.Run(basis, table, grid.Size, columns, results + first, at.CountX, replaces: true);
        }
    }

    /// <summary>For each point of the grid, its basis function at one vector of scattered points.</summary>
    /// <returns>Memory that is valid until the next call.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TV* BasisAt(in ChebyshevGrid grid, in Axes at, int first)
    {
        Orders orders = grid.Orders;
        var alongX = (TV*)_basis.For((3 * Orders.Most + orders.Size) * TV.Count);
        TV* alongY = alongX + Orders.Most;
        TV* alongZ = alongY + Orders.Most;
        TV* basis = alongZ + Orders.Most;
        FillLagrange(grid, axis: 0, at.X + first, alongX);
        FillLagrange(grid, axis: 1, at.Y + first, alongY);
        FillLagrange(grid, axis: 2, at.Z + first, alongZ);

        TV* next = basis;
        for (int z = 0; z < orders.Z; z++)
        {
            for (int y = 0; y < orders.Y; y++)
            {
                TV ofRow = alongZ[z] * alongY[y];
                for (int x = 0; x < orders.X; x++)
                    *next++ = ofRow * alongX[x];
            }
        }
        return basis;
    }

    public void Dispose()
    {
        _afterZ.Dispose();
        _afterY.Dispose();
        _basis.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int LastVectorOf(int count) => Multiples.RoundUp(count, TV.Count) - TV.Count;

    /// <summary>ℓⱼ is the product of the factors before j and of those after it, so nothing is divided.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FillLagrange(in ChebyshevGrid grid, int axis, double* coordinates, TV* basis)
    {
        double[] places = ChebyshevGrid.PlacesOf(grid.Orders[axis]);
        double[] scales = ChebyshevGrid.ScalesOf(grid.Orders[axis]);
        double half = grid.Box.Half(axis);
        TV one = TV.All(1);

        // In a box that is a few roundings wide, a point may seem to lie outside.
        TV t = (TV.Load(coordinates) - TV.All(grid.Box.Middle(axis))) * TV.All(half > 0 ? 1 / half : 0);
        t = TV.Min(one, TV.Max(TV.All(-1), t));

        TV product = one;
        for (int j = 0; j < places.Length; j++)
        {
            basis[j] = product * TV.All(scales[j]);
            product *= t - TV.All(places[j]);
        }
        product = one;
        for (int j = places.Length - 1; j >= 0; j--)
        {
            basis[j] *= product;
            product *= t - TV.All(places[j]);
        }
    }

    /// <summary>[order][rest] → [rest][count].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AlongAxis(
        in ChebyshevGrid grid,
        int axis,
        double* values,
        int rest,
        double* coordinates,
        int count,
        double* results
    )
    {
        var basis = (TV*)_basis.For(Orders.Most * TV.Count);
        for (int first = LastVectorOf(count); first >= 0; first -= TV.Count)
        {
            FillLagrange(grid, axis, coordinates + first, basis);
            StripProduct<TV>.Run(basis, values, grid.Orders[axis], rest, results + first, count, replaces: true);
        }
    }
}
