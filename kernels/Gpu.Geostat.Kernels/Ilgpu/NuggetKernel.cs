using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>Adds the white noise of <see cref="WhiteNoise"/>. A thread is a value.</summary>
[Kernel]
internal struct NuggetKernel
{
    public ArrayView<float> Fields;

    /// <summary>One per realization.</summary>
    public ArrayView<ulong> Keys;

    // The nodes' NodeCodes.
    public ArrayView<ulong> Columns;
    public ArrayView<ulong> Rows;
    public int ColumnCount;

    // The values in all realizations, and in one.
    public int Count;
    public int Nodes;
    public float Deviation;

    public static void Run(NuggetKernel k)
    {
        int thread = Grid.GlobalIndex.X;
        if (thread >= k.Count)
            return;
        int realization = thread / k.Nodes;
        int node = thread - realization * k.Nodes;
        int row = node / k.ColumnCount;
        int column = node - row * k.ColumnCount;
        ulong random = Threefry.Bits(k.Keys[realization], k.Columns[column] + k.Rows[row]);

        // The low word gives the radius, and the high word the angle.
        int bits = (int)Interop.FloatAsInt(BoxMuller.Magnitude((uint)random));
        int exponent = (bits - BoxMuller.RootHalfBits) >> Float32.FractionBits;
        float mantissa = Interop.IntAsFloat((uint)(bits - (exponent << Float32.FractionBits)));
        float radius = MathF.Sqrt(BoxMuller.SquaredRadius(exponent, mantissa));
        k.Fields[thread] += k.Deviation * radius * Turns.Cos((int)(random >> 32));
    }
}
