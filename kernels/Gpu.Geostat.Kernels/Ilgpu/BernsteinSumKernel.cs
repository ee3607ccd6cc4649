using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>Where one axis's bands lie among those of all axes.</summary>
internal struct BandAxis
{
    /// <summary>Its first factor, and its first <see cref="BandStart"/>.</summary>
    public int FirstFactor;
    public int FirstStart;

    public int Coordinates;
    public int BandLength;

    /// <summary>How many successive points share a coordinate: more than 1 only on a lattice.</summary>
    public int Repeats;

    /// <summary>The factor of the cells below a band: 0 for a density, and else 1.</summary>
    public int FactorBelow;
}

/// <summary>Sums the tensor's entries, a point per thread.</summary>
[Kernel]
internal struct BernsteinSumKernel
{
    public ArrayView<BandAxis> Axes;
    public ArrayView<BandStart> BandStarts;
    public ArrayView<float> Bands;

    // The arrays of the BernsteinTensor, and its degree along the first axis.
    public ArrayView<int> Cells;
    public ArrayView<int> Starts;
    public ArrayView<float> Masses;
    public int AxisCount;
    public int LeadingDegree;

    public ArrayView<float> Results;

    // The points of this launch.
    public int First;
    public int Count;

    public static void Run(BernsteinSumKernel k)
    {
        int thread = Grid.GlobalIndex.X;
        if (thread >= k.Count)
            return;
        int point = k.First + thread;

        // Entries ascend along the first axis, whose factors are 0 above its band, and for a density below it too.
        BandAxis leading = k.Axes[0];
        int firstCell = k.BandStarts[point % leading.Coordinates].FirstCell;
        int begin = leading.FactorBelow == 0 ? k.Starts[firstCell] : 0;
        int end = k.Starts[Math.Min(k.LeadingDegree, firstCell + leading.BandLength)];
        CompensatedSum sum = default;
        for (int entry = begin; entry < end; entry++)
        {
            float product = k.Masses[entry];
            for (int index = 0; index < k.AxisCount; index++)
            {
                BandAxis axis = k.Axes[index];
                int coordinate = point / axis.Repeats % axis.Coordinates;
                int inBand =
                    k.Cells[entry * k.AxisCount + index] - k.BandStarts[axis.FirstStart + coordinate].FirstCell;
                float factor = 0;
                if (inBand < 0)
                    factor = axis.FactorBelow;
                else if (inBand < axis.BandLength)
                    factor = k.Bands[axis.FirstFactor + inBand * axis.Coordinates + coordinate];
                product *= factor;
            }
            sum.Add(product);
        }
        k.Results[point] = sum.Total;
    }
}
