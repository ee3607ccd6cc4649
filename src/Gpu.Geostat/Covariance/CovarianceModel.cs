using Gpu.Geostat.Basics;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Covariance;

/// <summary>A sum of covariance structures, such as <c>nugget(sill=0.05) + spherical(sill=0.59, range=897)</c>.</summary>
public sealed class CovarianceModel : IEquatable<CovarianceModel>
{
    internal const string Example = "\"nugget(sill=0.1) + spherical(sill=0.9, range=100)\"";

    /// <summary>Nests the structures.</summary>
    public CovarianceModel(params IEnumerable<CovarianceStructure> structures)
    {
        Structures = [.. structures];
        Sill = Require.Positive(Structures.Sum(s => s.Sill), "The model's total sill");
        Nugget = Structures.Where(s => s.IsNugget).Sum(s => s.Sill);
        Continuous = [.. Structures.Where(s => !s.IsNugget && s.Sill > 0)];
        Kernel = Array.ConvertAll(Continuous, s => s.Kernel);
    }

    /// <summary>The structures, in the order given.</summary>
    public IReadOnlyList<CovarianceStructure> Structures { get; }

    /// <summary>The variance: the sum of all sills.</summary>
    public double Sill { get; }

    /// <summary>The sill of the nugget.</summary>
    public double Nugget { get; }

    internal CovarianceStructure[] Continuous { get; }

    internal CovarianceTerm[] Kernel { get; }

    /// <summary>Places count as one within a millionth of a unit, or less if the model's scales are tiny.</summary>
    internal PositionCode Positions => new(Continuous.Select(s => Math.Pow(10, Math.Floor(Math.Log10(s.Scale)) - 4)).Append(1e-6).Min());

    /// <summary>The anisotropy of the structure with the largest sill; lengths along its major axis are kept.</summary>
    internal Metric SearchMetric => Continuous.MaxBy(s => s.Sill)?.Anisotropy.ToMetric(1) ?? Metric.Identity;

    /// <summary>Reads the model text.</summary>
    /// <exception cref="InvalidInputException">The text is wrong; the message says where.</exception>
    public static CovarianceModel Parse(string text) => new(Term.ParseSum(text, Example).Select(CovarianceStructure.From));

    /// <summary>The covariance at a lag.</summary>
    public double Covariance(double dx, double dy = 0, double dz = 0)
    {
        double sum = dx == 0 && dy == 0 && dz == 0 ? Nugget : 0;
        foreach (var structure in Continuous)
            sum += structure.Sill * structure.CorrelationAt(dx, dy, dz);
        return sum;
    }

    /// <summary>The semivariance at a lag.</summary>
    public double Variogram(double dx, double dy = 0, double dz = 0) => dx == 0 && dy == 0 && dz == 0 ? 0 : Sill - Covariance(dx, dy, dz);

    /// <summary>The model text, which <see cref="Parse"/> reads back to an equal model unless a structure is custom.</summary>
    public override string ToString() => string.Join(" + ", Structures);

    /// <inheritdoc/>
    public bool Equals(CovarianceModel? other) =>
        other is not null && ToString() == other.ToString() && Structures.Zip(other.Structures).All(p => p.First.Correlation.MaxDimension is not null || p.First == p.Second);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as CovarianceModel);

    /// <inheritdoc/>
    public override int GetHashCode() => ToString().GetHashCode(StringComparison.Ordinal);

    /// <summary>The covariance between distinct points, from tables: for models that are evaluated many times.</summary>
    internal double Tabulated(double dx, double dy, double dz)
    {
        double sum = 0;
        foreach (var term in Kernel)
            sum += term.Sill * term.Profile.Table.At(term.Metric.SquaredLength(dx, dy, dz));
        return sum;
    }

    /// <summary>The same model with its sills read as proportions.</summary>
    internal CovarianceModel Standardized() => Sill == 1 ? this : new(Structures.Select(s => s.WithSill(s.Sill / Sill)));

    internal void RequireValidIn(int dimension) => Array.ForEach(Continuous, s => s.RequireValidIn(dimension));
}
