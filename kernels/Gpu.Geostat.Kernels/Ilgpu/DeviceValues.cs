using Gpu.Geostat.Kernels.Contracts;
using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>A complex number on a device.</summary>
internal struct ComplexFloat(float real, float imaginary)
{
    public float Real = real;
    public float Imaginary = imaginary;

    public readonly ComplexFloat Plus(ComplexFloat other) => new(Real + other.Real, Imaginary + other.Imaginary);

    public readonly ComplexFloat Minus(ComplexFloat other) => new(Real - other.Real, Imaginary - other.Imaginary);

    /// <summary>This + i · other.</summary>
    public readonly ComplexFloat PlusITimes(ComplexFloat other) => new(Real - other.Imaginary, Imaginary + other.Real);

    /// <summary>This − i · other.</summary>
    public readonly ComplexFloat MinusITimes(ComplexFloat other) => new(Real + other.Imaginary, Imaginary - other.Real);

    public readonly ComplexFloat Times(float factor) => new(Real * factor, Imaginary * factor);

    public readonly ComplexFloat Times(ComplexFloat factor) =>
        new(Real * factor.Real - Imaginary * factor.Imaginary, Real * factor.Imaginary + Imaginary * factor.Real);

    public readonly ComplexFloat Conjugate() => new(Real, -Imaginary);
}

/// <summary>
/// A position whose coordinates are two floats each, a rounded value and what that lost, so that short lags stay exact
/// far from the origin.
/// </summary>
internal struct SplitPoint
{
    public float X;
    public float LostX;
    public float Y;
    public float LostY;
    public float Z;
    public float LostZ;

    public static SplitPoint Of(double x, double y, double z) =>
        new()
        {
            X = (float)x,
            LostX = (float)(x - (float)x),
            Y = (float)y,
            LostY = (float)(y - (float)y),
            Z = (float)z,
            LostZ = (float)(z - (float)z),
        };

    /// <summary>This less another.</summary>
    public readonly DeviceLag From(SplitPoint other) =>
        new()
        {
            X = X - other.X + (LostX - other.LostX),
            Y = Y - other.Y + (LostY - other.LostY),
            Z = Z - other.Z + (LostZ - other.LostZ),
        };
}

/// <summary>A lag on a device.</summary>
internal struct DeviceLag
{
    public float X;
    public float Y;
    public float Z;

    public readonly float SquaredLength() => X * X + Y * Y + Z * Z;
}

/// <summary>A <see cref="Metric"/> on a device.</summary>
internal struct DeviceMetric(Metric metric)
{
    public float XX = (float)metric.XX;
    public float XY = (float)metric.XY;
    public float XZ = (float)metric.XZ;
    public float YY = (float)metric.YY;
    public float YZ = (float)metric.YZ;
    public float ZZ = (float)metric.ZZ;

    public readonly DeviceLag Apply(DeviceLag lag) =>
        new()
        {
            X = XX * lag.X + XY * lag.Y + XZ * lag.Z,
            Y = YY * lag.Y + YZ * lag.Z,
            Z = ZZ * lag.Z,
        };
}

/// <summary>
/// Sums that many threads add to. Float additions round differently in each order, so these are 64-bit integers, in
/// units of 2⁻⁴⁶ of a scale that no sum can pass. A unit is then far below the rounding of float32, in any field's
/// units.
/// </summary>
internal static class FixedSum
{
    public const float ScalesPerUnit = 1 / UnitsPerScale;

    private const float UnitsPerScale = 1L << 46;

    /// <summary>It is a power of two, so that dividing by it is exact.</summary>
    public static float ScaleAbove(float bound) => float.IsNormal(bound) ? MathF.ScaleB(2, MathF.ILogB(bound)) : 1;

    public static float InUnits(float term, float scale) => term / scale * UnitsPerScale;
}

/// <summary>Kahan's (1965) compensated sum, whose error does not grow with the number of terms.</summary>
internal struct CompensatedSum
{
    public float Total;
    private float _lost;

    public void Add(float term)
    {
        float corrected = term - _lost;
        float next = Total + corrected;
        _lost = next - Total - corrected;
        Total = next;
    }

    /// <summary>A value less the sum, with what the total's rounding lost.</summary>
    public readonly float DistanceTo(float value) => value - Total + _lost;

    /// <summary>By a power of two, which is exact.</summary>
    public void Multiply(float factor)
    {
        Total *= factor;
        _lost *= factor;
    }
}

/// <summary>A node's sums in four realizations.</summary>
internal struct FourTotals
{
    private CompensatedSum _first;
    private CompensatedSum _second;
    private CompensatedSum _third;
    private CompensatedSum _fourth;

    /// <summary>Adds a factor times each realization's own number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(float factor, float first, float second, float third, float fourth)
    {
        _first.Add(factor * first);
        _second.Add(factor * second);
        _third.Add(factor * third);
        _fourth.Add(factor * fourth);
    }

    /// <summary>Adds the sums to fields that lie a stride apart, as far as there are realizations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void AddTo(ArrayView<float> fields, int node, int stride, int realizations)
    {
        fields[node] += _first.Total;
        if (realizations > 1)
            fields[node + stride] += _second.Total;
        if (realizations > 2)
            fields[node + 2 * stride] += _third.Total;
        if (realizations > 3)
            fields[node + 3 * stride] += _fourth.Total;
    }
}
