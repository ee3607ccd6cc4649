using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Copulas;

/// <summary>
/// A particle filter over the samples' branches. It adds the sites one by one. Each particle splits into a child for
/// either branch, weighted by the density of its innovation, and systematic resampling keeps the number of particles.
/// </summary>
internal static class BranchFilter
{
    /// <summary>The multiplications that one draw may spend, and the cost of a row beside its dot product.</summary>
    private const int Budget = 400_000;
    private const int OverheadPerRow = 20;

    private const int MostParticles = 1024;

    /// <summary>
    /// Resampling copies whole particles, at a cost of sites² each. Beyond this many sites there is only one.
    /// </summary>
    private const int MostSitesToResample = 1000;

    /// <summary>The Gaussian value of each site in one particle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Draw(Innovations density, Preimages[] branches, RandomStream random)
    {
        int sites = branches.Length;
        int particles = ParticlesFor(density);

        // Particle p has its values from p · sites on. Its children are 2p, on the lower branch, and 2p + 1.
        var parents = new double[sites * particles];
        double[] survivors = particles > 1 ? new double[sites * particles] : parents;
        var weights = new double[2 * particles];
        for (int row = 0; row < sites; row++)
        {
            int site = density.Order[row];
            Preimages twins = branches[site];
            for (int particle = 0; particle < particles; particle++)
            {
                WeighChildren(
                    density.Rows[row],
                    twins,
                    parents.AsSpan(particle * sites, sites),
                    weights.AsSpan(2 * particle, 2)
                );
            }

            double total = LogWeights.ToRunningSums(weights);

            // Evenly spaced marks, with one random offset, pick the survivors from the running sums.
            double offset = random.NextDouble();
            int child = 0;
            for (int particle = 0; particle < particles; particle++)
            {
                double mark = (particle + offset) * total / particles;
                while (child < weights.Length - 1 && weights[child] < mark)
                    child++;
                if (particles > 1)
                    Array.Copy(parents, child / 2 * sites, survivors, particle * sites, sites);
                survivors[particle * sites + site] = child % 2 == 0 ? twins.Lower : twins.Upper;
            }
            (parents, survivors) = (survivors, parents);
        }
        return parents.AsSpan(random.Next(particles) * sites, sites).ToArray();
    }

    private static int ParticlesFor(Innovations density)
    {
        if (density.Rows.Length > MostSitesToResample)
            return 1;
        int costPerParticle = density.Rows.Sum(row => row.Sites.Length + OverheadPerRow);
        return Math.Clamp(Budget / costPerParticle, 1, MostParticles);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WeighChildren(
        SiteWeights row,
        Preimages twins,
        ReadOnlySpan<double> values,
        Span<double> logWeights
    )
    {
        double fromEarlier = 0;
        for (int j = 0; j < row.Sites.Length - 1; j++)
            fromEarlier += row.Weights[j] * values[row.Sites[j]];

        double lowerInnovation = fromEarlier + row.Weights[^1] * twins.Lower;
        double upperInnovation = fromEarlier + row.Weights[^1] * twins.Upper;
        logWeights[0] = -0.5 * lowerInnovation * lowerInnovation;
        logWeights[1] = -0.5 * upperInnovation * upperInnovation + twins.LogJacobian;
    }
}
