using Gpu.Geostat.Copulas;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Tests.Copulas;

public class LatentChainTests
{
    /// <summary>In a whole sweep, the flips that follow would hide a redraw that favored one arm.</summary>
    [Test]
    public void ARedrawAloneChoosesEachArmByItsMass()
    {
        const double M = 0.4;
        FieldModel model = Data.Model("exponential(range=5)", "poisson(mean=2)", "v(m=0.4, k=2)");
        var notes = new NoteList();
        var samples = new LatentSamples(model, new SampleSet(new PointSet([0], [0]), [1]), notes);
        var sampler = new LatentSampler(
            new NoisySites(model.Latent, samples.Sites, Error: 0),
            model.Copula,
            samples.Intervals,
            Processor.Default
        );

        var chain = new LatentChain(sampler, [sampler.Branches[0].Lower], new RandomStream(1));

        // With no other site, each redraw is independent of the last.
        double NextIsUpper()
        {
            chain.RedrawIntervals();
            return chain.Values[0] > M ? 1 : 0;
        }

        // A count of 1 has the ranks from e⁻² to 3 e⁻².
        Preimages near = model.Copula.PreimagesOf(Textbook.PhiInverse(Math.Exp(-2)));
        Preimages far = model.Copula.PreimagesOf(Textbook.PhiInverse(3 * Math.Exp(-2)));
        double upperMass = Textbook.Phi(far.Upper) - Textbook.Phi(near.Upper);
        Expect.Mean(Data.Many(4000, _ => NextIsUpper()), upperMass / (2 * Math.Exp(-2)));
    }
}
