using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.Prediction;
using static Gpu.Geostat.Perf.Report;

namespace Gpu.Geostat.Perf;

/// <summary>How well fitted models of several variables and of classes predict withheld values, beside gstat.</summary>
internal static class JointQualityStudy
{
    private const string MeuseTwo = "../shared/data/meuse-two.csv";
    private const double Side = 1000;
    private const int Maps = 5;
    private const int Withheld = 1500;

    /// <summary>The class at a place.</summary>
    private delegate string Geology(double x, double y);

    /// <summary>Needs the reference data beside the repository, and is left out without them.</summary>
    public static IEnumerable<string> Run()
    {
        if (!File.Exists(MeuseTwo))
            yield break;

        yield return Header("Case", "Score", "Ours", "gstat", "Ratio");
        yield return Meuse();
        foreach (int samples in new[] { 100, 400 })
        {
            yield return Classes("Four classes in Voronoi cells", Mosaic, samples);
            yield return Classes("Winding channels with levees", Channels, samples);
            yield return Classes("Discs of two classes in a third", Discs, samples);
        }
    }

    private static string Meuse()
    {
        File.Copy(MeuseTwo, Path.Combine(Shell.Folder, "samples.csv"), overwrite: true);
        var table = Table.Read(MeuseTwo);
        JointSamples samples = table.Variables(["logzinc_sparse", "logcopper"]);
        SampleSet all = table.Samples("logzinc");
        int[] withheld = [.. Enumerable.Range(0, all.Count).Where(sample => sample % 3 != 0)];
        double RmseOf(IReadOnlyList<Predictive> predicted) =>
            Math.Sqrt(withheld.Average(sample => Math.Pow(predicted[sample].Mean - all.Values[sample], 2)));

        double together = RmseOf(new JointPredictor(JointFit.Fit(samples).Model, samples).Predict(all.Points)[0]);
        double alone = RmseOf(new Predictor(ModelFit.Fit(samples[0]).Model, samples[0]).Predict(all.Points));
        double theirs = Shell.Peer("joint_peer.R", "cokriging");
        return Row(
            $"Meuse, a third of log zinc with all of log copper; {alone:F3} without the copper",
            "RMSE",
            $"{together:F3}",
            $"{theirs:F3}",
            $"{together / theirs:F2}"
        );
    }

    private static string Classes(string title, Func<Random, Geology> make, int count)
    {
        var ours = new double[Maps];
        var theirs = new double[Maps];
        for (int map = 0; map < Maps; map++)
        {
            var random = new Random(map);
            Geology geology = make(random);
            ClassSamples samples = Saved("samples.csv", geology, count, random);
            ClassSamples withheld = Saved("withheld.csv", geology, Withheld, random);
            var predictor = new FaciesPredictor(FaciesFit.Fit(samples).Model, samples);
            ours[map] = FaciesValidation.Against(predictor, withheld).Scores.ToDictionary()["brier"];
            theirs[map] = Shell.Peer("joint_peer.R", "indicators");
        }

        double[] ratios = [.. ours.Zip(theirs, (own, other) => own / other)];
        return Row(
            $"{title}, {count} samples",
            "Brier",
            $"{ours.Average():F3}",
            $"{theirs.Average():F3}",
            $"{ratios.Average():F2} ({ratios.Min():F2} to {ratios.Max():F2})"
        );
    }

    private static ClassSamples Saved(string file, Geology geology, int count, Random random)
    {
        (double X, double Y)[] places = Places(count, random);
        string[] classes = Array.ConvertAll(places, place => geology(place.X, place.Y));
        File.WriteAllLines(
            Path.Combine(Shell.Folder, file),
            ["x,y,rock", .. places.Zip(classes, (place, name) => $"{place.X},{place.Y},{name}")]
        );
        return new ClassSamples(
            new PointSet([.. places.Select(place => place.X)], [.. places.Select(place => place.Y)]),
            classes
        );
    }

    private static (double X, double Y)[] Places(int count, Random random) =>
        [.. Enumerable.Range(0, count).Select(_ => (Side * random.NextDouble(), Side * random.NextDouble()))];

    private static Geology Mosaic(Random random)
    {
        (double X, double Y)[] centers = Places(100, random);
        string[] classes = random.GetItems<string>(
            ["clay", "clay", "clay", "sand", "sand", "silt", "gravel"],
            centers.Length
        );
        return (x, y) =>
            classes[centers.Index().MinBy(center => double.Hypot(center.Item.X - x, center.Item.Y - y)).Index];
    }

    private static Geology Channels(Random random)
    {
        const double Swing = 45;
        const double Bend = 70;
        (double X, double Y)[] starts = Places(5, random);
        return (x, y) =>
            starts.Min(start => Math.Abs(y - start.Y - Swing * Math.Sin((x - start.X) / Bend))) switch
            {
                < 22 => "channel",
                < 48 => "levee",
                _ => "plain",
            };
    }

    private static Geology Discs(Random random)
    {
        const double Radius = 70;
        (double X, double Y)[] centers = Places(50, random);
        return (x, y) =>
            Array.FindIndex(centers, center => double.Hypot(center.X - x, center.Y - y) < Radius) switch
            {
                < 0 => "shale",
                int disc when disc % 2 == 0 => "sand",
                _ => "lime",
            };
    }
}
