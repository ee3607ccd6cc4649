using Gpu.Geostat.Kernels.Arithmetic;
using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>
/// One node's mean and sum of squares in float32, by Welford's (1962) update. Both are compensated sums, so
/// their errors do not grow with the realizations. The squares are in units of the largest deviation so far, since
/// those of a permeability in m², say, would underflow. All zeros stand for no realization.
/// </summary>
internal struct RunningMoments
{
    private const int ExponentMask = 0xFF << Float32.FractionBits;

    /// <summary>The smallest normal float.</summary>
    private const float LeastScale = 1.17549435e-38f;

    public CompensatedSum Mean;

    /// <summary>Σ ((x − mean) / Scale)².</summary>
    public CompensatedSum Squares;

    /// <summary>A power of two, so that changing it is exact.</summary>
    public float Scale;

    /// <summary>Takes a value, which makes so many in all.</summary>
    public void Add(float value, int count)
    {
        float deviation = Mean.DistanceTo(value);
        Mean.Add(deviation / count);

        // The first value is no deviation, and must not set the scale.
        if (count == 1)
            return;
        float powerOfDeviation = Interop.IntAsFloat(Interop.FloatAsInt(deviation) & ExponentMask);
        float nextScale = Math.Max(Math.Max(Scale, powerOfDeviation), LeastScale);
        float shrinkage = Scale / nextScale;
        Squares.Multiply(shrinkage * shrinkage);
        Scale = nextScale;

        float scaled = deviation / Scale;
        Squares.Add(scaled * scaled * (count - 1) / count);
    }
}

/// <summary>Takes a batch of realizations into each node's statistics, in their order. A thread is a node.</summary>
[Kernel]
internal struct AccumulateKernel
{
    /// <summary>[realization][node].</summary>
    public ArrayView<float> Fields;
    public ArrayView<RunningMoments> Moments;
    public int Nodes;
    public int Realizations;

    /// <summary>The realizations of earlier batches.</summary>
    public int Earlier;

    public static void Run(AccumulateKernel k)
    {
        int node = Grid.GlobalIndex.X;
        if (node >= k.Nodes)
            return;
        RunningMoments moments = k.Moments[node];
        for (int realization = 0; realization < k.Realizations; realization++)
            moments.Add(k.Fields[realization * k.Nodes + node], count: k.Earlier + realization + 1);
        k.Moments[node] = moments;
    }
}

/// <summary>Counts a batch's realizations that are above a threshold. A thread is a node.</summary>
[Kernel]
internal struct CountAboveKernel
{
    /// <summary>[realization][node].</summary>
    public ArrayView<float> Fields;

    /// <summary>By node. A run has at most 2²⁴ realizations, which a float counts exactly.</summary>
    public ArrayView<float> Counts;
    public int Nodes;
    public int Realizations;
    public float Threshold;

    public static void Run(CountAboveKernel k)
    {
        int node = Grid.GlobalIndex.X;
        if (node >= k.Nodes)
            return;
        int above = 0;
        for (int realization = 0; realization < k.Realizations; realization++)
            above += k.Fields[realization * k.Nodes + node] > k.Threshold ? 1 : 0;
        k.Counts[node] += above;
    }
}

/// <summary>Leaves two floats of each node's moments to cross the bus. A thread is a node.</summary>
[Kernel]
internal struct FinishMomentsKernel
{
    public ArrayView<RunningMoments> Moments;
    public ArrayView<float> Means;

    /// <summary>The root mean square of x − mean.</summary>
    public ArrayView<float> Spreads;
    public int Nodes;
    public int Realizations;

    public static void Run(FinishMomentsKernel k)
    {
        int node = Grid.GlobalIndex.X;
        if (node >= k.Nodes)
            return;
        RunningMoments moments = k.Moments[node];
        k.Means[node] = moments.Mean.Total;
        k.Spreads[node] = moments.Scale * MathF.Sqrt(moments.Squares.Total / k.Realizations);
    }
}
