namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>The window exp(β(√(1 − z²) − 1)) of Barnett, Magland and af Klinteberg (2019), eight cells wide.</summary>
internal sealed class SpreadingKernel
{
    public const int Width = 8;

    /// <summary>Rows of the table per cell; linear interpolation between them errs by 1e-7.</summary>
    public const int Resolution = 1024;

    /// <summary>Each row of weights has 16 zeros on either side, so an unaligned load shifts it into any SIMD lanes.</summary>
    public const int Padding = 16, RowStride = Width + Padding;

    private const int QuadratureNodes = 64;

    private static readonly Lazy<SpreadingKernel> Plane = new(() => new SpreadingKernel(1.4));
    private static readonly Lazy<SpreadingKernel> Volume = new(() => new SpreadingKernel(1.5));

    private readonly double[] _halfWindow = new double[QuadratureNodes];

    private SpreadingKernel(double oversampling)
    {
        Oversampling = oversampling;
        double beta = 0.97 * Math.PI * Width * (1 - 0.5 / oversampling);
        double Window(double cells) => Math.Exp(beta * (Math.Sqrt(1 - cells * cells * (4.0 / (Width * Width))) - 1));
        for (int row = 0; row <= Resolution; row++)
        {
            for (int i = 0; i < Width; i++)
                Table[Padding + row * RowStride + i] = (float)Window(i - (Width / 2 - 1) - (double)row / Resolution);
        }
        for (int i = 0; i < QuadratureNodes; i++)
            _halfWindow[i] = Window((i + 0.5) * Width / (2 * QuadratureNodes));
    }

    public double Oversampling { get; }

    public float[] Table { get; } = new float[Padding + (Resolution + 1) * RowStride];

    /// <summary>Dividing by the window magnifies errors toward a tile's corners, once per axis. This oversampling keeps the corners, too, within the accuracy contract.</summary>
    public static SpreadingKernel For(bool volume) => volume ? Volume.Value : Plane.Value;

    /// <summary>The window's Fourier transform at a frequency in turns per cell, by the midpoint rule.</summary>
    public double Transform(double frequency)
    {
        const double Step = Width / (2.0 * QuadratureNodes);
        double cosine = double.CosPi(frequency * Step), previous = cosine, factor = 2 * double.CosPi(2 * frequency * Step), sum = 0;
        foreach (double window in _halfWindow)
        {
            sum += window * cosine;
            (previous, cosine) = (cosine, factor * cosine - previous);
        }
        return 2 * Step * sum;
    }
}
