using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>What the host rounds once from float64 for each coordinate u.</summary>
internal struct BandStart
{
    /// <summary>The likeliest number of successes.</summary>
    public int Mode;

    public int FirstCell;

    /// <summary>u / (1 − u), and its reciprocal.</summary>
    public float Odds;
    public float InverseOdds;
}

/// <summary>
/// The factors of a Bernstein axis in float32, a coordinate per thread. Bands are interleaved, so neighboring
/// threads write neighboring words: factor i of coordinate c is at i · Count + c.
/// </summary>
[Kernel]
internal struct BernsteinBandKernel
{
    public ArrayView<BandStart> Starts;
    public ArrayView<float> Bands;

    /// <summary>The number of coordinates.</summary>
    public int Count;

    /// <summary>The length of every band.</summary>
    public int Length;
    public int Trials;

    /// <summary>The degree for a density, and 0 for a distribution function.</summary>
    public int DensityScale;

    public static void Run(BernsteinBandKernel k)
    {
        int point = Grid.GlobalIndex.X;
        if (point >= k.Count)
            return;

        // The masses by their ratios, upward and then downward from the mode.
        BandStart start = k.Starts[point];
        float total = 0;
        float mass = 1;
        for (int successes = start.Mode; successes < start.FirstCell + k.Length; successes++)
        {
            k.Bands[(successes - start.FirstCell) * k.Count + point] = mass;
            total += mass;
            mass *= start.Odds * (k.Trials - successes) / (successes + 1);
        }
        mass = 1;
        for (int successes = start.Mode; successes > start.FirstCell; successes--)
        {
            mass *= start.InverseOdds * successes / (k.Trials - successes + 1);
            k.Bands[(successes - 1 - start.FirstCell) * k.Count + point] = mass;
            total += mass;
        }

        float above = 0;
        for (int at = (k.Length - 1) * k.Count + point; at >= 0; at -= k.Count)
        {
            float share = k.Bands[at] / total;
            k.Bands[at] = k.DensityScale > 0 ? share * k.DensityScale : above;
            above += share;
        }
    }
}
