using System.Runtime.Intrinsics;
using Gpu.Geostat.Kernels.Arithmetic;

namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>
/// Any correlation as quintic pieces in r², 32 to the octave. The pieces shrink toward a cusp at 0, and r = 1, where
/// compact models end, is a border. The bits of r² are the index, so no root or logarithm is taken:
/// <code>
/// | sign | exponent, 11 bits | 5 bits | 47 bits                  |
///        |        the piece           | t, from 0 to 1 within it |
/// </code>
/// </summary>
internal sealed class ProfileTable(Func<double, double> exact)
{
    /// <summary>The coefficients of a piece, in ascending powers of t.</summary>
    public const int Terms = 6;
    public const int PieceBits = 5;

    /// <summary>The pieces cover r from 1e-9 to 1e6.</summary>
    public const int LowestOctave = -60;
    public const int Octaves = 100;
    public const int Pieces = Octaves << PieceBits;

    private const int PlaceBits = Float64.FractionBits - PieceBits;
    private const long FirstPiece = (Float64.ExponentBias + LowestOctave) << PieceBits;
    private const long FractionMask = (1L << Float64.FractionBits) - 1;
    private const long BitsOfOne = Float64.ExponentBias << Float64.FractionBits;

    /// <summary>
    /// A piece serves float64 if it errs by at most 1e-12. These are that float's bits; positive floats order as their
    /// bits do.
    /// </summary>
    private const uint PreciseBits = 0x2B8CBCCC;

    /// <summary>A piece serves float32 if it errs by at most this.</summary>
    private const double SinglePrecisionError = 1e-7;

    /// <summary>Tells an exact piece from one that is not yet fitted.</summary>
    private const float LeastError = 1e-30f;

    private readonly double[] _coefficients = new double[Pieces * Terms];

    /// <summary>
    /// Each piece's error, or 0 until it is first needed: a fit makes many tables and reads a fifth of each.
    /// </summary>
    private readonly float[] _errors = new float[Pieces];

    /// <summary>The r² below which the pieces alone serve float32. Kinks and fast oscillation end it early.</summary>
    public double SinglePrecisionReach
    {
        get
        {
            int piece = 0;
            while (piece < Pieces && ErrorOf(piece) <= SinglePrecisionError)
                piece++;
            return Border(piece);
        }
    }

    public double[] AllCoefficients()
    {
        for (int piece = 0; piece < Pieces; piece++)
            ErrorOf(piece);
        return _coefficients;
    }

    /// <summary>The correlation to 1e-12; the function itself is called where no piece is that good.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe double At(double squaredDistance)
    {
        double value = 0;
        AddTo(&squaredDistance, count: 1, factor: 1, &value);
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
                // The call below stays out of this inner loop, or its values would not stay in registers.
                for (; i < count; i++)
                {
                    long bits = ((long*)squares)[i];
                    long piece = PieceOf(bits);
                    if ((ulong)piece >= Pieces || !IsPrecise(Volatile.Read(ref ((uint*)errors)[piece])))
                        break;
                    double correlation = Quintic(table + piece * Terms, PlaceOf(bits));
                    results[i] = double.MultiplyAddEstimate(correlation, factor, results[i]);
                }
                if (i < count)
                    results[i] += factor * Slowly(squares[i]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long PieceOf(long squareBits) => (squareBits >> PlaceBits) - FirstPiece;

    /// <summary>The low bits under the exponent of 1 give 1 + t, with no conversion.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double PlaceOf(long squareBits) =>
        BitConverter.Int64BitsToDouble(((squareBits << PieceBits) & FractionMask) | BitsOfOne) - 1;

    /// <summary>The even and the odd powers go through Horner's rule in two lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe double Quintic(double* coefficients, double t)
    {
        var square = Vector128.Create(t * t);
        Vector128<double> evenAndOdd = Vector128.MultiplyAddEstimate(
            Vector128.Load(coefficients + 4),
            square,
            Vector128.Load(coefficients + 2)
        );
        evenAndOdd = Vector128.MultiplyAddEstimate(evenAndOdd, square, Vector128.Load(coefficients));
        return double.MultiplyAddEstimate(evenAndOdd[1], t, evenAndOdd[0]);
    }

    /// <summary>The 0 of a piece that is not yet fitted wraps around, and fails too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsPrecise(uint errorBits) => errorBits - 1 < PreciseBits;

    /// <summary>The r² at which a piece starts.</summary>
    private static double Border(int piece) => BitConverter.Int64BitsToDouble((FirstPiece + piece) << PlaceBits);

    /// <summary>Fits the piece if that has not been done, and calls the function if the piece will not do.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private double Slowly(double square)
    {
        long piece = PieceOf(BitConverter.DoubleToInt64Bits(square));
        if ((ulong)piece < Pieces && IsPrecise(BitConverter.SingleToUInt32Bits(ErrorOf((int)piece))))
            return At(square);
        return square == 0 ? 1 : exact(Math.Sqrt(square));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float ErrorOf(int piece)
    {
        float known = Volatile.Read(ref _errors[piece]);
        return known != 0 ? known : Fit(piece);
    }

    /// <summary>Threads that race here store the same numbers.</summary>
    private float Fit(int piece)
    {
        double low = Border(piece);
        double width = Border(piece + 1) - low;
        double Exact(double t) => exact(Math.Sqrt(low + t * width));

        Span<double> terms = stackalloc double[Terms];
        Chebyshev.Interpolate(Exact, terms);
        terms.CopyTo(_coefficients.AsSpan(piece * Terms));

        // The error of Chebyshev interpolation peaks at the ends. The far end itself belongs to the next piece.
        const double NearEnd = 0.999;
        double atStart = Math.Abs(terms[0] - Exact(0));
        double atEnd = Math.Abs(Chebyshev.Evaluate(terms, NearEnd) - Exact(NearEnd));
        float error = LeastError + (float)Math.Max(atStart, atEnd);
        Volatile.Write(ref _errors[piece], error);
        return error;
    }
}
