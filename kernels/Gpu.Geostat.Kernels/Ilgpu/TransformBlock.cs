using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>
/// A part of a lattice that a device transforms in one piece. A usual tile is one block. Only the lattice's shape
/// decides the cuts, so they never change a result from one run to the next.
/// </summary>
/// <param name="Plan">Its transform.</param>
/// <param name="FirstNode">The number of its first node in the whole lattice.</param>
/// <param name="End">How far from that its last node is, and one more.</param>
internal sealed record TransformBlock(TransformPlan Plan, int FirstNode, int End)
{
    /// <summary>Transforming so many cells takes about 2³² instructions, which is a short launch.</summary>
    public const int MostCells = 1 << 24;

    /// <summary>The length of the middle axis, or 1 in a plane.</summary>
    public int MiddleLength => Plan.IsVolume ? Plan.Axes[1].Length : 1;

    /// <summary>The frequencies of the last axis, from 0 to half of its length.</summary>
    public int Sheets => Plan.Axes[^1].Length / 2 + 1;

    /// <summary>The cells in one realization's spectrum.</summary>
    public long Cells => (long)Plan.Axes[0].Length * MiddleLength * Sheets;

    /// <summary>
    /// Halves the longest side until each line fits in shared memory, and the spectrum is small enough.
    /// </summary>
    public static TransformBlock[] Of(Lattice whole)
    {
        int[] sides = [whole[0].Count, whole[1].Count, whole[2].Count];
        while (!Within(whole, whole.Blocks(sides[0], sides[1], sides[2]).First()).Fits)
        {
            int longest = Array.IndexOf(sides, sides.Max());
            sides[longest] = Multiples.Groups(sides[longest], 2);
        }
        return [.. whole.Blocks(sides[0], sides[1], sides[2]).Select(part => Within(whole, part))];
    }

    private bool Fits => Cells <= MostCells && Plan.Axes.All(axis => axis.Length <= SharedFft.SharedValues);

    private static TransformBlock Within(Lattice whole, Lattice part)
    {
        int firstNode = 0;
        int end = 1;
        for (int axis = 0; axis < 3; axis++)
        {
            firstNode += (part[axis].First - whole[axis].First) * whole.Stride(axis);
            end += (part[axis].Count - 1) * whole.Stride(axis);
        }
        return new TransformBlock(new TransformPlan(part), firstNode, end);
    }
}
