using Gpu.Geostat.Copulas;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Tests.Copulas;

public class BranchSearchTests
{
    /// <summary>
    /// The true Gaussian values are one more draw from their distribution given the ranks. Draws thus lie as far from
    /// them as from each other, and a region on the wrong branch would add hundreds to an energy.
    /// </summary>
    [TestCase("nugget(sill=0.0001) + gaussian(sill=0.9999, scale=15)", 300, "v(m=0.5)")]
    [TestCase("nugget(sill=0.0001) + gaussian(sill=0.9999, scale=15)", 600, "v(m=0, k=2)")]
    [TestCase("nugget(sill=0.0001) + gaussian(sill=0.9999, scale=8)", 2000, "v(m=0.5, flip=1)")]
    [TestCase("matern(scale=10, nu=2.5)", 600, "v(m=1, k=0.5, alpha=2)")]
    public void DrawsAreAsLikelyAsTheTruth(string covariance, int count, string copula)
    {
        FieldModel model = Data.Model(covariance, "uniform", copula);
        SampleSet gaussian = Data.Observe(covariance, Data.Scattered(count, 100, seed: count));
        var ranks = new SampleSet(
            gaussian.Points,
            [.. gaussian.Values.Select(g => Textbook.Phi(model.Copula.Score(g)))]
        );
        RandomField field = new RandomField(model).ConditionOn(ranks);
        LatentSystem system = field.Data!;

        var sampler = new LatentSampler(
            new NoisySites(model.Latent, system.Sites, Error: 0),
            model.Copula,
            system.Samples.Intervals,
            Processor.Default
        );
        double truth = sampler.EnergyOf([
            .. gaussian.Values.Zip(system.Sites.OfSample).OrderBy(at => at.Second).Select(at => at.First),
        ]);
        double[] energies = Data.Many(30, realization => sampler.EnergyOf(system.Draw(seed: 1, realization)));

        // A few dozen sites on the corner are truly in doubt, each with an energy of ½ χ², whose variance is ½.
        Assert.That(energies, Is.All.EqualTo(truth).Within(Expect.StandardErrors * Math.Sqrt(2 * 0.5 * 24)));
        Assert.That(field.TypedNotes.Where(note => note.Severity == NoteSeverity.Warning), Is.Empty);
    }

    [Test]
    public void ChainsThatDisagreeAreWarnedOf()
    {
        SampleSet rough = Data.Observe(
            Data.Model("exponential(scale=15)", "uniform", "v(m=0.5)"),
            Data.Scattered(300, 100)
        );
        FieldModel tooSmooth = Data.Model(
            "nugget(sill=0.0001) + gaussian(sill=0.9999, scale=15)",
            "uniform",
            "v(m=0.5)"
        );
        Assert.That(
            new RandomField(tooSmooth).ConditionOn(rough).Notes,
            Has.One.StartsWith("Warning: independent chains disagree")
        );
    }

    /// <summary>With room for every hypothesis a beam is exact, and with less it errs by the order of 1 / width.</summary>
    [Test]
    public void ABeamAloneDrawsBranchesByTheirProbability([Values(64, 16)] int width)
    {
        const int Sites = 6;
        const int Draws = 3000;
        FieldModel model = Data.Model("exponential(range=20)", "uniform", "v(m=0.4, k=2, alpha=1.5)");
        var samples = new LatentSamples(model, Data.Observe(model, Data.Scattered(Sites, 10), seed: 3), new NoteList());
        var sites = new NoisySites(model.Latent, samples.Sites, Error: 0);
        var sampler = new LatentSampler(sites, model.Copula, samples.Intervals, Processor.Default);
        double[] StateOf(int bits) =>
            [.. sampler.Branches.Select((twins, site) => (bits >> site & 1) == 1 ? twins.Upper : twins.Lower)];
        double[][] states = Data.Many(1 << Sites, StateOf);
        double[] weights = Array.ConvertAll(states, state => Math.Exp(-sampler.EnergyOf(state)));

        var density = new Innovations(
            sites,
            Processor.Default,
            SurestFirst.Order(sites, sampler.Branches, first: 2, Processor.Default)
        );
        var random = new RandomStream(1);
        double[][] draws = Data.Many(Draws, _ => BranchBeam.Draw(density, sampler.Branches, width, random));
        for (int site = 0; site < Sites; site++)
        {
            double exact = weights.Where((_, state) => states[state][site] > 0.4).Sum() / weights.Sum();
            Assert.That(
                draws.Share(values => values[site] > 0.4),
                Is.EqualTo(exact).Within(Expect.BinomialTolerance(exact, Draws))
            );
        }
    }
}
