namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>The shapes that have a vectorized closed form.</summary>
internal enum ProfileForm
{
    /// <summary>None: the profile is read from its table.</summary>
    Tabulated,

    /// <summary>A polynomial in r below 1, and 0 beyond.</summary>
    CompactPolynomial,

    /// <summary>A polynomial in r times exp(−r).</summary>
    DampedPolynomial,

    /// <summary>exp(−r²).</summary>
    Bell,
}

/// <summary>A correlation as a function of the scaled distance r.</summary>
internal sealed class RadialProfile(
    Func<double, double> exact,
    ProfileForm form = ProfileForm.Tabulated,
    params double[] polynomial
)
{
    private readonly Lazy<ProfileTable> _table = new(() => new ProfileTable(exact));

    public Func<double, double> Exact => exact;

    public ProfileForm Form => form;

    /// <summary>Ascending powers of r.</summary>
    public double[] Polynomial => polynomial;

    public ProfileTable Table => _table.Value;
}
