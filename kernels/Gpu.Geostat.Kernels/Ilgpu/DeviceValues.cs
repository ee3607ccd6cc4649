using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>A complex number on a device.</summary>
internal struct ComplexFloat(float real, float imaginary)
{
    public float Real = real;
    public float Imaginary = imaginary;

    /// <summary>This times a factor, plus a term.</summary>
    public readonly ComplexFloat MultiplyAdd(ComplexFloat factor, ComplexFloat term)
    {
        float realProduct = Real * factor.Real - Imaginary * factor.Imaginary;
        float imaginaryProduct = Real * factor.Imaginary + Imaginary * factor.Real;
        return new ComplexFloat(realProduct + term.Real, imaginaryProduct + term.Imaginary);
    }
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
