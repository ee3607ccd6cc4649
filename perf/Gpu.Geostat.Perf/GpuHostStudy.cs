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

    private const string Model = "nugget(sill=0.1) + exponential(scale=100)";
    private const double TargetShare = 0.25;

    /// <summary>The first round warms up, and the median of the others counts.</summary>
    private const int Rounds = 4;

    private static readonly Job[] Jobs =
    [
        new("2048²", [2048, 2048], Samples: 0),
        new("2048², 1,000 samples", [2048, 2048], Samples: 1000),
        new("256³", [256, 256, 256], Samples: 0),
        new("256³, 1,000 samples", [256, 256, 256], Samples: 1000),
        new("2048², 1,000 samples, summary only", [2048, 2048], Samples: 1000) { IsSummary = true },
        new("1024², 100,000 samples", [1024, 1024], Samples: 100_000) { HasTarget = false, Realizations = 24 },
    ];

    public static IEnumerable<string> Run()
    {
        yield return Header("Job", "CPU back end", "Host", "Share", "Share with the stand-in's copies", "Target");
        string variables = $"MOCK_STATS=1 MOCK_FREE_AFTER={StandIn.SelfTestLaunches}";
        foreach ((int index, Job job) in Jobs.Index())
        {
            string output = StandIn.Run(variables, $"'{Environment.ProcessPath}' {ChildArgument} {index}");
            double onCpu = StandIn.Field(output, "cpu");
            double withCopies = StandIn.Field(output, "host");

            // A card's copy engine does what the stand-in does here with the host's own thread.
            double onHost = withCopies - StandIn.Field(output, "copy") / Rounds;
            string target = job.HasTarget ? Target("under 25 %", onHost / onCpu < TargetShare) : "";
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
        var field = new RandomField(CovarianceModel.Parse(Model));
        SampleSet? samples = job.Samples > 0 ? SamplesOf(field, job) : null;
        Ensemble ensemble = job.IsSummary
            ? new(job.Realizations)
            {
                Summary = new Discard(),
                Statistics = new() { Thresholds = [1] },
            }
            : new(job.Realizations) { Realizations = new Discard() };

        void Simulate(ComputeBackend backend) =>
            (samples is null ? field : field.ConditionOn(samples)).Simulate(grid, ensemble, backend);

        using var cpu = ComputeBackend.Cpu();
        using var card = ComputeBackend.Open("cuda");
        List<double> onCpu = [];
        List<double> onHost = [];
        for (int round = 0; round < Rounds; round++)
        {
            onCpu.Add(Measure.Once(() => Simulate(cpu)));
            onHost.Add(Measure.Once(() => Simulate(card)));
        }
        Console.WriteLine($"cpu={Measure.Median(onCpu.Skip(1)):F4} host={Measure.Median(onHost.Skip(1)):F4}");
        Directory.Delete(Shell.Folder);
    }

    /// <summary>Uniform over the grid, with the values of another realization.</summary>
    private static SampleSet SamplesOf(RandomField field, Job job)
    {
        var random = new Random(1);
        double[] Axis(int side) => [.. Enumerable.Range(0, job.Samples).Select(_ => side * random.NextDouble())];

        var points = new PointSet(Array.ConvertAll(job.Shape, Axis));
        return new SampleSet(points, field.EvaluateFloat64(job.Realizations, points));
    }

    private sealed record Job(string Name, int[] Shape, int Samples)
    {
        public int Realizations { get; init; } = 96;

        public bool IsSummary { get; init; }

        public bool HasTarget { get; init; } = true;
    }
}
