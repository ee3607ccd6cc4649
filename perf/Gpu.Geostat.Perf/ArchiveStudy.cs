using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Numerics;
using static Gpu.Geostat.Perf.Report;

namespace Gpu.Geostat.Perf;

/// <summary>The command of the archive for Linux on x64: its start, its large jobs, and its reports.</summary>
internal static class ArchiveStudy
{
    private const int TurnsOfStart = 100;
    private const int TurnsOfJob = 9;
    private const int TurnsOfReport = 5;

    private const double MostRatioOfStart = 0.6;
    private const double MostSecondsOfReport = 10;

    /// <summary>The median of so few turns varies by this much between equal builds.</summary>
    private const double NoSlower = 1.05;

    private static readonly Lazy<string> Unpacked = new(() =>
    {
        string repository = Directory.GetCurrentDirectory();
        Shell.Run($"bash '{repository}/.ci/archives' linux-x64; dotnet build-server shutdown");
        Shell.Run(
            $"mkdir archive; tar -xzf '{repository}'/artifacts/archives/*.tar.gz --strip-components 1 -C archive"
        );
        return Path.Combine(Shell.Folder, "archive", "geostat");
    });

    private static string Meuse => $"--data '{Path.GetFullPath("examples/meuse.csv")}' --value zinc";

    public static IEnumerable<string> Run()
    {
        // All three are built before any is timed.
        string archive = Unpacked.Value;
        string ofSdk = Shell.Geostat;
        string released = ReleaseStudy.Geostat;

        yield return Header("Work", "Archive", "Against", "Ratio", "Target");
        string describe = $"describe {Meuse}";
        yield return InTurns("`describe` on Meuse", describe, TurnsOfStart, ("0.1.0", released), MostRatioOfStart);
        yield return InTurns("The same", describe, TurnsOfStart, ("The SDK's build", ofSdk), NoSlower);

        Cases.Saved(20_000, side: 1024);
        string onSamples = $"--data samples.csv --value v --model '{Cases.Spherical}'";
        (string Work, string Arguments)[] jobs =
        [
            (
                "100 realizations on 4096², as a summary",
                $"simulate --model '{Cases.Matern}' --grid 4096x4096 --realizations 100 --summary f.npy"
            ),
            (
                "Ten on 2048², 20,000 samples",
                $"simulate {onSamples} --grid 2048x2048 --cell 0.5 --realizations 10 --out f.npy"
            ),
            ("`predict` on 1024² from those", $"predict {onSamples} --grid 1024x1024 --out f.npy"),
            (
                "A million fractures",
                "fractures simulate --length 1 --intensity 5.64 --window 0,0,421,421 --summary s.csv"
            ),
        ];
        foreach ((string work, string arguments) in jobs)
            yield return InTurns(work, arguments, TurnsOfJob, ("The SDK's build", ofSdk), NoSlower);

        string InTurns(string work, string arguments, int turns, (string Title, string Path) other, double most)
        {
            // Who goes first alternates.
            (double Own, double Other) Turn(int turn)
            {
                double first = ReleaseStudy.SecondsOf(turn % 2 == 0 ? archive : other.Path, arguments);
                double second = ReleaseStudy.SecondsOf(turn % 2 == 0 ? other.Path : archive, arguments);
                return turn % 2 == 0 ? (first, second) : (second, first);
            }

            (double Own, double Other)[] times = Arrays.From(turns, Turn);
            double ratio = Measure.Median(times.Select(turn => turn.Own / turn.Other));
            return Row(
                work,
                Time(Measure.Median(times.Select(turn => turn.Own))),
                $"{other.Title}, {Time(Measure.Median(times.Select(turn => turn.Other)))}",
                $"{ratio:F2}× as long",
                Target($"at most {most}×", ratio <= most)
            );
        }
    }

    public static IEnumerable<string> Reports()
    {
        string report = $"{Unpacked.Value} report --out report.html --quiet";
        string Median(string work, string arguments)
        {
            double seconds = Measure.Median(
                Arrays.From(TurnsOfReport, _ => Shell.UsageOf($"{report} {arguments}").Seconds)
            );
            return Row(work, Time(seconds), Target($"{MostSecondsOfReport} s", seconds < MostSecondsOfReport));
        }

        yield return Header("Samples", "Measured", "Target");
        yield return Median("Meuse", Meuse);
        yield return Median(
            "Meuse, with a threshold and three parcels",
            $"{Meuse} --thresholds 500 --area '{Path.GetFullPath("examples/parcels.geojson")}'"
        );

        foreach (int count in new[] { 3000, 100_000 })
        {
            PointSet points = Cases.Samples(count, side: 1024).Points;
            double[] scores = new RandomField(CovarianceModel.Parse(Cases.Spherical), seed: 1).EvaluateFloat64(
                0,
                points
            );
            Cases.Save(new SampleSet(points, Array.ConvertAll(scores, Math.Exp)));
            Usage used = Shell.UsageOf($"{report} --data samples.csv --value v");
            yield return Row($"{count:N0} of a lognormal field", $"{Time(used.Seconds)}, {used.Megabytes:N0} MB", "");
        }
    }
}
