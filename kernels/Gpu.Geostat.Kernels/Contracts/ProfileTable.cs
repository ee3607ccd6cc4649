using System.Runtime.Intrinsics;
using Gpu.Geostat.Kernels.Arithmetic;

namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>
/// Any correlation as quintic pieces in r², 32 to the octave. The bits of r² are the index, so no root or logarithm is
/// taken; the pieces shrink toward a cusp at 0; and r = 1, where compact models end, is a border.
/// </summary>
internal sealed class ProfileTable(Func<double, double> exact)
{
    public const int Terms = 6, PieceBits = 5, LowestOctave = -60, Octaves = 100, Pieces = Octaves << PieceBits;

    private const int FractionBits = 52 - PieceBits;
    private const long FirstPiece = (1023L + LowestOctave) << PieceBits;

    /// <summary>The bits of 1e-12 as a float. Positive floats order as their bits do.</summary>
    private const uint PreciseBits = 0x2B8CBCCC;

    private readonly double[] _coefficients = new double[Pieces * Terms];

    /// <summary>Each piece's error, or 0 until it is first needed: a fit makes many tables and reads a fifth of each.</summary>
    private readonly float[] _errors = new float[Pieces];

    public double[] AllCoefficients()
    {
        for (int piece = 0; piece < Pieces; piece++)
            ErrorOf(piece);
        return _coefficients;
    }

    /// <summary>The r² below which the pieces alone are good to 1e-7. Kinks and fast oscillation end it early.</summary>
    public double SinglePrecisionReach => Border(Enumerable.Range(0, Pieces).FirstOrDefault(piece => !(ErrorOf(piece) <= 1e-7), Pieces));

    /// <summary>The correlation to 1e-12; the function itself is called where no piece is that good.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe double At(double squaredDistance)
    {
        double value = 0;
        AddTo(&squaredDistance, 1, 1, &value);
        return value;
    }

    /// <summary>Adds a multiple of <see cref="At"/> to each result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void AddTo(double* squares, int count, double factor, double* results)
    {
        fixed (double* table = _coefficients)
        fixed (float* errors = _errors)
        {
            for (nint i = 0; i < count; i++)
            {
                // Calls stay out of this inner loop, or its values would not stay in registers.
                for (; i < count; i++)
                {
                    long bits = ((long*)squares)[i], piece = PieceOf(bits);
                    if ((ulong)piece >= Pieces || !IsPrecise(Volatile.Read(ref ((uint*)errors)[piece])))
                        break;

                    // The fraction's bits under the exponent of 1 give 1 + t, with no conversion.
                    double t = BitConverter.Int64BitsToDouble(((bits << PieceBits) & ((1L << 52) - 1)) | (1023L << 52)) - 1;
                    double* c = table + piece * Terms;
                    var square = Vector128.Create(t * t);
                    var parts = Vector128.MultiplyAddEstimate(Vector128.MultiplyAddEstimate(Vector128.Load(c + 4), square, Vector128.Load(c + 2)), square, Vector128.Load(c));
                    results[i] = double.MultiplyAddEstimate(double.MultiplyAddEstimate(parts[1], t, parts[0]), factor, results[i]);
                }

                if (i < count)
                    results[i] += factor * Slowly(squares[i]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double Slowly(double square)
    {
        long piece = PieceOf(BitConverter.DoubleToInt64Bits(square));
        return (ulong)piece < Pieces && IsPrecise(BitConverter.SingleToUInt32Bits(ErrorOf((int)piece))) ? At(square) : square == 0 ? 1 : exact(Math.Sqrt(square));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long PieceOf(long squareBits) => (squareBits >> FractionBits) - FirstPiece;

    /// <summary>The 0 of a piece that is not yet fitted wraps around, and fails too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsPrecise(uint errorBits) => errorBits - 1 < PreciseBits;

    private static double Border(int piece) => BitConverter.Int64BitsToDouble((FirstPiece + piece) << FractionBits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float ErrorOf(int piece) => Volatile.Read(ref _errors[piece]) is var error && error != 0 ? error : Fit(piece);

    /// <summary>Threads that race here store the same numbers.</summary>
    private float Fit(int piece)
    {
        double low = Border(piece), width = Border(piece + 1) - low;
        double Exact(double t) => exact(Math.Sqrt(low + t * width));
        Span<double> terms = stackalloc double[Terms];
        Chebyshev.Interpolate(Exact, terms);
        terms.CopyTo(_coefficients.AsSpan(piece * Terms));

        // The error of Chebyshev interpolation peaks at the ends.
        float error = 1e-30f + (float)Math.Max(Math.Abs(terms[0] - Exact(0)), Math.Abs(Chebyshev.Evaluate(terms, 0.999) - Exact(0.999)));
        Volatile.Write(ref _errors[piece], error);
        return error;
    }
}
