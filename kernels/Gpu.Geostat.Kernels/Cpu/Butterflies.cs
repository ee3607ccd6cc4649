namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>One stage of <see cref="LineFft"/>: every block of radix · m elements becomes radix blocks of m.</summary>
internal static unsafe class Butterflies<TV>
    where TV : unmanaged, ILanes<TV, float>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Stage(int radix, TV* data, TV* end, int m, float* twiddles)
    {
        switch (radix)
        {
            case 2: LastTwo(data, end); break;
            case 3: Three(data, end, 2 * m, twiddles); break;
            case 4: Four(data, end, 2 * m, twiddles); break;
            default: Five(data, end, 2 * m, twiddles); break;
        }
    }

    // Radix 2 occurs only as the last stage, which has no twiddles.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void LastTwo(TV* data, TV* end)
    {
        for (TV* p = data; p < end; p += 4)
        {
            TV ar = p[0], ai = p[1], br = p[2], bi = p[3];
            p[0] = ar + br;
            p[1] = ai + bi;
            p[2] = ar - br;
            p[3] = ai - bi;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Three(TV* data, TV* end, nint step, float* twiddles)
    {
        TV minusHalf = TV.All(-0.5f), sine = TV.All(0.8660254038f);
        for (; data < end; data += 3 * step)
        {
            float* w = twiddles;
            for (TV* a = data; a < data + step; a += 2, w += 4)
            {
                TV* b = a + step, c = b + step;
                TV sr = b[0] + c[0], si = b[1] + c[1], dr = sine * (b[0] - c[0]), di = sine * (b[1] - c[1]);
                TV mr = TV.MultiplyAdd(minusHalf, sr, a[0]), mi = TV.MultiplyAdd(minusHalf, si, a[1]);
                a[0] += sr;
                a[1] += si;
                Rotate(b, mr - di, mi + dr, w);
                Rotate(c, mr + di, mi - dr, w + 2);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Four(TV* data, TV* end, nint step, float* twiddles)
    {
        for (; data < end; data += 4 * step)
        {
            float* w = twiddles;
            for (TV* a = data; a < data + step; a += 2, w += 6)
            {
                TV* b = a + step, c = b + step, d = c + step;
                TV pr = a[0] + c[0], pi = a[1] + c[1], qr = a[0] - c[0], qi = a[1] - c[1];
                TV sr = b[0] + d[0], si = b[1] + d[1], tr = b[0] - d[0], ti = b[1] - d[1];
                a[0] = pr + sr;
                a[1] = pi + si;
                if (step == 2)
                {
                    b[0] = qr - ti;
                    b[1] = qi + tr;
                    c[0] = pr - sr;
                    c[1] = pi - si;
                    d[0] = qr + ti;
                    d[1] = qi - tr;
                    continue;
                }
                Rotate(b, qr - ti, qi + tr, w);
                Rotate(c, pr - sr, pi - si, w + 2);
                Rotate(d, qr + ti, qi - tr, w + 4);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Five(TV* data, TV* end, nint step, float* twiddles)
    {
        TV cos1 = TV.All(0.3090169944f), cos2 = TV.All(-0.8090169944f), sin1 = TV.All(0.9510565163f), sin2 = TV.All(0.5877852523f);
        for (; data < end; data += 5 * step)
        {
            float* w = twiddles;
            for (TV* a = data; a < data + step; a += 2, w += 8)
            {
                TV* b = a + step, c = b + step, d = c + step, e = d + step;
                TV ar = a[0], ai = a[1];
                TV s1r = b[0] + e[0], s1i = b[1] + e[1], d1r = b[0] - e[0], d1i = b[1] - e[1];
                TV s2r = c[0] + d[0], s2i = c[1] + d[1], d2r = c[0] - d[0], d2i = c[1] - d[1];
                a[0] = ar + s1r + s2r;
                a[1] = ai + s1i + s2i;

                TV mr = TV.MultiplyAdd(cos2, s2r, TV.MultiplyAdd(cos1, s1r, ar)), mi = TV.MultiplyAdd(cos2, s2i, TV.MultiplyAdd(cos1, s1i, ai));
                TV nr = TV.MultiplyAdd(sin1, d1r, sin2 * d2r), ni = TV.MultiplyAdd(sin1, d1i, sin2 * d2i);
                Rotate(b, mr - ni, mi + nr, w);
                Rotate(e, mr + ni, mi - nr, w + 6);

                mr = TV.MultiplyAdd(cos1, s2r, TV.MultiplyAdd(cos2, s1r, ar));
                mi = TV.MultiplyAdd(cos1, s2i, TV.MultiplyAdd(cos2, s1i, ai));
                nr = sin2 * d1r - sin1 * d2r;
                ni = sin2 * d1i - sin1 * d2i;
                Rotate(c, mr - ni, mi + nr, w + 2);
                Rotate(d, mr + ni, mi - nr, w + 4);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Rotate(TV* destination, TV real, TV imaginary, float* twiddle)
    {
        TV cosine = TV.All(twiddle[0]), sine = TV.All(twiddle[1]);
        destination[0] = real * cosine - imaginary * sine;
        destination[1] = TV.MultiplyAdd(real, sine, imaginary * cosine);
    }
}
