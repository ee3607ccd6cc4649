using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Copulas;

/// <summary>A sparse vector over the sites.</summary>
internal readonly record struct SiteWeights(int[] Sites, double[] Weights);

/// <summary>
/// The Gaussian density of the sites as exp(−½ |Bg|²): row i of B is the standardized error of kriging site i from
/// earlier ones. It is exact for few sites; beyond, each row uses the nearest earlier sites in a random order (Vecchia
/// 1988; Guinness 2018).
/// </summary>
internal sealed class Innovations
{
    /// <summary>A sweep over the exact, dense matrix costs sites², which stays small up to here.</summary>
    private const int MostExact = 200;
    private const int Neighbors = 30;

    /// <summary>
    /// Smaller entries of the precision matrix are too small to change a probability, and are dropped.
    /// </summary>
    private const double LeastPrecision = 1e-5;

    private readonly KrigingSystem _system;

    public Innovations(KrigingSystem system, Processor processor)
    {
        _system = system;
        int count = system.Sites.Count;
        Tree = new KdTree(system.Sites.Cloud, system.Model.SearchMetric);
        Order = count <= MostExact ? Tree.SpatialOrder : Streams.Open(seed: 0, Purpose.Branches).Permutation(count);
        Rows = new SiteWeights[count];
        if (count <= MostExact)
            FillExactRows(processor);
        else
            FillNeighborRows(processor);

        Precision = new SiteWeights[count];
        Diagonal = new double[count];
        FillPrecision(processor);
    }

    public KdTree Tree { get; }

    /// <summary>The site of each row.</summary>
    public int[] Order { get; }

    /// <summary>The rows of B; each ends with its own site.</summary>
    public SiteWeights[] Rows { get; }

    /// <summary>The columns of the precision matrix C⁻¹ = BᵀB, by site.</summary>
    public SiteWeights[] Precision { get; }

    /// <summary>That matrix's diagonal.</summary>
    public double[] Diagonal { get; }

    /// <summary>A row of L⁻¹, up to its diagonal.</summary>
    private static double[] RowOfInverse(CholeskyFactor factor, int row)
    {
        var unit = new double[factor.Size];
        unit[row] = 1;
        return factor.BackSubstitute(unit)[..(row + 1)];
    }

    private CholeskyFactor FactorOf(int[] sites, Processor processor)
    {
        PointCloud points = _system.Sites.Cloud.Select(sites);
        double Noise(int index) => _system.ErrorAt(sites[index]) + _system.Added;
        return StableFactor.Of(processor.Serial, _system.Model, points, Noise).Factor;
    }

    /// <summary>B = L⁻¹.</summary>
    private void FillExactRows(Processor processor)
    {
        CholeskyFactor factor = FactorOf(Order, processor);
        processor.For(Rows.Length, row => Rows[row] = new SiteWeights(Order[..(row + 1)], RowOfInverse(factor, row)));
    }

    private void FillNeighborRows(Processor processor)
    {
        var rowOfSite = new int[Order.Length];
        for (int row = 0; row < Order.Length; row++)
            rowOfSite[Order[row]] = row;

        void Fill(int row)
        {
            int own = Order[row];
            int[] earlier = Tree.NearestIndices(Tree.Points[own], Math.Min(row, Neighbors), site =>
                rowOfSite[site] < row
            );
            int[] sites = [.. earlier, own];
            Rows[row] = new SiteWeights(sites, RowOfInverse(FactorOf(sites, processor), earlier.Length));
        }

        processor.For(Rows.Length, Fill);
    }

    /// <summary>Column s of BᵀB is the sum of the rows that hold site s, each times its weight there.</summary>
    private void FillPrecision(Processor processor)
    {
        List<(SiteWeights Row, double Weight)>[] rowsOfSite = Arrays.From(Rows.Length, _ => new List<(
            SiteWeights,
            double
        )>());
        foreach (SiteWeights row in Rows)
        {
            for (int j = 0; j < row.Sites.Length; j++)
                rowsOfSite[row.Sites[j]].Add((row, row.Weights[j]));
        }

        void Fill(int site)
        {
            Dictionary<int, double> column = [];
            foreach ((SiteWeights row, double weight) in rowsOfSite[site])
            {
                for (int j = 0; j < row.Sites.Length; j++)
                    column[row.Sites[j]] = column.GetValueOrDefault(row.Sites[j]) + weight * row.Weights[j];
            }
            int[] kept = [.. column.Keys.Where(other => Math.Abs(column[other]) > LeastPrecision)];
            Precision[site] = new SiteWeights(kept, Array.ConvertAll(kept, other => column[other]));
            Diagonal[site] = column[site];
        }

        processor.For(Rows.Length, Fill);
    }
}
