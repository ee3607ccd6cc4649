using Gpu.Geostat.Kernels.Simd;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>
/// One stage of <see cref="LineFft"/>: every block of radix · step elements becomes radix blocks of step. A butterfly
/// is the inverse DFT of the elements that lie a step apart; each output but the first is then turned by its twiddle,
/// which is a cosine followed by a sine.
/// </summary>
internal static unsafe class Butterflies<TV>
    where TV : unmanaged, ILanes<TV, float>
{
    private const float Sin120 = 0.8660254038f;
    private const float Cos72 = 0.3090169944f;
    private const float Sin72 = 0.9510565163f;
    private const float Cos144 = -0.8090169944f;
    private const float Sin144 = 0.5877852523f;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Stage(int radix, ComplexLanes<TV>* data, ComplexLanes<TV>* end, int step, float* twiddles)
    {
        switch (radix)
        {
            case 2:
                LastTwo(data, end);
                break;
            case 3:
                Three(data, end, step, twiddles);
                break;
            case 4 when step == 1:
                LastFour(data, end);
                break;
            case 4:
                Four(data, end, step, twiddles);
                break;
            default:
                Five(data, end, step, twiddles);
                break;
        }
    }

    /// <summary>Radix 2 occurs only as the last stage, which has no twiddles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void LastTwo(ComplexLanes<TV>* data, ComplexLanes<TV>* end)
    {
        for (; data < end; data += 2)
        {
            ComplexLanes<TV> a = data[0];
            ComplexLanes<TV> b = data[1];
            data[0] = a + b;
            data[1] = a - b;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void LastFour(ComplexLanes<TV>* data, ComplexLanes<TV>* end)
    {
        for (; data < end; data += 4)
        {
            ComplexLanes<TV> evenSum = data[0] + data[2];
            ComplexLanes<TV> evenDifference = data[0] - data[2];
            ComplexLanes<TV> oddSum = data[1] + data[3];
            ComplexLanes<TV> oddDifference = data[1] - data[3];
            data[0] = evenSum + oddSum;
            data[1] = evenDifference.PlusI(oddDifference);
            data[2] = evenSum - oddSum;
            data[3] = evenDifference.MinusI(oddDifference);
        }
    }

    /// <summary>Outputs 1 and 2 are a − ½ (b + c) ± i sin 120° (b − c).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Three(ComplexLanes<TV>* data, ComplexLanes<TV>* end, nint step, float* twiddles)
    {
        TV cosine = TV.All(-0.5f);
        TV sine = TV.All(Sin120);
        for (; data < end; data += 3 * step)
        {
            float* twiddle = twiddles;
            for (ComplexLanes<TV>* a = data; a < data + step; a++, twiddle += 4)
            {
                ComplexLanes<TV>* b = a + step;
                ComplexLanes<TV>* c = b + step;
                ComplexLanes<TV> sum = *b + *c;
                ComplexLanes<TV> across = sine * (*b - *c);
                ComplexLanes<TV> along = a->Plus(cosine, sum);
                *a += sum;
                StoreTurned(b, along.PlusI(across), twiddle);
                StoreTurned(c, along.MinusI(across), twiddle + 2);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Four(ComplexLanes<TV>* data, ComplexLanes<TV>* end, nint step, float* twiddles)
    {
        for (; data < end; data += 4 * step)
        {
            float* twiddle = twiddles;
            for (ComplexLanes<TV>* a = data; a < data + step; a++, twiddle += 6)
            {
                ComplexLanes<TV>* b = a + step;
                ComplexLanes<TV>* c = b + step;
                ComplexLanes<TV>* d = c + step;
                ComplexLanes<TV> evenSum = *a + *c;
                ComplexLanes<TV> evenDifference = *a - *c;
                ComplexLanes<TV> oddSum = *b + *d;
                ComplexLanes<TV> oddDifference = *b - *d;
                *a = evenSum + oddSum;
                StoreTurned(b, evenDifference.PlusI(oddDifference), twiddle);
                StoreTurned(c, evenSum - oddSum, twiddle + 2);
                StoreTurned(d, evenDifference.MinusI(oddDifference), twiddle + 4);
            }
        }
    }

    /// <summary>
    /// Inputs pair up as (b, e) and (c, d). Their sums take the cosines and their differences the sines, for two
    /// outputs at a time.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Five(ComplexLanes<TV>* data, ComplexLanes<TV>* end, nint step, float* twiddles)
    {
        TV cos72 = TV.All(Cos72);
        TV sin72 = TV.All(Sin72);
        TV cos144 = TV.All(Cos144);
        TV sin144 = TV.All(Sin144);
        for (; data < end; data += 5 * step)
        {
            float* twiddle = twiddles;
            for (ComplexLanes<TV>* a = data; a < data + step; a++, twiddle += 8)
            {
                ComplexLanes<TV>* b = a + step;
                ComplexLanes<TV>* c = b + step;
                ComplexLanes<TV>* d = c + step;
                ComplexLanes<TV>* e = d + step;
                ComplexLanes<TV> first = *a;
                ComplexLanes<TV> outerSum = *b + *e;
                ComplexLanes<TV> outerDifference = *b - *e;
                ComplexLanes<TV> innerSum = *c + *d;
                ComplexLanes<TV> innerDifference = *c - *d;
                *a = first + outerSum + innerSum;

                ComplexLanes<TV> along = first.Plus(cos72, outerSum).Plus(cos144, innerSum);
                ComplexLanes<TV> across = (sin144 * innerDifference).Plus(sin72, outerDifference);
                StoreTurned(b, along.PlusI(across), twiddle);
                StoreTurned(e, along.MinusI(across), twiddle + 6);

                along = first.Plus(cos144, outerSum).Plus(cos72, innerSum);
                across = sin144 * outerDifference - sin72 * innerDifference;
                StoreTurned(c, along.PlusI(across), twiddle + 2);
                StoreTurned(d, along.MinusI(across), twiddle + 4);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreTurned(ComplexLanes<TV>* destination, ComplexLanes<TV> value, float* twiddle)
    {
        TV cosine = TV.All(twiddle[0]);
        TV sine = TV.All(twiddle[1]);
        destination->Real = value.Real * cosine - value.Imaginary * sine;
        destination->Imaginary = TV.MultiplyAdd(value.Real, sine, value.Imaginary * cosine);
    }
}
