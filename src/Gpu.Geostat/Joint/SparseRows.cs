using Gpu.Geostat.Cokriging;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Joint;

/// <summary>
/// The Gaussian density of some sites as exp(−½ |Bg|²), after Vecchia (1988). Row i of B is the standardized error of
/// cokriging free site i from the nearest earlier ones. The fixed sites come first, and need no rows.
/// </summary>
internal sealed class SparseRows
{
    private const int Neighbors = 30;

    /// <summary>Rows per work item.</summary>
    private const int RowsPerWorkItem = 32;

    /// <param name="sites">The sites of all variables.</param>
    /// <param name="fixedSites">Those whose values are known.</param>
    /// <param name="freeSites">Those to draw. They are shuffled, so that early ones lie far apart.</param>
    /// <param name="processor">The threads.</param>
    public SparseRows(CoupledSites sites, int[] fixedSites, int[] freeSites, Processor processor)
    {
        Sites =
        [
            .. fixedSites,
            .. freeSites.Pick(Streams.Open(seed: 0, Purpose.Intervals).Permutation(freeSites.Length)),
        ];
        FirstFree = fixedSites.Length;

        CovarianceModel searched = sites.Model.Direct(sites.VariableOf[freeSites[0]]);
        var tree = new KdTree(sites.Cloud.Select(Sites), searched.SearchMetric);
        SiteWeights RowOf(int free)
        {
            int own = FirstFree + free;
            int[] earlier = tree.NearestIndices(tree.Points[own], Math.Min(own, Neighbors), other => other < own);
            int[] members = [.. earlier, own];
            CholeskyFactor factor = sites.FactorOf(Sites.Pick(members), processor.Serial).Factor;
            return new SiteWeights(members, Innovations.RowOfInverse(factor, earlier.Length));
        }
        Rows = processor.Map(freeSites.Length, RowsPerWorkItem, RowOf);

        List<(int Row, double Weight)>[] columns = Arrays.From(Sites.Length, _ => new List<(int, double)>());
        for (int row = 0; row < Rows.Length; row++)
        {
            for (int j = 0; j < Rows[row].Sites.Length; j++)
                columns[Rows[row].Sites[j]].Add((row, Rows[row].Weights[j]));
        }
        Columns = Array.ConvertAll(columns, column => new SiteWeights(
            [.. column.Select(entry => entry.Row)],
            [.. column.Select(entry => entry.Weight)]
        ));
    }

    /// <summary>The sites in the order that the rows and columns number them in.</summary>
    public int[] Sites { get; }

    public int FirstFree { get; }

    /// <summary>One for each free site. It ends with that site's own weight.</summary>
    public SiteWeights[] Rows { get; }

    /// <summary>For each site, the rows that hold it, in ascending order, and its weight in each.</summary>
    public SiteWeights[] Columns { get; }
}
