using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>Evaluates the continuous part of a covariance in float64, a vector of lags at a time.</summary>
internal static unsafe class Covariances<TV>
    where TV : unmanaged, ILanes<TV, double>
{
    /// <summary>The most lags in one call of <see cref="AtLags"/>; its arrays then stay in the first-level cache.</summary>
    public const int Block = 12 * Panel.Height;

    /// <summary>Lags hold <see cref="Block"/> x components, then y, then z, then as much working space.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AtLags(CovarianceTerm[] terms, double* lags, int count, double* result)
    {
        new Span<double>(result, count).Clear();
        double* squares = lags + 3 * Block;
        foreach (var term in terms)
        {
            Metric m = term.Metric;
            TV xx = TV.All(m.XX), xy = TV.All(m.XY), xz = TV.All(m.XZ), yy = TV.All(m.YY), yz = TV.All(m.YZ), zz = TV.All(m.ZZ);
            for (nint i = 0; i < count; i += TV.Count)
            {
                TV y = TV.Load(lags + Block + i), z = TV.Load(lags + 2 * Block + i);
                TV u = TV.MultiplyAdd(xx, TV.Load(lags + i), TV.MultiplyAdd(xy, y, xz * z)), v = TV.MultiplyAdd(yy, y, yz * z), w = zz * z;
                TV.Store(squares + i, TV.MultiplyAdd(u, u, TV.MultiplyAdd(v, v, w * w)));
            }
            if (term.Profile.Form == ProfileForm.Tabulated)
                term.Profile.Table.AddTo(squares, count, term.Sill, result);
            else
                AddClosedForm(term, squares, count, result);
        }
    }

    /// <summary>Fills a panel with the covariances between <see cref="Panel.Height"/> nodes (x, then y, then z) and a run of sites.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void FillPanel(CovarianceTerm[] terms, double* nodes, PointCloud sites, int firstSite, int siteCount, double* lags, double* panel)
    {
        for (int done = 0; done < siteCount; done += Block / Panel.Height)
        {
            int count = Math.Min(Block / Panel.Height, siteCount - done);
            for (int axis = 0; axis < 3; axis++)
            {
                double* lag = lags + axis * Block, node = nodes + axis * Panel.Height;
                foreach (double coordinate in sites[axis].AsSpan(firstSite + done, count))
                {
                    TV site = TV.All(coordinate);
                    for (int i = 0; i < Panel.Height; i += TV.Count, lag += TV.Count)
                        TV.Store(lag, TV.Load(node + i) - site);
                }
            }
            AtLags(terms, lags, count * Panel.Height, panel + (nint)done * Panel.Height);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddClosedForm(CovarianceTerm term, double* squares, int count, double* result)
    {
        var (form, polynomial) = (term.Profile.Form, term.Profile.Polynomial);
        TV sill = TV.All(term.Sill), zero = default, one = TV.All(1), limit = TV.All(60);
        if (form == ProfileForm.CompactPolynomial && polynomial is [var p0, var p1, var p2, var p3])
        {
            // The spherical model is the commonest, and is worth a loop with no inner one.
            TV c0 = TV.All(p0) * sill, c1 = TV.All(p1) * sill, c2 = TV.All(p2) * sill, c3 = TV.All(p3) * sill;
            for (nint i = 0; i < count; i += TV.Count)
            {
                TV square = TV.Load(squares + i), value = TV.MultiplyAdd(TV.Sqrt(square), TV.MultiplyAdd(c3, square, c1), TV.MultiplyAdd(c2, square, c0));
                TV.Store(result + i, TV.Load(result + i) + TV.IfAtLeast(square, one, zero, value));
            }

            return;
        }

        for (nint i = 0; i < count; i += TV.Count)
        {
            TV r = TV.Load(squares + i), value = one;
            if (form != ProfileForm.Bell)
            {
                r = TV.Sqrt(r);
                value = TV.All(polynomial[^1]);
                for (int k = polynomial.Length - 2; k >= 0; k--)
                    value = TV.MultiplyAdd(value, r, TV.All(polynomial[k]));
            }
            // Correlations below e⁻⁶⁰ become 0, or their products would be slow subnormal numbers.
            value = form == ProfileForm.CompactPolynomial
                ? TV.IfAtLeast(r, one, zero, value)
                : TV.IfAtLeast(r, limit, zero, value * Lanes.Exp(zero - TV.Min(r, limit)));
            TV.Store(result + i, TV.MultiplyAdd(value, sill, TV.Load(result + i)));
        }
    }
}
