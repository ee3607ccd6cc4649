using Gpu.Geostat.Basics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Cpu;
using Gpu.Geostat.Kriging;

namespace Gpu.Geostat.Copulas;

/// <summary>
/// The Gaussian density of the sites as exp(−½ |Bg|²): row i of B is the standardized error of kriging site i from earlier
/// ones. It is exact for up to 200 sites; beyond, each row uses the 30 nearest earlier sites in a random order (Vecchia).
/// </summary>
internal sealed class Innovations
{
    private const int MostExact = 200, Neighbors = 30;

    public Innovations(KrigingSystem system, Processor processor)
    {
        var (model, cloud, n) = (system.Model, system.Sites.Cloud, system.Sites.Count);
        Tree = new KdTree(cloud, model.SearchMetric);
        Order = n <= MostExact ? Tree.SpatialOrder : Streams.Open(0, Purpose.Branches).Permutation(n);
        Rows = new (int[], double[])[n];
        CholeskyFactor FactorOf(int[] sites) => StableFactor.Of(processor.Serial, model, cloud.Select(sites), i => system.ErrorAt(sites[i]) + system.Added, null).Factor;
        static double[] RowOfInverse(CholeskyFactor factor, int row) => factor.BackSubstitute([.. Enumerable.Range(0, factor.Size).Select(i => i == row ? 1.0 : 0)])[..(row + 1)];
        if (n <= MostExact)
        {
            var factor = FactorOf(Order);
            processor.For(n, i => Rows[i] = (Order[..(i + 1)], RowOfInverse(factor, i)));
        }
        else
        {
            var turn = new int[n];
            for (int i = 0; i < n; i++)
                turn[Order[i]] = i;
            processor.For(n, i =>
            {
                var hits = new ulong[Math.Min(i, Neighbors)];
                Tree.Nearest(Tree.Points[Order[i]], hits, accept: site => turn[site] < i);
                int[] sites = [.. hits.Select(KdTree.IndexOf), Order[i]];
                Rows[i] = (sites, RowOfInverse(FactorOf(sites), hits.Length));
            });
        }

        // Columns of the precision matrix BᵀB; entries too small to change a probability are dropped.
        var rowsOf = Enumerable.Range(0, n).Select(_ => new List<(int Row, double Weight)>()).ToArray();
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < Rows[i].Sites.Length; j++)
                rowsOf[Rows[i].Sites[j]].Add((i, Rows[i].Weights[j]));
        }
        (Precision, Diagonal) = (new (int[], double[])[n], new double[n]);
        processor.For(n, site =>
        {
            Dictionary<int, double> column = [];
            foreach (var (row, weight) in rowsOf[site])
            {
                for (int j = 0; j < Rows[row].Sites.Length; j++)
                    column[Rows[row].Sites[j]] = column.GetValueOrDefault(Rows[row].Sites[j]) + weight * Rows[row].Weights[j];
            }
            var kept = column.Where(entry => Math.Abs(entry.Value) > 1e-5).ToArray();
            (Precision[site], Diagonal[site]) = (([.. kept.Select(e => e.Key)], [.. kept.Select(e => e.Value)]), column[site]);
        });
    }

    public KdTree Tree { get; }

    /// <summary>The site of each row.</summary>
    public int[] Order { get; }

    /// <summary>The rows of B; each ends with its own site.</summary>
    public (int[] Sites, double[] Weights)[] Rows { get; }

    public (int[] Sites, double[] Weights)[] Precision { get; }

    public double[] Diagonal { get; }
}
