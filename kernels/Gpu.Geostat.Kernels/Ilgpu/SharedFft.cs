using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>Where a transform leaves a node's value, and the factor that undoes the window there.</summary>
internal struct LineOutput
{
    public int Position;
    public float Correction;
}

/// <summary>
/// Inverse FFTs of some lines that a group holds in shared memory, as [position][line]. They are done in place, by
/// decimation in frequency (Gentleman and Sande 1966). A stage of radix r turns each transform of length n into r
/// transforms of length m = n / r:
/// <code>y[j + q m] = exp(2πi j q / n) Σₚ x[j + p m] exp(2πi p q / r)</code>
/// That leaves the outputs in the order of their reversed digits, which <see cref="Outputs"/> takes into account.
/// </summary>
internal struct SharedFft
{
    /// <summary>30 KB, which leaves a driver some of the 32 KB that any device has.</summary>
    public const int SharedValues = 3840;

    // The cosines and sines of a third, a fifth and two fifths of a turn.
    private const float CosOfThird = -0.5f;
    private const float SinOfThird = 0.866025404f;
    private const float CosOfFifth = 0.309016994f;
    private const float SinOfFifth = 0.951056516f;
    private const float CosOfTwoFifths = -0.809016994f;
    private const float SinOfTwoFifths = 0.587785252f;

    /// <summary>exp(2πi j / Length).</summary>
    public ArrayView<ComplexFloat> Roots;

    /// <summary>By node.</summary>
    public ArrayView<LineOutput> Outputs;
    public int Length;

    /// <summary>The nodes that are cut from each line.</summary>
    public int Count;

    /// <summary>A group takes 2 to this power of lines, and no more than it has threads.</summary>
    public int LineBits;

    public readonly int Lines => 1 << LineBits;

    public readonly int ThreadsPerLine => KernelAttribute.GroupSize >> LineBits;

    /// <summary>Where lines lie side by side in memory, each thread loads and stores this one.</summary>
    public readonly int OwnLine => Group.IdxX & (Lines - 1);

    /// <summary>A thread's first position in its line. The line's threads take the positions in turn.</summary>
    public readonly int OwnStart => Group.IdxX >> LineBits;

    /// <summary>The radix of the next stage, for transforms of a length.</summary>
    public static int RadixOf(int length)
    {
        if (length % 5 == 0)
            return 5;
        if (length % 3 == 0)
            return 3;
        return (length & 3) == 0 ? 4 : 2;
    }

    /// <summary>The place in shared memory of one position in a line.</summary>
    public readonly int At(int position, int line) => (position << LineBits) + line;

    /// <summary>A node's value in a line that has been transformed.</summary>
    public readonly ComplexFloat ValueAt(ArrayView<ComplexFloat> lines, int node, int line)
    {
        LineOutput output = Outputs[node];
        return lines[At(output.Position, line)].Times(output.Correction);
    }

    /// <summary>
    /// All threads of the group must call it. It waits for them before the first stage and after the last.
    /// </summary>
    public readonly void Transform(ArrayView<ComplexFloat> lines)
    {
        Group.Barrier();
        for (int length = Length; length > 1; )
        {
            int radix = RadixOf(length);
            int rootStep = Length / length;
            length /= radix;
            Stage(lines, radix, stride: length << LineBits, rootStep);
            Group.Barrier();
        }
    }

    /// <summary>A butterfly's values lie a stride apart, and each thread takes every so many butterflies.</summary>
    private readonly void Stage(ArrayView<ComplexFloat> lines, int radix, int stride, int rootStep)
    {
        int butterflies = (Length << LineBits) / radix;
        for (int butterfly = Group.IdxX; butterfly < butterflies; butterfly += KernelAttribute.GroupSize)
        {
            int block = butterfly / stride;
            int inBlock = butterfly - block * stride;
            int at = block * stride * radix + inBlock;
            int root = (inBlock >> LineBits) * rootStep;
            if (radix == 4)
                Four(lines, at, stride, root);
            else if (radix == 3)
                Three(lines, at, stride, root);
            else if (radix == 5)
                Five(lines, at, stride, root);
            else
                Two(lines, at, stride, root);
        }
    }

    private readonly void Two(ArrayView<ComplexFloat> lines, int at, int stride, int root)
    {
        ComplexFloat x0 = lines[at];
        ComplexFloat x1 = lines[at + stride];
        lines[at] = x0.Plus(x1);
        lines[at + stride] = x0.Minus(x1).Times(Roots[root]);
    }

    private readonly void Three(ArrayView<ComplexFloat> lines, int at, int stride, int root)
    {
        ComplexFloat x0 = lines[at];
        ComplexFloat x1 = lines[at + stride];
        ComplexFloat x2 = lines[at + 2 * stride];

        ComplexFloat sum = x1.Plus(x2);
        ComplexFloat even = x0.Plus(sum.Times(CosOfThird));
        ComplexFloat odd = x1.Minus(x2).Times(SinOfThird);
        lines[at] = x0.Plus(sum);
        lines[at + stride] = even.PlusITimes(odd).Times(Roots[root]);
        lines[at + 2 * stride] = even.MinusITimes(odd).Times(Roots[2 * root]);
    }

    private readonly void Four(ArrayView<ComplexFloat> lines, int at, int stride, int root)
    {
        ComplexFloat x0 = lines[at];
        ComplexFloat x1 = lines[at + stride];
        ComplexFloat x2 = lines[at + 2 * stride];
        ComplexFloat x3 = lines[at + 3 * stride];

        ComplexFloat evenSum = x0.Plus(x2);
        ComplexFloat evenDifference = x0.Minus(x2);
        ComplexFloat oddSum = x1.Plus(x3);
        ComplexFloat oddDifference = x1.Minus(x3);
        lines[at] = evenSum.Plus(oddSum);
        lines[at + stride] = evenDifference.PlusITimes(oddDifference).Times(Roots[root]);
        lines[at + 2 * stride] = evenSum.Minus(oddSum).Times(Roots[2 * root]);
        lines[at + 3 * stride] = evenDifference.MinusITimes(oddDifference).Times(Roots[3 * root]);
    }

    /// <summary>Outputs q and 5 − q share a part made of cosines, and have opposite parts made of sines.</summary>
    private readonly void Five(ArrayView<ComplexFloat> lines, int at, int stride, int root)
    {
        ComplexFloat x0 = lines[at];
        ComplexFloat x1 = lines[at + stride];
        ComplexFloat x2 = lines[at + 2 * stride];
        ComplexFloat x3 = lines[at + 3 * stride];
        ComplexFloat x4 = lines[at + 4 * stride];

        ComplexFloat outerSum = x1.Plus(x4);
        ComplexFloat innerSum = x2.Plus(x3);
        ComplexFloat outerDifference = x1.Minus(x4);
        ComplexFloat innerDifference = x2.Minus(x3);
        ComplexFloat firstEven = x0.Plus(outerSum.Times(CosOfFifth)).Plus(innerSum.Times(CosOfTwoFifths));
        ComplexFloat secondEven = x0.Plus(outerSum.Times(CosOfTwoFifths)).Plus(innerSum.Times(CosOfFifth));
        ComplexFloat firstOdd = outerDifference.Times(SinOfFifth).Plus(innerDifference.Times(SinOfTwoFifths));
        ComplexFloat secondOdd = outerDifference.Times(SinOfTwoFifths).Minus(innerDifference.Times(SinOfFifth));

        lines[at] = x0.Plus(outerSum).Plus(innerSum);
        lines[at + stride] = firstEven.PlusITimes(firstOdd).Times(Roots[root]);
        lines[at + 2 * stride] = secondEven.PlusITimes(secondOdd).Times(Roots[2 * root]);
        lines[at + 3 * stride] = secondEven.MinusITimes(secondOdd).Times(Roots[3 * root]);
        lines[at + 4 * stride] = firstEven.MinusITimes(firstOdd).Times(Roots[4 * root]);
    }
}
