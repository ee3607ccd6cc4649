namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>
/// The window exp(β(√(1 − z²) − 1)) of Barnett, Magland and af Klinteberg (2019), eight cells wide. Row r of its table
/// holds the weights of the eight cells for a wave that lies r / Resolution of a cell beyond the fourth. Zeros stand
/// between the rows, so that an unaligned load shifts a row into any SIMD lanes:
/// <code>| 16 zeros | row 0, 8 weights | 16 zeros | row 1 | 16 zeros | ...</code>
/// </summary>
internal sealed class SpreadingKernel
{
    public const int Width = 8;

    /// <summary>Rows of the table per cell; linear interpolation between them errs by 1e-7.</summary>
    public const int Resolution = 1024;

    /// <summary>The lanes of the widest vector of floats.</summary>
    public const int Padding = 16;
    public const int RowStride = Width + Padding;

    /// <summary>The paper's β is this share of the one at which aliases would begin.</summary>
    private const double Safety = 0.97;

    /// <summary>Nodes of the midpoint rule over half the window, and their spacing in cells.</summary>
    private const int QuadratureNodes = 64;
    private const double QuadratureStep = Width / (2.0 * QuadratureNodes);

    // Dividing by the window magnifies errors toward a tile's corners, once per axis. These factors keep the corners,
    // too, within the accuracy contract.
    private static readonly Lazy<SpreadingKernel> Plane = new(() => new SpreadingKernel(oversampling: 1.4));
    private static readonly Lazy<SpreadingKernel> Volume = new(() => new SpreadingKernel(oversampling: 1.5));

    private readonly double[] _halfWindow = new double[QuadratureNodes];

    private SpreadingKernel(double oversampling)
    {
        Oversampling = oversampling;
        double beta = Safety * Math.PI * Width * (1 - 0.5 / oversampling);
        double Window(double cells)
        {
            double z = cells / (Width / 2);
            return Math.Exp(beta * (Math.Sqrt(1 - z * z) - 1));
        }

        for (int row = 0; row <= Resolution; row++)
        {
            for (int tap = 0; tap < Width; tap++)
            {
                double cellsFromWave = tap - (Width / 2 - 1) - (double)row / Resolution;
                Table[Padding + row * RowStride + tap] = (float)Window(cellsFromWave);
            }
        }
        for (int node = 0; node < QuadratureNodes; node++)
            _halfWindow[node] = Window((node + 0.5) * QuadratureStep);
    }

    /// <summary>The least ratio of a transform's length to the number of nodes that are cut from it.</summary>
    public double Oversampling { get; }

    public float[] Table { get; } = new float[Padding + (Resolution + 1) * RowStride];

    public static SpreadingKernel For(bool volume) => volume ? Volume.Value : Plane.Value;

    /// <summary>The window's Fourier transform at a frequency in turns per cell, by the midpoint rule.</summary>
    public double Transform(double frequency)
    {
        // The cosines follow from cos(a + h) = 2 cos h · cos a − cos(a − h).
        double twiceCosineOfStep = 2 * double.CosPi(2 * frequency * QuadratureStep);
        double cosine = double.CosPi(frequency * QuadratureStep);
        double previous = cosine;
        double sum = 0;
        foreach (double window in _halfWindow)
        {
            sum += window * cosine;
            double next = twiceCosineOfStep * cosine - previous;
            previous = cosine;
            cosine = next;
        }
        return 2 * QuadratureStep * sum;
    }
}
