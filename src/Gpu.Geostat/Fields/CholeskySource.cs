using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Fields;

/// <summary>
/// Exact realizations Lz, from the factor L of the covariance matrix of all sites and targets, and independent normal
/// z.
/// </summary>
internal sealed class CholeskySource : IUnconditionalSource
{
    private readonly DistinctNodes _nodes;
    private readonly CholeskyFactor _factor;
    private readonly long _seed;

    public CholeskySource(
        CovarianceModel model,
        long seed,
        LatentSystem? data,
        Locations targets,
        Processor processor,
        NoteList notes
    )
    {
        StableFactor.RequireMemory(
            targets.Count + (data?.Sites.Count ?? 0),
            "Use the spectral method, which has no such limit."
        );
        model.RequireValidIn(targets.Dimension);
        _seed = seed;
        _nodes = new DistinctNodes(data?.Sites, targets, model.Positions);

        // Nearly exact kriging would amplify the noise that an unconditional draw can bear.
        int lowestPower = data is { AmplifiesNoise: true } ? StableFactor.RoundingPower : StableFactor.ContractPower;
        var stable = new StableFactor(processor, model, _nodes.Points, error: _ => 0, lowestPower);
        if (stable.Added > 0)
        {
            notes.Inform(
                NoteKind.Stabilization,
                $"The covariance matrix is nearly singular, as with a smooth model and close points: "
                    + $"added {stable.Added:G3} ({stable.Added / model.Sill:0e0} of the sill) to its diagonal. "
                    + $"A nugget in the model avoids this."
            );
        }

        _factor = stable.Factor;
    }

    public FieldTerms Terms(Processor processor, Tile tile, int[] realizations) =>
        _nodes.Terms(processor, tile, realizations, Realize);

    public double[] AtSites(Processor processor, int realization, bool float32Suffices) =>
        Realize(realization)[.._nodes.SiteCount];

    private double[] Realize(int realization)
    {
        RandomStream random = Streams.Open(_seed, Purpose.Cholesky, realization);
        return _factor.Color(random.Normals(_factor.Size));
    }
}
