using System.Text.RegularExpressions;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Results;
using Gpu.Geostat.Kernels.Contracts;
using MathNet.Numerics.Statistics;
using Correlation = MathNet.Numerics.Statistics.Correlation;

namespace Gpu.Geostat.Tests.Fields;

/// <summary>Waves that are drawn from one model, and weighted to another.</summary>
[Parallelizable]
public class ProposalTests
{
    private const string Exponential = "exponential(range=50)";

    /// <summary>Given its waves, a field has the variogram Σ amplitude² sin²(π frequency · lag).</summary>
    [TestCase("spherical(sill=3, range=54)", Exponential, 2)]
    [TestCase(
        "spherical(range=80, azimuth=30, minor_ratio=0.4)",
        "exponential(range=50, azimuth=100, minor_ratio=0.7)",
        2
    )]
    [TestCase("gaussian(range=40, azimuth=20, dip=30, minor_ratio=0.6, vertical_ratio=0.3)", Exponential, 3)]
    [TestCase("matern(range=30, nu=0.3)", "spherical(range=50)", 1)]
    [TestCase("telis(range=40)", Exponential, 1)]
    [TestCase(
        "spherical(sill=0.3, range=8) + exponential(sill=2, range=90)",
        "exponential(range=10) + exponential(range=100)",
        2
    )]
    public void TheVariogramIsTheModels(string text, string proposal, int dimension)
    {
        RandomField field = FieldOf(text, proposal, waves: 4096);
        Wave[][] runs = Data.Many(12, run => field.Sources.Spectral(dimension).WavesOf(run).ToArray());
        CovarianceModel model = field.Model.Covariance;
        foreach (double lag in new[] { 1, 6, 25, 200 })
        {
            double x = 0.8 * lag;
            double y = dimension > 1 ? -0.6 * lag : 0;
            double z = dimension > 2 ? 0.3 * lag : 0;
            double Gamma(Wave[] waves) =>
                waves.Sum(wave => Math.Pow(wave.Amplitude * double.SinPi(wave.X * x + wave.Y * y + wave.Z * z), 2));

            // A spectrum's table errs by about a ten-thousandth of the sill.
            Expect.Mean(
                runs.Select(Gamma),
                model.Sill - model.Covariance(x, y, z),
                $"lag {lag}",
                bias: 3e-4 * model.Sill
            );
        }
        Assert.That(field.TypedNotes, Is.Empty);
    }

    [Test]
    public void NeighboringModelsGiveKindredFieldsAnywhere([Values(0, 6e6)] double origin)
    {
        var grid = new Grid([256, 256], [2], [origin / 12, origin]);
        double Kinship(string? proposal)
        {
            IEnumerable<double> ValuesOf(string model) =>
                FieldOf(model, proposal).Evaluate(0, grid).Select(value => (double)value);
            return Correlation.Pearson(ValuesOf("spherical(range=50)"), ValuesOf("spherical(range=54)"));
        }

        Assert.That(Kinship(Exponential), Is.GreaterThan(0.97));
        Assert.That(Kinship(proposal: null), Is.LessThan(0.8));
    }

    [Test]
    public void AModelThatIsItsOwnProposalGivesItsOwnField()
    {
        var grid = new Grid(64, 64);
        Expect.SameField(
            FieldOf(Exponential, Exponential).Evaluate(0, grid),
            FieldOf(Exponential, proposal: null).Evaluate(0, grid)
        );
    }

    [TestCase("spherical(range=5000)", Exponential, "effective waves of 16384")]
    [TestCase(Exponential, "gaussian(range=50)", "88 % of the sill")]
    public void AProposalThatIsFarFromTheModelGetsAWarning(string model, string proposal, string phrase)
    {
        RandomField field = FieldOf(model, proposal);
        field.Evaluate(0, new Grid(8, 8));
        Expect.Warning(field.TypedNotes, phrase);
    }

    /// <summary>It is Kish's (Σ v)² / Σ v² of the waves' variances, from four realizations of its own.</summary>
    [Test]
    public void TheWarningCountsTheEffectiveWavesOfTheFields()
    {
        RandomField field = FieldOf("spherical(range=1500)", Exponential);
        field.Evaluate(0, new Grid(8, 8));
        double told = Csv.Number(Regex.Match(field.TypedNotes[0].Statement, @"leaves (\d+) effective").Groups[1].Value);
        double EffectiveWavesOf(int run)
        {
            Wave[] waves = field.Sources.Spectral(2).WavesOf(run).ToArray();
            double[] variances = Array.ConvertAll(waves, wave => Math.Pow(wave.Amplitude, 2));
            return Math.Pow(variances.Sum(), 2) / variances.Sum(variance => variance * variance);
        }

        // The count is rounded, and has the sampling error of those four.
        double[] counts = Data.Many(24, EffectiveWavesOf);
        double errorOfFour = counts.StandardDeviation() / Math.Sqrt(4);
        Expect.Mean(counts, told, bias: 0.5 + Expect.StandardErrors * errorOfFour);
    }

    [TestCase("wave(range=9)", Exponential, "one length")]
    [TestCase("linear(slope=1)", Exponential, "no sill")]
    [TestCase(Exponential, "linear(slope=1)", "no sill")]
    [TestCase(Exponential, "nugget", "no waves")]
    public void AModelWithNoSpectralDensityIsRefused(string model, string proposal, string phrase) =>
        Expect.Refused(() => FieldOf(model, proposal), phrase);

    [Test]
    public void TheProposalIdentifiesARun()
    {
        static string RecordOf(string? proposal) =>
            ResultLayout.OfRealizations(FieldOf(Exponential, proposal), new Grid(4, 4), new Ensemble(1)).Record[
                "proposal"
            ]
            ?? "none";

        Assert.That(
            new[] { RecordOf(null), RecordOf("spherical(range=9)") },
            Is.EqualTo(new[] { "none", "spherical(sill=1, range=9)" })
        );
    }

    private static RandomField FieldOf(string model, string? proposal, int waves = WaveSampling.DefaultWaves)
    {
        WaveSampling sampling = proposal is null
            ? WaveSampling.Stratified(waves)
            : WaveSampling.WeightedFrom(CovarianceModel.Parse(proposal), waves);
        return new RandomField(CovarianceModel.Parse(model), seed: 1, new SimulationOptions { Waves = sampling });
    }
}
