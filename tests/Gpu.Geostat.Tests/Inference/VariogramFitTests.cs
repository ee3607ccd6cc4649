using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Tests.Inference;

public class VariogramFitTests
{
    [Test]
    public void TheFitToMeuseIsGstats()
    {
        var options = new FitOptions
        {
            Covariance = "nugget + spherical",
            Lags = new LagOptions { Width = 100, Cutoff = 1500 },
        };
        CovarianceModel model = ModelFit.Fit(Data.Meuse, options).Model.Covariance;
        Assert.That(model.Nugget, Is.EqualTo(0.0616).Within(1).Percent);
        Assert.That(model.Structures[1].Sill, Is.EqualTo(0.5898).Within(1).Percent);
        Assert.That(model.Structures[1].Range, Is.EqualTo(942.5).Within(1).Percent);
    }

    [Test]
    public void GivenParametersStayAndAnisotropyIsFound()
    {
        SampleSet samples = Data.Observe(
            "exponential(range=30, azimuth=60, minor_ratio=0.3)",
            Data.Scattered(6000, 400)
        );
        var lags = new LagOptions { Width = 3, Cutoff = 45 };
        var options = new FitOptions
        {
            Covariance = "nugget(sill=0.01) + exponential",
            Anisotropic = true,
            Lags = lags,
        };
        CovarianceModel model = ModelFit.Fit(samples, options).Model.Covariance;

        Assert.That(model.Nugget, Is.EqualTo(0.01));
        Assert.That(
            model.Structures[1].Anisotropy.Azimuth,
            Is.EqualTo(60).Within(11.25),
            "within one directional class"
        );
        Assert.That(model.Structures[1].Anisotropy.MinorRatio, Is.InRange(0.2, 0.4));
    }

    [Test]
    public void WithNoStructuresGivenASmoothFieldGetsASmoothModel()
    {
        const string Truth = "gaussian(range=20)";
        SampleSet samples = Data.Observe(Truth, Data.Scattered(4000, 400));
        CovarianceModel model = ModelFit
            .Fit(
                samples,
                new FitOptions
                {
                    Lags = new LagOptions { Width = 2, Cutoff = 40 },
                }
            )
            .Model.Covariance;

        // A spherical or an exponential model of this range has 0.2 or more here, and the truth 0.065.
        Assert.That(model.Variogram(3), Is.EqualTo(CovarianceModel.Parse(Truth).Variogram(3)).Within(0.03));
    }

    [Test]
    public void ALinearTrendIsRemovedBeforeTheFit()
    {
        SampleSet level = Data.Observe("exponential(range=20)", Data.Scattered(300, 100));
        var tilted = new SampleSet(
            level.Points,
            [.. level.Values.Zip(level.Points.Axis(0), (value, x) => value + 0.5 * x)]
        );
        var options = new FitOptions { Covariance = "exponential", Trend = Trend.Linear };
        double Sill(SampleSet samples) => ModelFit.Fit(samples, options).Model.Covariance.Sill;
        Assert.That(Sill(tilted), Is.EqualTo(Sill(level)).Within(1e-2).Percent);
    }

    [Test]
    public void AVariogramWithNoSillIsReported()
    {
        PointSet points = Data.Scattered(200, 100);
        var fit = ModelFit.Fit(new SampleSet(points, points.Axis(0)), new FitOptions { Covariance = "spherical" });
        Assert.That(fit.Notes, Has.Some.StartsWith("Warning: ").And.Some.Contain("did not converge"));
        Assert.That(fit.TypedNotes.Select(note => note.Kind), Does.Contain(NoteKind.Convergence));
    }

    [Test]
    public void GivingASillItsFittedValueLeavesTheOthersAsTheyWere()
    {
        static CovarianceModel Fit(string covariance) =>
            ModelFit.Fit(Data.Meuse, new FitOptions { Covariance = covariance }).Model.Covariance;

        CovarianceModel free = Fit("nugget + spherical(range=900)");
        CovarianceModel pinned = Fit(Invariant($"nugget(sill={free.Nugget}) + spherical(range=900)"));
        Assert.That(pinned.Sill, Is.EqualTo(free.Sill).Within(1e-5), "each sill is rounded to six digits");
    }

    /// <summary>Half of the thickness is the longest vertical lag, and the others keep the cutoff that was given.</summary>
    [Test]
    public void InAThinVolumeTheVerticalHasLagsOfItsOwnAndItsRangeIsFound()
    {
        const double Thickness = 12;
        PointSet cube = Data.Scattered(3000, 150, seed: 1, dimension: 3);
        var slab = new PointSet([cube.Axis(0), cube.Axis(1), [.. cube.Axis(2).Select(z => z * Thickness / 150)]]);
        var options = new FitOptions
        {
            Covariance = "spherical(sill=1, range=40, azimuth=0, minor_ratio=1)",
            Anisotropic = true,
            Lags = new LagOptions { Width = 1, Cutoff = 30 },
        };
        ModelFit[] fits = Data.Many(6, seed =>
            ModelFit.Fit(Data.Observe("spherical(range=40, vertical_ratio=0.1)", slab, seed), options)
        );

        double longestVertical = fits[0].Curves[^1].Lags[^1].Distance;
        Assert.That(longestVertical, Is.InRange(Thickness / 2 * 14 / 15, Thickness / 2), "in the last of 15 classes");
        Expect.Mean(fits.Select(fit => fit.Model.Covariance.Structures[0].Anisotropy.VerticalRatio), 0.1);
    }

    /// <summary>The usual cutoff is a third of the diagonal, 471, whose first class would hide a range of 30.</summary>
    [Test]
    public void LagsAreNarrowedUntilAShortRangeShows()
    {
        PointSet points = Data.Scattered(3000, 1000);
        var fit = ModelFit.Fit(
            Data.Observe("spherical(range=30)", points),
            new FitOptions { Covariance = "spherical" }
        );
        double cutoff = points.Diameter / 3 / 4;
        Assert.That(fit.Curves[0].Lags[^1].Distance, Is.InRange(cutoff * 14 / 15, cutoff), "in the last of 15 classes");
    }

    /// <summary>With 1.1² times as many samples, a circle holds the same number if it is 1.1 times as narrow.</summary>
    [Test]
    public void BeyondThirtyThousandSamplesTheCutoffShrinksToHoldNoMoreOfThem()
    {
        PointSet points = Data.Scattered(36_300, 1000);
        var samples = new SampleSet(points, [.. points.Axis(0).Select(x => Math.Sin(x / 100))]);
        var fit = ModelFit.Fit(samples, new FitOptions { Covariance = "gaussian" });
        double cutoff = points.Diameter / 3 / 1.1;
        Assert.That(fit.Curves[0].Lags[^1].Distance, Is.InRange(cutoff * 14 / 15, cutoff), "in the last of 15 classes");
    }
}
