using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Cokriging;

/// <summary>
/// The sites of several variables as one list, variable after variable, with the covariance between any two of them.
/// </summary>
internal sealed class CoupledSites
{
    private readonly double[] _errors;

    /// <param name="model">The variables' covariances.</param>
    /// <param name="byVariable">Each one's sites.</param>
    /// <param name="sharedError">The error variance of a sample that has none of its own.</param>
    public CoupledSites(Coregionalization model, Sites[] byVariable, double sharedError)
    {
        Model = model;
        ByVariable = byVariable;

        var together = new JointSamples(
            byVariable.Select((sites, variable) => (Invariant($"{variable}"), sites.Merged))
        );
        PlaceOf = Joined(together.PlacesOf(byVariable[0].Positions, out Sites places));
        Places = places;
        Cloud = places.Cloud.Select(PlaceOf);
        VariableOf = [.. byVariable.SelectMany((sites, variable) => Enumerable.Repeat(variable, sites.Count))];
        Firsts = Arrays.From(byVariable.Length + 1, variable => byVariable.Take(variable).Sum(sites => sites.Count));
        _errors = Joined(
            byVariable.Select(sites => Arrays.From(sites.Count, site => sites.ErrorAt(site, sharedError)))
        );
    }

    public Coregionalization Model { get; }

    public Sites[] ByVariable { get; }

    /// <summary>The places where any variable has a site.</summary>
    public Sites Places { get; }

    public PointCloud Cloud { get; }

    public int[] PlaceOf { get; }

    public int[] VariableOf { get; }

    /// <summary>Each variable's first site, and at the end the number of all.</summary>
    public int[] Firsts { get; }

    public int Count => PlaceOf.Length;

    /// <summary>One list, from one for each variable.</summary>
    public static T[] Joined<T>(IEnumerable<T[]> byVariable) => [.. byVariable.SelectMany(values => values)];

    /// <summary>One variable's part of a list over all sites.</summary>
    public T[] PartOf<T>(T[] values, int variable) => values[Firsts[variable]..Firsts[variable + 1]];

    public double ErrorAt(int site) => _errors[site];

    /// <summary>The covariance of two sites' measurements.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Covariance(int a, int b) => CovarianceWith(VariableOf[a], a, b) + (a == b ? _errors[a] : 0);

    /// <summary>The covariance of any variable at one site's place with another site.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double CovarianceWith(int variable, int at, int site)
    {
        int other = VariableOf[site];
        if (PlaceOf[at] == PlaceOf[site])
        {
            return Model.Total[variable][other];
        }

        Displacement lag = Cloud.Between(at, site);
        double sum = 0;
        foreach (int structure in Model.Continuous)
        {
            sum += Model.Sills[structure][variable][other] * Model.CorrelationAt(structure, lag);
        }
        return sum;
    }

    /// <summary>
    /// The factor of some sites' covariances, in their order. The variables have variances of about 1.
    /// </summary>
    public StableFactor FactorOf(int[] sites, Processor processor)
    {
        void Fill(CholeskyFactor factor, double added) =>
            factor.Fill(processor, (row, column) =>
                Covariance(sites[row], sites[column]) + (row == column ? added : 0)
            );
        return new StableFactor(processor, sites.Length, Fill, Model.Pooled);
    }
}
