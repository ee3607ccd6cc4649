using System.Numerics;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Fields;

/// <summary>
/// The waves that hardly turn across some nodes, as one Taylor polynomial in the offset d from their middle, less the
/// sum of all waves at an anchor. With θ a wave's phase in the middle and k its wave vector, the coefficient of dx^i
/// dy^j dz^l is amplitude · cos(θ + (i + j + l) π / 2) · kx^i ky^j kz^l / (i! j! l!).
/// </summary>
internal sealed class LongWaves
{
    /// <summary>
    /// A wave that turns by at most this many radians then errs by 0.25⁷ / 7! = 1e-8 of its amplitude.
    /// </summary>
    private const double MostRadians = 0.25;
    private const int Degree = 6;
    private const int Powers = Degree + 1;

    private readonly Nodes _nodes;
    private readonly Displacement _middle;

    /// <summary>By the power of z, of y, and then of x.</summary>
    private readonly double[] _coefficients = new double[Powers * Powers * Powers];

    /// <summary>Takes the long waves, and leaves them with no amplitude.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LongWaves(Span<Wave> waves, Nodes nodes, Displacement anchor)
    {
        _nodes = nodes;
        _middle = new Displacement(nodes.Middle(0), nodes.Middle(1), nodes.Middle(2));
        var toCorner = new Displacement(nodes.Side(0) / 2, nodes.Side(1) / 2, nodes.Side(2) / 2);
        foreach (ref Wave wave in waves)
        {
            // Each wave's own value at the anchor is taken out at once, so that vast amplitudes never add up.
            double atAnchor = double.CosPi(2 * wave.PhaseAt(anchor.X, anchor.Y, anchor.Z));
            double turns =
                Math.Abs(wave.X) * toCorner.X + Math.Abs(wave.Y) * toCorner.Y + Math.Abs(wave.Z) * toCorner.Z;
            if (Math.Tau * turns > MostRadians)
            {
                _coefficients[0] -= wave.Amplitude * atAnchor;
                continue;
            }
            Add(wave, atAnchor, toCorner);
            wave = wave with { Amplitude = 0 };
        }
    }

    /// <summary>Its value at each node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill<T>(Span<T> values)
        where T : IFloatingPoint<T>
    {
        const int Block = 256;
        Span<double> x = stackalloc double[Block];
        Span<double> y = stackalloc double[Block];
        Span<double> z = stackalloc double[Block];

        // Along a lattice's row it is a polynomial in x alone.
        Span<double> alongRow = stackalloc double[Powers];
        (double Y, double Z) row = (double.NaN, double.NaN);
        for (int start = 0; start < values.Length; start += Block)
        {
            _nodes.Read(start, x, y, z);
            for (int i = 0; i < Math.Min(Block, values.Length - start); i++)
            {
                if (row != (y[i], z[i]))
                    Collapse(y[i] - _middle.Y, z[i] - _middle.Z, alongRow);
                row = (y[i], z[i]);
                values[start + i] = T.CreateTruncating(Chebyshev.Evaluate(alongRow, x[i] - _middle.X));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(in Wave wave, double atAnchor, Displacement toCorner)
    {
        (double sine, double cosine) = double.SinCosPi(2 * wave.PhaseAt(_middle.X, _middle.Y, _middle.Z));
        ReadOnlySpan<double> derivatives = [cosine, -sine, -cosine, sine];

        // Along an axis on which the nodes do not spread, only the power 0 counts.
        int mostOfZ = toCorner.Z > 0 ? Degree : 0;
        double ofZ = wave.Amplitude;
        for (int l = 0; l <= mostOfZ; l++)
        {
            double ofY = ofZ;
            for (int j = 0; j + l <= Degree; j++)
            {
                double ofX = ofY;
                for (int i = 0; i + j + l <= Degree; i++)
                {
                    int order = i + j + l;
                    _coefficients[(l * Powers + j) * Powers + i] +=
                        ofX * (order == 0 ? cosine - atAnchor : derivatives[order % 4]);
                    ofX *= Math.Tau * wave.X / (i + 1);
                }
                ofY *= Math.Tau * wave.Y / (j + 1);
            }
            ofZ *= Math.Tau * wave.Z / (l + 1);
        }
    }

    /// <summary>The coefficients of x at one y and z, by Horner's rule in each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Collapse(double dy, double dz, Span<double> alongRow)
    {
        for (int i = 0; i < Powers; i++)
        {
            double sum = 0;
            for (int l = Degree - i; l >= 0; l--)
            {
                double ofLevel = 0;
                for (int j = Degree - i - l; j >= 0; j--)
                    ofLevel = ofLevel * dy + _coefficients[(l * Powers + j) * Powers + i];
                sum = sum * dz + ofLevel;
            }
            alongRow[i] = sum;
        }
    }
}
