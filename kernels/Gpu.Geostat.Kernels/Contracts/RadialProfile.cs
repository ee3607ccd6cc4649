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

    /// <summary>sin r / r. Only hierarchical sums take the closed form; all else reads it from its table.</summary>
    CardinalSine,
}

/// <summary>Where a correlation may fail to be smooth, besides r = 0.</summary>
internal enum ProfileKinks
{
    None,

    /// <summary>At r = 1, where it ends.</summary>
    AtOne,

    /// <summary>Anywhere, as with a user's own function.</summary>
    Unknown,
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

    public ProfileKinks Kinks { get; init; } =
        form == ProfileForm.CompactPolynomial ? ProfileKinks.AtOne : ProfileKinks.None;

    public ProfileTable Table => _table.Value;
}
