using Gpu.Geostat.Kernels.Arithmetic;

namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>
/// Any correlation as quintic pieces in r², 16 to the octave. The bits of r² are the index, so no root or logarithm is
/// taken; the pieces shrink toward a cusp at 0; and r = 1, where compact models end, is a border.
/// </summary>
internal sealed class ProfileTable
{
    public const int Terms = 6, PieceBits = 4, LowestOctave = -60, Octaves = 100, Pieces = Octaves << PieceBits;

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

        double t = (bits & ((1L << FractionBits) - 1)) * (1.0 / (1L << FractionBits)), square = t * t;
        ReadOnlySpan<double> c = Coefficients.AsSpan((int)piece * Terms, Terms);
        return c[0] + t * c[1] + square * (c[2] + t * c[3] + square * (c[4] + t * c[5]));
    }

    private static double Border(int piece) => BitConverter.Int64BitsToDouble((FirstPiece + piece) << FractionBits);
}
