namespace Gpu.Geostat.Resampling;

/// <summary>How the columns of a table are joined.</summary>
public enum Coupling
{
    /// <summary>One Bernstein copula of all columns.</summary>
    Joint,

    /// <summary>A D-vine of Bernstein pair copulas, in the columns' order.</summary>
    Vine,

    /// <summary>That vine with conditional independence: each column depends only on its neighbors.</summary>
    Chain,

    /// <summary>Not at all: each column is drawn on its own.</summary>
    Independent,
}

/// <summary>The copula of a <see cref="TableModel"/>.</summary>
public sealed record ResampleOptions
{
    /// <summary>The structure; one joint copula by default.</summary>
    public Coupling Coupling { get; init; }

    /// <summary>One degree for all columns, or one each. The default is the number of rows, at most 5,000.</summary>
    public IReadOnlyList<int>? Degrees { get; init; }

    /// <summary>Chooses a smoother degree by cross-validation instead.</summary>
    public bool CrossValidate { get; init; }

    /// <summary>
    /// <c>bernstein</c>, the default; the text of a <see cref="PairCopula"/>, whose gaps are fitted; or <c>auto</c> for
    /// whichever of all these has the best held-out likelihood. The last two join more than two columns by a vine.
    /// </summary>
    public string? Copula { get; init; }
}
