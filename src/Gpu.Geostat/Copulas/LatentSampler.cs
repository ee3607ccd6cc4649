using Gpu.Geostat.Basics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Cpu;
using Gpu.Geostat.Kriging;

namespace Gpu.Geostat.Copulas;

/// <summary>
/// Draws the Gaussian values behind the samples. Branches have probability ∝ exp(−½ gᵀC⁻¹g) · Π Jacobians, an Ising model.
/// A particle filter finds a start among its deep modes; a <see cref="LatentChain"/> then mixes it.
/// </summary>
internal sealed class LatentSampler
{
    private const int Sweeps = 60, BondsPerSite = 4;

    /// <summary>Multiplications that the particle filter may spend.</summary>
    private const int FilterWork = 400_000;

    public LatentSampler(KrigingSystem system, Copula copula, (double Low, double High)[] scores, Processor processor)
    {
        (Transform, Density) = (copula.Transform, new Innovations(system, processor));
        Pieces = Array.ConvertAll(scores, s => s.Low == s.High ? null : copula.Pieces(s.Low, s.High));
        Branches = new Preimages[scores.Length];
        processor.For(scores.Length, i => Branches[i] = copula.PreimagesOf(Gauss.Within(scores[i].Low, scores[i].High, 0.5)));

        var (cloud, hits) = (system.Sites.Cloud, new ulong[Math.Min(scores.Length, BondsPerSite + 1)]);
        HashSet<(int A, int B)> pairs = [];
        for (int a = 0; Transform is not null && a < scores.Length; a++)
            pairs.UnionWith(hits.Take(Density.Tree.Nearest(Density.Tree.Points[a], hits)).Select(KdTree.IndexOf).Where(b => b != a).Select(b => (Math.Min(a, b), Math.Max(a, b))));
        Bonds = [.. pairs.Select(p =>
        {
            double rho = Math.Clamp(system.Model.Covariance(cloud.X[p.A] - cloud.X[p.B], cloud.Y[p.A] - cloud.Y[p.B], cloud.Z[p.A] - cloud.Z[p.B]), 0, 1 - 1e-9);
            return (p.A, p.B, rho / (1 - rho * rho) * (Branches[p.A].Upper - Branches[p.A].Lower) * (Branches[p.B].Upper - Branches[p.B].Lower) / 4);
        })];
    }

    public VTransform? Transform { get; }

    public Innovations Density { get; }

    public Preimages[] Branches { get; }

    /// <summary>The intervals of Gaussian values that a site allows, or null if its rank is known exactly.</summary>
    public (double Low, double High)[]?[] Pieces { get; }

    /// <summary>Neighboring sites, and the Ising coupling that each pair would have on its own.</summary>
    public (int A, int B, double Coupling)[] Bonds { get; }

    public double[] Draw(RandomStream random)
    {
        var chain = new LatentChain(this, Transform is null ? Array.ConvertAll(Branches, b => b.Lower) : Filter(random), random);
        bool intervals = Pieces.Any(p => p is not null);
        for (int sweep = 0; sweep < (intervals ? 3 * Sweeps : Sweeps); sweep++)
        {
            if (intervals)
                chain.RedrawIntervals();
            // Bond strengths from none to full give clusters of every size.
            if (Transform is not null)
                chain.FlipClusters((sweep % 4) switch { 0 => 1, 1 => 0.25, 2 => 0.04, _ => 0 });
        }
        return chain.Values;
    }

    /// <summary>Adds the sites one by one. Each particle splits into both branches, and systematic resampling keeps their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Filter(RandomStream random)
    {
        int n = Branches.Length, particles = n > 1000 ? 1 : Math.Clamp(FilterWork / Density.Rows.Sum(row => row.Sites.Length + 20), 1, 1024);
        double[] values = new double[n * particles], copy = particles > 1 ? new double[n * particles] : values, weights = new double[2 * particles];
        for (int i = 0; i < n; i++)
        {
            var ((sites, row), site) = (Density.Rows[i], Density.Order[i]);
            Preimages branches = Branches[site];
            double best = double.NegativeInfinity, total = 0;
            for (int p = 0; p < particles; p++)
            {
                double known = 0;
                for (int j = 0; j < sites.Length - 1; j++)
                    known += row[j] * values[p * n + sites[j]];
                double lower = known + row[^1] * branches.Lower, upper = known + row[^1] * branches.Upper;
                (weights[2 * p], weights[2 * p + 1]) = (-0.5 * lower * lower, -0.5 * upper * upper + branches.LogJacobian);
                best = Math.Max(best, Math.Max(weights[2 * p], weights[2 * p + 1]));
            }
            for (int c = 0; c < weights.Length; c++)
                weights[c] = total += Math.Exp(weights[c] - best);

            double offset = random.NextDouble();
            for (int p = 0, child = 0; p < particles; p++)
            {
                while (child < weights.Length - 1 && weights[child] < (p + offset) * total / particles)
                    child++;
                if (particles > 1)
                    Array.Copy(values, child / 2 * n, copy, p * n, n);
                copy[p * n + site] = child % 2 == 0 ? branches.Lower : branches.Upper;
            }
            (values, copy) = (copy, values);
        }
        return values.AsSpan(random.Next(particles) * n, n).ToArray();
    }
}
