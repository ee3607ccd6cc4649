using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels.Interpolation;

/// <summary>
/// The Chebyshev points of a box, x fastest. Values at them fix a polynomial in the box. Along an axis of order p,
/// scaled to [−1, 1], they are tⱼ = cos((j + ½) π / p), and Lagrange's basis is
/// <code>ℓⱼ(t) = Π (t − tₖ) / (tⱼ − tₖ), over all k but j</code>
/// </summary>
internal readonly record struct ChebyshevGrid(BoundingBox Box, Orders Orders)
{
    // By order: the tⱼ, and 1 / Π (tⱼ − tₖ).
    private static readonly double[][] Places = ForEachOrder(PlaceOf);
    private static readonly double[][] Scales = ForEachOrder(ScaleOf);

    /// <summary>By order. Only a device needs them, so each is made at its first use.</summary>
    private static readonly double[]?[] Cosines = new double[Orders.Most + 1][];

    public int Size => Orders.Size;

    public static double[] PlacesOf(int order) => Places[order];

    public static double[] ScalesOf(int order) => Scales[order];

    /// <summary>The same box with at least these orders, but one along any axis that has no length.</summary>
    public ChebyshevGrid AtLeast(Orders others)
    {
        Orders both = Orders.With(others);
        int alongX = Box.Half(0) > 0 ? both.X : 1;
        int alongY = Box.Half(1) > 0 ? both.Y : 1;
        int alongZ = Box.Half(2) > 0 ? both.Z : 1;
        return new ChebyshevGrid(Box, new Orders(alongX, alongY, alongZ));
    }

    /// <summary>The points' coordinates along an axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Read(int axis, double* coordinates)
    {
        double[] places = Places[Orders[axis]];
        double middle = Box.Middle(axis);
        double half = Box.Half(axis);
        for (int j = 0; j < places.Length; j++)
            coordinates[j] = middle + half * places[j];
    }

    /// <summary>
    /// From values, as [point][column], to the coefficients of Tᵢ(x) Tⱼ(y) Tₖ(z) in the same layout. Along each axis
    /// that is the cosine transform cₖ = (2 / p) Σ fⱼ Tₖ(tⱼ), with half of that for k = 0. The columns
    /// come in fours.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] ToSeries(double[] table, int columns)
    {
        double[] values = table;
        int stride = columns;
        for (int axis = 0; axis < 3; stride *= Orders[axis], axis++)
        {
            int order = Orders[axis];
            double[] cosines = Cosines[order] ??= CosinesOf(order);
            var series = new double[Size * columns];
            for (int line = 0; line < series.Length; line += order * stride)
            {
                for (int k = 0; k < order; k++)
                {
                    ReadOnlySpan<double> factors = cosines.AsSpan(k * order, order);
                    Combine(factors, values.AsSpan(line, order * stride), series.AsSpan(line + k * stride, stride));
                }
            }
            values = series;
        }
        return values;
    }

    /// <summary>Sums some rows, each times its factor. A row's length is a multiple of four.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Combine(ReadOnlySpan<double> factors, ReadOnlySpan<double> rows, Span<double> result)
    {
        ReadOnlySpan<Vector256<double>> vectors = MemoryMarshal.Cast<double, Vector256<double>>(rows);
        Span<Vector256<double>> sums = MemoryMarshal.Cast<double, Vector256<double>>(result);
        for (int i = 0; i < sums.Length; i++)
        {
            Vector256<double> sum = Vector256<double>.Zero;
            for (int row = 0; row < factors.Length; row++)
                sum += vectors[row * sums.Length + i] * factors[row];
            sums[i] = sum;
        }
    }

    /// <summary>The matrix of the cosine transform of an order, as [k][j].</summary>
    private static double[] CosinesOf(int order)
    {
        var cosines = new double[order * order];
        for (int pair = 0; pair < cosines.Length; pair++)
        {
            (int k, int j) = Math.DivRem(pair, order);
            cosines[pair] = (k == 0 ? 1.0 : 2.0) / order * double.CosPi(k * (j + 0.5) / order);
        }
        return cosines;
    }

    private static double PlaceOf(int order, int j) => double.CosPi((j + 0.5) / order);

    /// <summary>The product is the slope at tⱼ of Tₚ / 2ᵖ⁻¹, which is (−1)ʲ p / (2ᵖ⁻¹ sin((j + ½) π / p)).</summary>
    private static double ScaleOf(int order, int j)
    {
        int sign = j % 2 == 0 ? 1 : -1;
        return sign * Math.ScaleB(double.SinPi((j + 0.5) / order), order - 1) / order;
    }

    private static double[][] ForEachOrder(Func<int, int, double> entry)
    {
        var tables = new double[Orders.Most + 1][];
        for (int order = 0; order < tables.Length; order++)
        {
            tables[order] = new double[order];
            for (int j = 0; j < order; j++)
                tables[order][j] = entry(order, j);
        }
        return tables;
    }
}
