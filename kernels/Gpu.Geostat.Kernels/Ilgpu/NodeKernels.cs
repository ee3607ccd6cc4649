using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>Adds each realization's mean.</summary>
[Kernel]
internal struct MeanKernel
{
    public ArrayView<float> Fields, Means;
    public int Count, Nodes;

    public static void Run(MeanKernel k)
    {
        int i = Grid.GlobalIndex.X;
        if (i < k.Count)
            k.Fields[i] += k.Means[i / k.Nodes];
    }
}

/// <summary>Adds the white noise of <see cref="WhiteNoise"/>.</summary>
[Kernel]
internal struct NuggetKernel
{
    public ArrayView<float> Fields;
    public ArrayView<ulong> Keys, Columns, Rows;
    public int Count, Nodes, ColumnCount;
    public float Deviation;

    public static void Run(NuggetKernel k)
    {
        int i = Grid.GlobalIndex.X;
        if (i >= k.Count)
            return;
        int realization = i / k.Nodes, node = i - realization * k.Nodes, row = node / k.ColumnCount;
        ulong random = Threefry.Bits(k.Keys[realization], k.Columns[node - row * k.ColumnCount] + k.Rows[row]);
        int bits = (int)Interop.FloatAsInt(BoxMuller.Magnitude((uint)random)), exponent = (bits - BoxMuller.RootHalfBits) >> 23;
        float squaredRadius = BoxMuller.SquaredRadius(exponent, Interop.IntAsFloat((uint)(bits - (exponent << 23))));
        k.Fields[i] += k.Deviation * MathF.Sqrt(squaredRadius) * Turns.Cos((int)(random >> 32));
    }
}

/// <summary>Applies a <see cref="ValueMap"/>: the cell narrows the search to a knot or two.</summary>
[Kernel]
internal struct ValueMapKernel
{
    public ArrayView<float> Fields, Knots, Values;
    public ArrayView<int> FirstKnots;
    public int Count, Whole;
    public float CellsPerUnit;

    public static void Run(ValueMapKernel k)
    {
        int i = Grid.GlobalIndex.X;
        if (i >= k.Count)
            return;
        float gaussian = k.Fields[i];
        int cell = (int)Math.Min(Math.Max(gaussian * k.CellsPerUnit + ValueMap.Cells / 2, 1f), ValueMap.Cells - 1f);
        int low = k.FirstKnots[cell - 1], high = k.FirstKnots[cell + 1];
        while (low < high)
        {
            int middle = (low + high + 1) >> 1;
            if (k.Knots[middle] <= gaussian)
                low = middle;
            else
                high = middle - 1;
        }
        float value = k.Values[low] + (k.Values[low + 1] - k.Values[low]) * ((gaussian - k.Knots[low]) / (k.Knots[low + 1] - k.Knots[low]));
        k.Fields[i] = k.Whole != 0 ? (int)(value + 0.5f) : value;
    }
}
