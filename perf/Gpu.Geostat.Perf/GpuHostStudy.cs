using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using static Gpu.Geostat.Perf.Report;

namespace Gpu.Geostat.Perf;

/// <summary>
/// What is left for the host when a card takes no time at all, over the CPU back end's time. Its inverse is the most
/// that any card can gain. Both are timed in turns, in one process, on the stand-in with its launches skipped.
/// </summary>
internal static class GpuHostStudy
{
    public const string ChildArgument = "--time-host";

    private const string WithNugget = "nugget(sill=0.1) + exponential(scale=100)";
    private const string NoNugget = "spherical(range=100)";
    private const int Realizations = 96;
    private const double TargetShare = 0.25;

    /// <summary>The first round warms up, and the median of the others counts.</summary>
    private const int Rounds = 4;

    private static readonly Job[] Jobs =
    [
        .. OnBothGrids(WithNugget, "exponential with a nugget"),
        .. OnBothGrids(NoNugget, "spherical"),
        new("2048², exponential with a nugget, summary only", WithNugget, [2048, 2048], Samples: 0, IsSummary: true),
    ];

    public static IEnumerable<string> Run()
    {
        yield return Header("Job", "CPU back end", "Host", "Share", "Share with the stand-in's copies", "Target");
        string variables = $"MOCK_FREE_AFTER={StandIn.SelfTestLaunches}";
        foreach ((int index, Job job) in Jobs.Index())
        {
            string output = StandIn.Run(variables, $"'{Environment.ProcessPath}' {ChildArgument} {index}");
            double onCpu = StandIn.Field(output, "cpu");
            double onHost = StandIn.Field(output, "host");
            double withCopies = StandIn.Field(output, "all");
            string target = Target("under 25 %", onHost / onCpu < TargetShare);
            yield return Row(
                job.Name,
                Time(onCpu),
                Time(onHost),
                $"{onHost / onCpu:P0}",
                $"{withCopies / onCpu:P0}",
                target
            );
        }
    }

    /// <summary>Times one job, in a process that the stand-in has started.</summary>
    public static void TimeInChild(string index)
    {
        Job job = Jobs[(int)Shell.Number(index)];
        var grid = new Grid(job.Shape);
        var field = new RandomField(CovarianceModel.Parse(job.Model));
        SampleSet? samples = job.Samples > 0 ? SamplesOf(field, job) : null;
        Ensemble ensemble = job.IsSummary
            ? new(Realizations)
            {
                Summary = new Discard(),
                Statistics = new() { Thresholds = [1] },
            }
            : new(Realizations) { Realizations = new Discard() };

        void Simulate(ComputeBackend backend) =>
            (samples is null ? field : field.ConditionOn(samples)).Simulate(grid, ensemble, backend);

        using var cpu = ComputeBackend.Cpu();
        using var card = ComputeBackend.Open("cuda");
        List<double> onCpu = [];
        List<double> onHost = [];
        List<double> withCopies = [];
        for (int round = 0; round < Rounds; round++)
        {
            onCpu.Add(Measure.Once(() => Simulate(cpu)));

            // A card's copy engine does what the stand-in does here with the host's own thread.
            double copiedBefore = StandIn.CopySeconds();
            withCopies.Add(Measure.Once(() => Simulate(card)));
            onHost.Add(withCopies[^1] - (StandIn.CopySeconds() - copiedBefore));
        }

        static double Typical(List<double> times) => Measure.Median(times.Skip(1));
        Console.WriteLine($"cpu={Typical(onCpu):F4} host={Typical(onHost):F4} all={Typical(withCopies):F4}");
        Directory.Delete(Shell.Folder);
    }

    private static Job[] OnBothGrids(string model, string name) =>
        [
            new($"2048², {name}", model, [2048, 2048], Samples: 0),
            new("The same, 1,000 samples", model, [2048, 2048], Samples: 1000),
            new($"256³, {name}", model, [256, 256, 256], Samples: 0),
            new("The same, 1,000 samples", model, [256, 256, 256], Samples: 1000),
        ];

    /// <summary>Uniform over the grid, with the values of another realization.</summary>
    private static SampleSet SamplesOf(RandomField field, Job job)
    {
        var random = new Random(1);
        double[] Axis(int side) => [.. Enumerable.Range(0, job.Samples).Select(_ => side * random.NextDouble())];

        var points = new PointSet(Array.ConvertAll(job.Shape, Axis));
        return new SampleSet(points, field.EvaluateFloat64(Realizations, points));
    }

    private sealed record Job(string Name, string Model, int[] Shape, int Samples, bool IsSummary = false);
}
