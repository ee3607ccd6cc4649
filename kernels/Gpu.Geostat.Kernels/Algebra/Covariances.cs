using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Simd;

namespace Gpu.Geostat.Kernels.Algebra;

/// <summary>
/// Evaluates the continuous part of a covariance in float64, a vector of lags at a time. The caller provides their
/// space:
/// <code>| Block of x | Block of y | Block of z | Block of squared distances |</code>
/// </summary>
internal static unsafe class Covariances<TV>
    where TV : unmanaged, ILanes<TV, double>
{
    /// <summary>
    /// The most lags in one call of <see cref="AtLags"/>; its arrays then stay in the first-level cache.
    /// </summary>
    public const int Block = SitesPerBlock * Panel.Height;
    public const int LagSpace = 4 * Block;

    private const int SitesPerBlock = 12;

    /// <summary>Correlations below exp(−60) become 0, or their products would be slow subnormal numbers.</summary>
    private const double LargestExponent = 60;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AtLags(CovarianceTerm[] terms, double* lags, int count, double* result)
    {
        new Span<double>(result, count).Clear();
        double* squares = lags + 3 * Block;
        foreach (CovarianceTerm term in terms)
        {
            FillSquaredDistances(term.Metric, lags, count, squares);

            // A nearly singular system may turn on the last bit of a covariance, so it keeps the table's.
            if (term.Profile.Form == ProfileForm.CardinalSine)
                term.Profile.Table.AddTo(squares, count, term.Sill, result);
            else
                AddAtSquares(term, squares, count, result);
        }
    }

    /// <summary>
    /// Adds one structure's covariances at squared distances in its own metric, which may be overwritten.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddAtSquares(CovarianceTerm term, double* squares, int count, double* result)
    {
        RadialProfile profile = term.Profile;
        if (profile.Form == ProfileForm.Tabulated)
            profile.Table.AddTo(squares, count, term.Sill, result);
        else if (profile.Form == ProfileForm.CompactPolynomial && profile.Polynomial.Length == 4)
            AddCompactCubic(term, squares, count, result);
        else if (profile.Form == ProfileForm.DampedPolynomial && profile.Polynomial is [1])
            AddExponential(term.Sill, squares, count, result);
        else if (profile.Form == ProfileForm.CardinalSine)
            AddCardinalSine(term.Sill, squares, count, result);
        else
            AddClosedForm(term, squares, count, result);
    }

    /// <summary>
    /// Fills a panel with the covariances between <see cref="Panel.Height"/> nodes (x, then y, then z) and a run of
    /// sites.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void FillPanel(
        CovarianceTerm[] terms,
        double* nodes,
        PointCloud sites,
        int firstSite,
        int siteCount,
        double* lags,
        double* panel
    )
    {
        for (int done = 0; done < siteCount; done += SitesPerBlock)
        {
            int count = Math.Min(SitesPerBlock, siteCount - done);
            for (int axis = 0; axis < 3; axis++)
            {
                ReadOnlySpan<double> ofSites = sites[axis].AsSpan(firstSite + done, count);
                FillLagsAlongAxis(nodes + axis * Panel.Height, ofSites, lags + axis * Block);
            }
            AtLags(terms, lags, count * Panel.Height, panel + (nint)done * Panel.Height);
        }
    }

    /// <summary>
    /// A panel of node minus site, with a column for each site. The nodes stay in registers while the sites go by.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FillLagsAlongAxis(double* nodes, ReadOnlySpan<double> sites, double* lags)
    {
        for (int row = 0; row < Panel.Height; row += ThreeVectors<TV>.Count)
        {
            var ofNodes = ThreeVectors<TV>.Load(nodes + row);
            double* column = lags + row;
            foreach (double site in sites)
            {
                ofNodes.Minus(TV.All(site)).Store(column);
                column += Panel.Height;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FillSquaredDistances(Metric metric, double* lags, int count, double* squares)
    {
        TV xx = TV.All(metric.XX);
        TV xy = TV.All(metric.XY);
        TV xz = TV.All(metric.XZ);
        TV yy = TV.All(metric.YY);
        TV yz = TV.All(metric.YZ);
        TV zz = TV.All(metric.ZZ);
        for (nint i = 0; i < count; i += TV.Count)
        {
            TV x = TV.Load(lags + i);
            TV y = TV.Load(lags + Block + i);
            TV z = TV.Load(lags + 2 * Block + i);
            TV scaledX = TV.MultiplyAdd(xx, x, TV.MultiplyAdd(xy, y, xz * z));
            TV scaledY = TV.MultiplyAdd(yy, y, yz * z);
            TV.Store(squares + i, Lanes.SquaredLength(scaledX, scaledY, zz * z));
        }
    }

    /// <summary>
    /// The spherical model is the commonest, and is worth a loop with no inner one: (c₀ + c₂r²) + r (c₁ + c₃r²).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddCompactCubic(CovarianceTerm term, double* squares, int count, double* result)
    {
        double[] polynomial = term.Profile.Polynomial;
        TV c0 = TV.All(polynomial[0] * term.Sill);
        TV c1 = TV.All(polynomial[1] * term.Sill);
        TV c2 = TV.All(polynomial[2] * term.Sill);
        TV c3 = TV.All(polynomial[3] * term.Sill);
        TV one = TV.All(1);
        for (nint i = 0; i < count; i += TV.Count)
        {
            TV square = TV.Load(squares + i);
            TV even = TV.MultiplyAdd(c2, square, c0);
            TV odd = TV.MultiplyAdd(c3, square, c1);
            TV covariance = TV.MultiplyAdd(TV.Sqrt(square), odd, even);
            TV.Store(result + i, TV.Load(result + i) + TV.IfAtLeast(square, one, then: default, covariance));
        }
    }

    /// <summary>
    /// The exponential model is as common. Its roots have a loop of their own: two short chains of dependent steps
    /// overlap far better than one long one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddExponential(double sill, double* squares, int count, double* result)
    {
        TV limit = TV.All(-LargestExponent);
        for (nint i = 0; i < count; i += TV.Count)
            TV.Store(squares + i, TV.Max(limit, default(TV) - TV.Sqrt(TV.Load(squares + i))));

        TV factor = TV.All(sill);
        for (nint i = 0; i < count; i += TV.Count)
        {
            TV exponent = TV.Load(squares + i);
            TV correlation = TV.IfAtLeast(limit, exponent, then: default, Lanes.Exp(exponent));
            TV.Store(result + i, TV.MultiplyAdd(correlation, factor, TV.Load(result + i)));
        }
    }

    /// <summary>
    /// With a the angle r less whole turns, sin r / r = (a / r) · (1 − a² / (2·3) · (1 − a² / (4·5) · ...)).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddCardinalSine(double sill, double* squares, int count, double* result)
    {
        // The first term left out is below 1e-15 at a = π.
        const int Terms = 13;
        double* ratios = stackalloc double[Terms];
        for (int k = 1; k < Terms; k++)
            ratios[k] = -1.0 / (2 * k * (2 * k + 1));

        TV one = TV.All(1);
        for (nint i = 0; i < count; i += TV.Count)
        {
            TV r = TV.Sqrt(TV.Load(squares + i));
            TV angle = TV.MultiplyAdd(TV.Round(r * TV.All(1 / Math.Tau)), TV.All(-Math.Tau), r);
            TV square = angle * angle;
            TV series = one;
            for (int k = Terms - 1; k > 0; k--)
                series = TV.MultiplyAdd(series, square * TV.All(ratios[k]), one);
            TV share = TV.IfAtLeast(r, one, then: angle / r, otherwise: one);
            TV.Store(result + i, TV.MultiplyAdd(share * series, TV.All(sill), TV.Load(result + i)));
        }
    }

    /// <summary>
    /// Each form is a polynomial in r, or 1, that is either cut off at r = 1 or damped by an exponential.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddClosedForm(CovarianceTerm term, double* squares, int count, double* result)
    {
        ProfileForm form = term.Profile.Form;
        double[] polynomial = term.Profile.Polynomial;
        TV sill = TV.All(term.Sill);
        TV zero = default;
        TV one = TV.All(1);
        TV limit = TV.All(LargestExponent);
        for (nint i = 0; i < count; i += TV.Count)
        {
            // The argument is r² for the bell, and r for the others.
            TV argument = TV.Load(squares + i);
            TV correlation = one;
            if (form != ProfileForm.Bell)
            {
                argument = TV.Sqrt(argument);
                correlation = TV.All(polynomial[^1]);
                for (int power = polynomial.Length - 2; power >= 0; power--)
                    correlation = TV.MultiplyAdd(correlation, argument, TV.All(polynomial[power]));
            }

            if (form == ProfileForm.CompactPolynomial)
            {
                correlation = TV.IfAtLeast(argument, one, zero, correlation);
            }
            else
            {
                TV damping = Lanes.Exp(zero - TV.Min(argument, limit));
                correlation = TV.IfAtLeast(argument, limit, zero, correlation * damping);
            }

            TV.Store(result + i, TV.MultiplyAdd(correlation, sill, TV.Load(result + i)));
        }
    }
}
