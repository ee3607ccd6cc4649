using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Kriging;

/// <summary>
/// A trend's functions, recombined so that gₛᵀC⁻¹gₜ is 1 for s = t and 0 otherwise, with their dual weights C⁻¹gₜ. The
/// generalized least squares of any data z then have the coefficients gₜᵀC⁻¹z, and an unknown trend adds
/// <code>Σ (gₜ(x) − cᵀC⁻¹gₜ)²</code>
/// to the variance of simple kriging.
/// </summary>
internal sealed class TrendWeights
{
    private readonly TrendBasis _basis;

    /// <summary>By t, the share in gₜ of each of the trend's own functions.</summary>
    private readonly double[][] _mixes;

    /// <param name="basis">The trend.</param>
    /// <param name="solved">C⁻¹ times each of <see cref="ToSolve"/>. They are overwritten.</param>
    public TrendWeights(TrendBasis basis, double[][] solved)
    {
        _basis = basis;
        Weights = solved;
        AtSites = Array.ConvertAll(ToSolve(basis), column => (double[])column.Clone());
        _mixes = Arrays.Zeros(basis.Count, basis.Count);
        for (int own = 0; own < basis.Count; own++)
        {
            var unit = new double[basis.Count];
            unit[own] = 1;
            basis.OrdinaryFit.Orthonormalize(unit);
            for (int term = 0; term < basis.Count; term++)
                _mixes[term][own] = unit[term];
        }

        for (int term = 0; term < basis.Count; term++)
            Orthonormalize(term);
    }

    /// <summary>gₜ at the sites.</summary>
    public double[][] AtSites { get; }

    /// <summary>C⁻¹gₜ.</summary>
    public double[][] Weights { get; }

    /// <summary>
    /// The trend's functions made orthonormal in the plain sense, so that nearly equal ones lose no digits.
    /// </summary>
    public static double[][] ToSolve(TrendBasis basis) => basis.OrdinaryFit.Q;

    /// <summary>gₜ at a node, given the trend's own functions at all nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(int term, double[][] functions, int node)
    {
        double sum = 0;
        for (int own = 0; own < functions.Length; own++)
            sum += _mixes[term][own] * functions[own][node];
        return sum;
    }

    /// <summary>
    /// The dual form of data, given their ordinary fit, and C⁻¹ times its residual, which is overwritten.
    /// </summary>
    public DualForm Complete(double[] ordinaryCoefficients, double[] solvedResidual)
    {
        double[] coefficients = [.. ordinaryCoefficients];
        for (int term = 0; term < _basis.Count; term++)
        {
            double coefficient = Vectors.Dot(AtSites[term], solvedResidual);
            Vectors.AddScaled(solvedResidual, Weights[term], -coefficient);
            Vectors.AddScaled(coefficients, _mixes[term], coefficient);
        }
        return new DualForm(solvedResidual, coefficients);
    }

    /// <summary>A step of Gram–Schmidt, on a function, its weights and its mix alike.</summary>
    private void Orthonormalize(int term)
    {
        double[][][] forms = [AtSites, Weights, _mixes];
        for (int earlier = 0; earlier < term; earlier++)
        {
            double overlap = Vectors.Dot(AtSites[earlier], Weights[term]);
            foreach (double[][] form in forms)
                Vectors.AddScaled(form[term], form[earlier], -overlap);
        }

        double squaredLength = Vectors.Dot(AtSites[term], Weights[term]);
        if (!(squaredLength > 0))
            throw TrendBasis.Indistinct();
        foreach (double[][] form in forms)
            form[term] = Vectors.Scaled(form[term], 1 / Math.Sqrt(squaredLength));
    }
}
