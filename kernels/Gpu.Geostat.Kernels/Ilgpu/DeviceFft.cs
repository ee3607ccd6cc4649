using System.Numerics;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>Makes the tables of a <see cref="SharedFft"/>.</summary>
internal static class DeviceFft
{
    /// <summary>
    /// A warp's worth of neighboring lines makes full use of a read. More would only mean fewer groups.
    /// </summary>
    private const int MostLines = 32;

    // Every batch of a run needs the same few. They last as long as their axis does.
    private static readonly ConditionalWeakTable<TransformAxis, ComplexFloat[]> Roots = [];
    private static readonly ConditionalWeakTable<TransformAxis, LineOutput[]> Outputs = [];

    public static SharedFft Upload(DeviceQueue queue, string name, TransformAxis axis)
    {
        int lines = Math.Min(MostLines, SharedFft.SharedValues / axis.Length);
        return new SharedFft
        {
            Roots = queue.Upload(name, Roots.GetValue(axis, RootsOfUnity)),
            Outputs = queue.Upload(name, Outputs.GetValue(axis, OutputsOf)),
            Length = axis.Length,
            Count = axis.Count,
            LineBits = BitOperations.Log2((uint)lines),
        };
    }

    private static ComplexFloat[] RootsOfUnity(TransformAxis axis)
    {
        int length = axis.Length;
        var roots = new ComplexFloat[length];
        for (int j = 0; j < length; j++)
        {
            (double sine, double cosine) = double.SinCosPi(2.0 * j / length);
            roots[j] = new ComplexFloat((float)cosine, (float)sine);
        }
        return roots;
    }

    private static LineOutput[] OutputsOf(TransformAxis axis)
    {
        var outputs = new LineOutput[axis.Count];
        for (int node = 0; node < outputs.Length; node++)
        {
            outputs[node].Position = PositionOf(TransformAxis.Mode(node, axis.Count, axis.Length), axis.Length);
            outputs[node].Correction = axis.Correction[node];
        }
        return outputs;
    }

    /// <summary>
    /// Each stage sends an output to the part of the line that its next digit names, lowest digit first.
    /// </summary>
    private static int PositionOf(int mode, int length)
    {
        int position = 0;
        while (length > 1)
        {
            int radix = SharedFft.RadixOf(length);
            length /= radix;
            position += mode % radix * length;
            mode /= radix;
        }
        return position;
    }
}
