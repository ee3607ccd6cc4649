using System.Text.RegularExpressions;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.Inference;

namespace Gpu.Geostat.Tests.Cli.Inputs;

/// <summary>Weights, holes, errors, non-detects and degrees, as the commands read them.</summary>
public class SampleInputTests : SurveyTest
{
    private static readonly double[] Logs = [.. Survey.Logs.Select(site => site.Value)];
    private static readonly double[] Weights = [.. Survey.Sites.Select(site => site.Depth)];

    [Test]
    public void OwnWeightsGoIntoDescriptionsAndMarginalsAndSurviveAFile()
    {
        Assert.That(
            Run($"geostat describe {Survey.Options} --sample-weights w")["declustered_mean"],
            Is.EqualTo(Weighted(Survey.Sites.Select(site => site.Value))).Within(1e-9)
        );

        FieldModel fitted = ModelSpec
            .Parse(Run($"geostat fit {Survey.Options} --marginal lognormal --sample-weights w").Output)
            .ToModel();
        double mu = Weighted(Logs);
        Assert.That(fitted.Marginal!.Parameters["mu"], Is.EqualTo(mu).Within(1e-5));
        Assert.That(
            fitted.Marginal.Parameters["sigma"],
            Is.EqualTo(Math.Sqrt(Weighted(Logs.Select(log => (log - mu) * (log - mu))))).Within(1e-5)
        );

        const string Predict = $"geostat predict {Survey.Options} --grid 3x2 --cell 20";
        Run($"geostat fit {Survey.Options} --marginal empirical --sample-weights w --out model.json");
        Assert.That(Read("model.json"), Does.Contain("\"format_version\": 2"));
        Assert.That(
            Run($"{Predict} --model model.json").Output,
            Is.EqualTo(Run($"{Predict} --marginal empirical --sample-weights w").Output)
        );
        Assert.That(
            Run($"{Predict} --model model.json --decluster nearest --quiet").Errors,
            Does.Contain("a saved model keeps its marginal")
        );
    }

    [Test]
    public void EachMethodOfDeclusteringHasItsOwnMean()
    {
        // Along a line, the nearest stretches are 0.5, 1, 4.5 and 4. Cells of 1e-3 hold one sample each.
        Write("line.csv", "x,v\n0,1\n1,2\n2,3\n10,10\n");
        double MeanBy(string method) =>
            Run($"geostat describe --data line.csv --value v --decluster {method}")["declustered_mean"];
        Assert.That(
            new[] { "nearest", "none", "cells --decluster-cell 1e-3" }.Select(MeanBy),
            Is.EqualTo(new[] { 5.6, 4, 4 }).Within(1e-12)
        );

        // Those weights have 1 / Σ w² = 2.67.
        Assert.That(
            Run("geostat describe --data line.csv --value v --decluster nearest").Errors,
            Does.Contain("the mean from 4 to 5.6. The 4 samples then count as 3 equal ones")
        );

        Write("bad.csv", "x,v,w\n0,1,1\n1,2,-2\n2,3,1\n");
        Refused(
            "geostat describe --data bad.csv --value v --sample-weights w",
            "column 'w'",
            "negative weight, such as -2 at (1)"
        );
        Refused(
            $"geostat fit {Survey.Options} --marginal normal --sample-weights w --decluster nearest",
            "Drop one of the two"
        );
    }

    [Test]
    public void TheVariogramOfScoresAndResidualsIsThatOfWhatAFitTakes()
    {
        double meanDepth = Weights.Average();
        double slope =
            Logs.Zip(Weights, (log, depth) => log * (depth - meanDepth)).Sum()
            / Weights.Sum(depth => Math.Pow(depth - meanDepth, 2));
        double[] residuals = [.. Logs.Zip(Weights, (log, depth) => log - Logs.Average() - slope * (depth - meanDepth))];
        double sd = Math.Sqrt(residuals.Average(residual => residual * residual));
        Site[] scores = [.. Survey.Sites.Zip(residuals, (site, residual) => site with { Value = residual / sd })];

        // The marginal and the slope come from a search, which settles three digits.
        CsvRow[] rows = Run(
            $"geostat variogram {Survey.Options} --marginal lognormal --trend w --lag 15 --cutoff 60"
        ).Rows;
        Assert.That(
            rows.Column("gamma"),
            Is.EqualTo(Survey.Classes(Survey.PairsOf(scores), 15, 60).Select(Survey.Semivariance)).Within(2e-3)
        );

        Write(
            "bowl.csv",
            Survey.TextOf([.. Survey.Sites.Select(site => site with { Value = site.Value + site.X * site.Y })])
        );
        Assert.That(
            Run("geostat variogram --data bowl.csv --value v --trend quadratic").Rows.Column("gamma"),
            Is.EqualTo(Run($"geostat variogram {Survey.Options} --trend quadratic").Rows.Column("gamma")).Within(1e-8)
        );
    }

    [Test]
    public void AColumnOfEqualErrorsIsThatOneError(
        [Values("predict --grid 3x2 --cell 20", "validate", "fit")] string command
    )
    {
        Write("errors.csv", Survey.TextOf([.. Survey.Sites.Select(site => site with { Depth = 4 })]));
        string Output(string error) =>
            Regex.Replace(
                Run($"geostat {command} --data errors.csv --value v --measurement-error {error}").Output,
                @"(\.\d{4})\d+",
                "$1"
            );
        Assert.That(Output("w"), Is.EqualTo(Output("4")));
    }

    [Test]
    public void HolesAreNamedByAnyTextAndLimitNeighborhoodsAndFolds()
    {
        Write(
            "holes.csv",
            "name,x,y,z,v\n007,0,0,0,1\n007,0,0,-1,2\n007,0,0,-2,4\n7,9,0,0,10\n7,9,0,-1,20\n7,9,0,-2,30\n"
        );
        Write("target.csv", "x,y,z\n1,0,0\n");
        const string Samples = "--data holes.csv --value v --hole name";
        Assert.That(
            Run($"geostat variogram {Samples}").Rows.Column("gamma"),
            Is.EqualTo(new[] { (1 + 4 + 100 + 100) / 8.0 })
        );

        // Under a pure nugget, kriging is the mean of the neighbors.
        Assert.That(
            Run($"geostat predict {Samples} --model nugget --per-hole 1 --points target.csv").Rows.Column("mean"),
            Is.EqualTo(new[] { 5.5 }).Within(1e-12)
        );
        Assert.That(
            Run($"geostat validate {Samples} --model nugget --predictions each.csv").Errors,
            Does.Contain("of which there are 2.")
        );
        Assert.That(
            Csv.Parse(Read("each.csv")).Column("mean"),
            Is.EqualTo(new[] { 20, 20, 20, 7 / 3.0, 7 / 3.0, 7 / 3.0 }).Within(1e-12)
        );
    }

    [Test]
    public void NonDetectsAreReadInAnySpellingAndStayLimits()
    {
        string[] cells =
        [
            "<20",
            "< 20,0",
            "≤20",
            ">=45",
            .. Survey.Sites[4..].Select(site => Invariant($"{site.Value}").Replace('.', ',')),
        ];
        Write("limits.csv", string.Join('\n', ["x;y;v", .. cells.Select((cell, i) => $"{7 * i % 40};{i};{cell}")]));
        const string Samples = "--data limits.csv --value v";
        Outcome described = Run($"geostat describe {Samples}");
        Assert.That((described["count"], described["below_limit"], described["above_limit"]), Is.EqualTo((40, 3, 1)));
        Assert.That(described.Errors, Does.Contain("3 are below a limit, and 1 above one"));

        Run(
            $"geostat validate {Samples} --marginal lognormal --model 'exponential(range=9)' --folds 4 --predictions each.csv"
        );
        Assert.That(
            Csv.Parse(Read("each.csv")).Take(4).Select(row => row["observed"]),
            Is.EqualTo(new[] { "<20", "<20", "<20", ">45" })
        );
        Refused($"geostat predict {Samples} --cell 9", "4 of 40 samples are non-detects", "Add --marginal lognormal");
        Refused($"geostat sample --data limits.csv --columns x,v", "'<20' is not a number but a limit");
    }

    /// <summary>Surveys of 20 km at 51° north, of 400 km at 60°, and of 300 km across the date line.</summary>
    [TestCase(32631, 500_000, 5_700_000, 200)]
    [TestCase(32631, 300_000, 6_600_000, 4000)]
    [TestCase(32760, 650_000, 8_000_000, 3000)]
    public void DegreesAgreeWithTheirProjectedCoordinatesAndComeBackAsTheyWere(
        int system,
        double east,
        double north,
        double scale
    )
    {
        Needs.Program("gdaltransform");
        Site[] metres =
        [
            .. Survey
                .Draw(60, seed: 2)
                .Select(site => site with { X = east + scale * site.X, Y = north + scale * site.Y }),
        ];
        Write("metres.txt", string.Join('\n', metres.Select(site => Invariant($"{site.X} {site.Y}"))) + "\n");
        string[] lines = Run($"gdaltransform -s_srs EPSG:{system} -t_srs EPSG:4326 -output_xy < metres.txt")
            .Output.Trim()
            .Split('\n');
        Site[] degrees =
        [
            .. metres.Zip(lines, (site, line) =>
                site with
                {
                    X = Csv.Number(line.Split(' ')[0]),
                    Y = Csv.Number(line.Split(' ')[1]),
                }
            ),
        ];

        Outcome Predict(Site[] sites, string header)
        {
            Write("known.csv", Survey.TextOf(sites[..40]).Replace("x,y", header, StringComparison.Ordinal));
            Write("targets.csv", Survey.TextOf(sites[40..]).Replace("x,y", header, StringComparison.Ordinal));
            return Run(
                Invariant(
                    $"geostat predict --data known.csv --value v --model 'exponential(sill=200, range={45 * scale})' --points targets.csv"
                )
            );
        }

        CsvRow[] projected = Predict(metres, "x,y").Rows;
        Outcome outcome = Predict(degrees, "lon,lat");
        Assert.That(
            outcome.Errors,
            Does.Match("distortion of lengths is at most 0.[0-9]+ %").And.Not.Contain("warning")
        );
        Assert.That(outcome.Rows.Column("x"), Is.EqualTo(degrees[40..].Select(site => site.X)));
        Assert.That(outcome.Rows.Column("mean"), Is.EqualTo(projected.Column("mean")).Within(2).Percent);
        Assert.That(outcome.Rows.Column("variance"), Is.EqualTo(projected.Column("variance")).Within(2).Percent);
    }

    /// <summary>A degree of the equator is 111,195 m on the sphere.</summary>
    [Test]
    public void OnTheSphereAnyColumnsAreDegreesAndResultsAreLabelledSo()
    {
        Write("ring.csv", "x,y,v\n179.5,0,1\n-179.5,0,3\n0,0,4\n");
        Assert.That(
            Run("geostat variogram --data ring.csv --value v --sphere").Rows.Column("distance"),
            Is.EqualTo(new[] { 111_195 }).Within(2)
        );

        Run(
            "geostat simulate --model 'exponential(range=3e5)' --sphere --grid 40x30 --cell 0.5 --origin 170,50 --realizations 20 --out globe.npy"
        );
        Assert.That(Read("globe.npy.run.json"), Does.Contain("EPSG:4326"));
        CsvRow shortest = Run("geostat variogram --data globe.npy --lag 40000").Rows[0];

        // Twenty fields of some thirty ranges each give the semivariance of neighbors to 1 %.
        Assert.That(
            shortest.Number("gamma"),
            Is.EqualTo(1 - Math.Exp(-shortest.Number("distance") / 1e5)).Within(5).Percent
        );
    }

    [Test]
    public void ACellThatCannotBeDegreesIsMetres()
    {
        Write("lonlat.csv", "lon,lat,v\n5.7,60,3\n5.8,60.01,4\n5.9,59.99,8\n");
        Outcome outcome = Run(
            "geostat predict --data lonlat.csv --value v --model 'exponential(range=5000)' --cell 1112"
        );
        Assert.That(outcome.Errors, Does.Contain("taken as metres: 0.02° by 0.01°"));
        Assert.That(outcome.Rows.Column("x")[..2], Is.EqualTo(new[] { 5.7, 5.72 }).Within(1e-4));
    }

    private static double Weighted(IEnumerable<double> values) =>
        values.Zip(Weights, (value, weight) => value * weight).Sum() / Weights.Sum();
}
