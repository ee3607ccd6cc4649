using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Threading;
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

    /// <summary>Each takes a dense column to sum in.</summary>
    private const int WorkItems = 16;

    private readonly NoisySites _sites;

    /// <summary>The rows are in a given order of the sites, or by default in the one that is the most accurate.</summary>
    public Innovations(NoisySites sites, Processor processor, int[]? order = null)
    {
        _sites = sites;
        int count = sites.Sites.Count;
        bool isExact = count <= MostExact;
        Order = order ?? (isExact ? Tree.SpatialOrder : Streams.Open(seed: 0, Purpose.Branches).Permutation(count));
        Rows = new SiteWeights[count];
        if (isExact && order is null)
            FillExactRows(processor);
        else
            FillNeighborRows(processor);

        // Only the chain needs the precision matrix, and it takes the default order.
        Precision = new SiteWeights[count];
        Diagonal = new double[count];
        if (order is null)
            FillPrecision(processor);
    }

    public KdTree Tree => _sites.Tree;

    /// <summary>The site of each row.</summary>
    public int[] Order { get; }

    /// <summary>The rows of B; each ends with its own site.</summary>
    public SiteWeights[] Rows { get; }

    /// <summary>The columns of the precision matrix C⁻¹ = BᵀB, by site.</summary>
    public SiteWeights[] Precision { get; }

    /// <summary>That matrix's diagonal.</summary>
    public double[] Diagonal { get; }

    /// <summary>|Bg|².</summary>
    public double SumOfSquares(double[] values)
    {
        double sum = 0;
        foreach (SiteWeights row in Rows)
        {
            double innovation = 0;
            for (int j = 0; j < row.Sites.Length; j++)
                innovation += row.Weights[j] * values[row.Sites[j]];
            sum += innovation * innovation;
        }
        return sum;
    }

    /// <summary>A row of L⁻¹, up to its diagonal.</summary>
    public static double[] RowOfInverse(CholeskyFactor factor, int row)
    {
        var unit = new double[factor.Size];
        unit[row] = 1;
        return factor.BackSubstitute(unit)[..(row + 1)];
    }

    /// <summary>B = L⁻¹.</summary>
    private void FillExactRows(Processor processor)
    {
        CholeskyFactor factor = _sites.FactorOf(Order, processor);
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
            Rows[row] = new SiteWeights(sites, RowOfInverse(_sites.FactorOf(sites, processor), earlier.Length));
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

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Fill(int site, double[] column)
        {
            List<int> touched = [];
            foreach ((SiteWeights row, double weight) in rowsOfSite[site])
            {
                for (int j = 0; j < row.Sites.Length; j++)
                {
                    if (column[row.Sites[j]] == 0)
                        touched.Add(row.Sites[j]);
                    column[row.Sites[j]] += weight * row.Weights[j];
                }
            }
            int[] kept =
            [
                .. touched.Distinct().Where(other => Math.Abs(column[other]) > LeastPrecision || other == site),
            ];
            Precision[site] = new SiteWeights(kept, column.Pick(kept));
            Diagonal[site] = column[site];
            touched.ForEach(other => column[other] = 0);
        }

        void FillRun(int start, int count)
        {
            var column = new double[Rows.Length];
            for (int site = start; site < start + count; site++)
                Fill(site, column);
        }

        processor.ForBlocks(Rows.Length, Multiples.Groups(Rows.Length, WorkItems), FillRun);
    }
}
