using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Covariance;

/// <summary>
/// A sum of covariance structures, such as <c>nugget(sill=0.05) + spherical(sill=0.59, range=897)</c>.
/// </summary>
public sealed class CovarianceModel : IEquatable<CovarianceModel>
{
    /// <summary>Nests the structures.</summary>
    public CovarianceModel(params IEnumerable<CovarianceStructure> structures)
    {
        Structures = [.. structures];
        Require.Positive(Structures.Sum(structure => structure.Factor), "The model's total sill");
        Sill = Structures.Sum(structure => structure.Sill);
        Nugget = Structures.Where(structure => structure.IsNugget).Sum(structure => structure.Sill);
        Continuous = [.. Structures.Where(structure => !structure.IsNugget && structure.Sill > 0)];
        Kernel = Array.ConvertAll(Continuous, structure => structure.Kernel);
    }

    /// <summary>The structures, in the order given.</summary>
    public IReadOnlyList<CovarianceStructure> Structures { get; }

    /// <summary>The variance: the sum of all sills. It is infinite with <c>power</c> or <c>linear</c>.</summary>
    public double Sill { get; }

    /// <summary>The sill of the nugget.</summary>
    public double Nugget { get; }

    internal bool HasSill => double.IsFinite(Sill);

    /// <summary>Whether it differs from one direction to another.</summary>
    internal bool IsAnisotropic =>
        Array.Exists(Continuous, structure => structure.Anisotropy is not { MinorRatio: 1, VerticalRatio: 1 });

    /// <summary>The structures that correlate distinct points.</summary>
    internal CovarianceStructure[] Continuous { get; }

    /// <summary>Those structures as the kernels take them.</summary>
    internal CovarianceTerm[] Kernel { get; }

    /// <summary>Places count as one within a millionth of a unit, or less if the model's scales are tiny.</summary>
    internal PositionCode Positions
    {
        get
        {
            // A power of ten, so that a small change of a scale leaves the nugget's noise as it is.
            const int DecadesBelowScale = 4;
            double resolution = PositionCode.Usual.Resolution;
            foreach (CovarianceStructure structure in Continuous)
            {
                double decade = Math.Floor(Math.Log10(structure.Scale));
                resolution = Math.Min(resolution, Math.Pow(10, decade - DecadesBelowScale));
            }
            return new PositionCode(resolution);
        }
    }

    /// <summary>The anisotropy of the structure with the largest sill; lengths along its major axis are kept.</summary>
    internal Metric SearchMetric =>
        Continuous.MaxBy(structure => structure.Sill)?.Anisotropy.ToMetric(scale: 1) ?? Metric.Identity;

    /// <summary>Whether some structure has waves that go on far beyond its scale.</summary>
    internal bool Oscillates => Array.Exists(Continuous, structure => structure.Family.Oscillates);

    /// <summary>Reads the model text.</summary>
    /// <exception cref="InvalidInputException">The text is wrong; the message says where.</exception>
    public static CovarianceModel Parse(string text) => CovarianceSpec.Parse(text).ToModel();

    /// <summary>The covariance at a lag.</summary>
    public double Covariance(double dx, double dy = 0, double dz = 0)
    {
        RequireSill("A covariance");
        double sum = IsZero(dx, dy, dz) ? Nugget : 0;
        foreach (CovarianceStructure structure in Continuous)
            sum += structure.Sill * structure.CorrelationAt(new Displacement(dx, dy, dz));
        return sum;
    }

    /// <summary>The semivariance at a lag.</summary>
    public double Variogram(double dx, double dy = 0, double dz = 0)
    {
        if (IsZero(dx, dy, dz))
            return 0;
        return HasSill ? Sill - Covariance(dx, dy, dz) : Nugget + ContinuousVariogram(new Displacement(dx, dy, dz));
    }

    /// <summary>
    /// The model text, which <see cref="Parse"/> reads back to an equal model unless a structure is custom.
    /// </summary>
    public override string ToString() => string.Join(" + ", Structures);

    /// <inheritdoc/>
    public bool Equals(CovarianceModel? other)
    {
        if (other is null || ToString() != other.ToString())
            return false;

        // The text does not show a custom function, so such a structure equals only itself.
        return Structures.Zip(other.Structures).All(pair => !pair.First.IsCustom || pair.First == pair.Second);
    }

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as CovarianceModel);

    /// <inheritdoc/>
    public override int GetHashCode() => ToString().GetHashCode(StringComparison.Ordinal);

    /// <summary>The error for what cannot be done with a variogram that rises without end.</summary>
    internal static InvalidInputException NeedsSill(string subject, string otherwise = "") =>
        new(
            $"{subject} needs a sill, and power and linear variograms have none: their field has no mean and no variance. "
                + $"Choose a model with a sill, such as exponential{otherwise}."
        );

    internal void RequireSill(string subject, string otherwise = "")
    {
        if (!HasSill)
            throw NeedsSill(subject, otherwise);
    }

    /// <summary>The semivariance without the nugget.</summary>
    internal double ContinuousVariogram(Displacement lag) =>
        Continuous.Sum(structure => structure.Factor * structure.UnitSemivariance(lag));

    /// <summary>The model to krige with; see <see cref="CovarianceStructure.WithSillAmong"/>.</summary>
    internal CovarianceModel WithSillAmong(PointCloud sites)
    {
        if (HasSill)
            return this;
        IEnumerable<CovarianceStructure> present = Structures.Where(structure => structure.Factor > 0);
        return new CovarianceModel(present.Select(structure => structure.WithSillAmong(sites)));
    }

    internal double Covariance(Displacement lag) => Covariance(lag.X, lag.Y, lag.Z);

    /// <summary>
    /// The covariance between distinct points, from tables: for models that are evaluated many times.
    /// </summary>
    internal double Tabulated(Displacement lag)
    {
        double sum = 0;
        foreach (CovarianceTerm term in Kernel)
        {
            double squaredDistance = term.Metric.SquaredLength(lag.X, lag.Y, lag.Z);
            sum += term.Sill * term.Profile.Table.At(squaredDistance);
        }
        return sum;
    }

    /// <summary>The same model with its sills read as proportions.</summary>
    internal CovarianceModel Standardized()
    {
        RequireSill("A marginal");
        if (Sill == 1)
            return this;
        return new CovarianceModel(Structures.Select(structure => structure.WithSill(structure.Factor / Sill)));
    }

    internal void RequireValidIn(int dimension)
    {
        foreach (CovarianceStructure structure in Continuous)
            structure.RequireValidIn(dimension);
    }

    private static bool IsZero(double dx, double dy, double dz) => dx == 0 && dy == 0 && dz == 0;
}
