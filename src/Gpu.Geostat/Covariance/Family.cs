namespace Gpu.Geostat.Covariance;

/// <summary>A named formula of the model text.</summary>
/// <param name="name">Its name there.</param>
/// <param name="shape">Its parameter besides sill and range, if it has one.</param>
/// <param name="create">The correlation for a value of that parameter.</param>
internal sealed class Family(string name, ShapeParameter? shape, Func<double, Correlation> create)
{
    /// <summary>A family without a shape parameter. Its structures share one correlation, and so its tables.</summary>
    public Family(string name, Correlation correlation)
        : this(name, shape: null, _ => correlation) { }

    public string Name => name;

    public ShapeParameter? Shape => shape;

    /// <summary>Whether the correlation goes on swinging far beyond the practical range.</summary>
    public bool Oscillates { get; init; }

    /// <summary>
    /// False for γ(h) = slope · h^exponent, whose correlation 1 − r^exponent is only a way to write that.
    /// </summary>
    public bool HasSill { get; init; } = true;

    /// <summary>The name of the number that multiplies the formula.</summary>
    public string FactorKey => HasSill ? "sill" : "slope";

    public Correlation Create(double shapeValue) => create(shapeValue);
}

/// <summary>A family's <c>nu</c> or <c>beta</c>, and the closed range that it lies in.</summary>
internal sealed record ShapeParameter(string Key, double Least, double Most)
{
    /// <summary>The least value that is valid in a dimension, if that depends on the dimension.</summary>
    public Func<int, double>? LeastIn { get; init; }
}
