using System.Runtime.Intrinsics;
using Gpu.Geostat.Kernels.Arithmetic;

namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>
/// Any correlation as quintic pieces in r², 32 to the octave. The bits of r² are the index, so no root or logarithm is
/// taken; the pieces shrink toward a cusp at 0; and r = 1, where compact models end, is a border.
/// </summary>
internal sealed class ProfileTable
{
    public const int Terms = 6, PieceBits = 5, LowestOctave = -60, Octaves = 100, Pieces = Octaves << PieceBits;

    private const int FractionBits = 52 - PieceBits;
    private const long FirstPiece = (1023L + LowestOctave) << PieceBits;

    private readonly Func<double, double> _exact;
    private readonly bool[] _precise = new bool[Pieces];

    public ProfileTable(Func<double, double> exact)
    {
        _exact = exact;
        SinglePrecisionReach = Border(Pieces);
        for (int piece = Pieces - 1; piece >= 0; piece--)
        {
            double low = Border(piece), width = Border(piece + 1) - low;
            double At(double t) => exact(Math.Sqrt(low + t * width));
            var terms = Coefficients.AsSpan(piece * Terms, Terms);
            Chebyshev.Interpolate(At, terms);

            // The error of Chebyshev interpolation peaks at the ends.
            double error = Math.Max(Math.Abs(terms[0] - At(0)), Math.Abs(Chebyshev.Evaluate(terms, 0.999) - At(0.999)));
            _precise[piece] = error <= 1e-12;
            if (!(error <= 1e-7))
                SinglePrecisionReach = low;
        }
    }

    public double[] Coefficients { get; } = new double[Pieces * Terms];

    /// <summary>The r² below which the pieces alone are good to 1e-7. Kinks and fast oscillation end it early.</summary>
    public double SinglePrecisionReach { get; }

    /// <summary>The correlation to 1e-12; the function itself is called where no piece is that good.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(double squaredDistance)
    {
        long bits = BitConverter.DoubleToInt64Bits(squaredDistance);
        long piece = (bits >> FractionBits) - FirstPiece;
        if ((ulong)piece >= Pieces || !_precise[piece])
            return squaredDistance == 0 ? 1 : _exact(Math.Sqrt(squaredDistance));

        // The fraction's bits under the exponent of 1 give 1 + t, with no conversion.
        double t = BitConverter.Int64BitsToDouble(((bits << PieceBits) & ((1L << 52) - 1)) | (1023L << 52)) - 1;
        ReadOnlySpan<double> c = Coefficients.AsSpan((int)piece * Terms, Terms);
        var square = Vector128.Create(t * t);
        var parts = Vector128.MultiplyAddEstimate(Vector128.MultiplyAddEstimate(Vector128.Create(c[4..]), square, Vector128.Create(c[2..])), square, Vector128.Create(c));
        return double.MultiplyAddEstimate(parts[1], t, parts[0]);
    }

    private static double Border(int piece) => BitConverter.Int64BitsToDouble((FirstPiece + piece) << FractionBits);
}
