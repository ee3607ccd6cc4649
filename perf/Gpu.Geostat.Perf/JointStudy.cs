using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Joint;
using static Gpu.Geostat.Perf.Report;

namespace Gpu.Geostat.Perf;

/// <summary>What several variables and classes cost, against one Gaussian field and against gstat.</summary>
internal static class JointStudy
{
    private const int Turns = 9;
    private const int Side = 1024;
    private const double MostPerVariable = 1.3;
    private const double MostForClasses = 3;
    private const double LeastOverGstat = 50;

    private const string Plane = "--grid 1024x1024 --out field.npy --quiet";
    private const string OfClasses = "--categorical --proportions a=0.25,b=0.25,c=0.25,d=0.25";

    public static IEnumerable<string> Run()
    {
        yield return Header("Work", "Time", "Against", "Ratio", "Target");
        yield return Variables(count: 2, structures: 1);
        yield return Variables(count: 2, structures: 2);
        yield return Variables(count: 3, structures: 3);
        yield return Variables(count: 8, structures: 2);

        foreach (string model in new[] { "exponential(scale=100)", "gaussian(range=150)" })
        {
            yield return Classes(model, "a < b < c < d", realizations: 1);
            yield return Classes(model, "a < (b < c < d)", realizations: 1);
            yield return Classes(model, "a < (b < c < d)", realizations: 10);
            yield return Classes(model, "a < (b < c < d)", realizations: 100);
        }

        yield return CrossVariograms();
        yield return OverGstat();
    }

    /// <summary>A nugget and some structures, whose variables all correlate by a half.</summary>
    private static string ModelOf(int variables, int structures)
    {
        string RowOf(int row) =>
            $"[{string.Join(", ", Enumerable.Range(0, variables).Select(column => column == row ? 1 : 0.5))}]";
        string sills = variables == 1 ? "1" : $"[{string.Join(", ", Enumerable.Range(0, variables).Select(RowOf))}]";
        string[] terms =
        [
            $"nugget(sill={sills})",
            $"spherical(sill={sills}, range=300)",
            $"exponential(sill={sills}, range=60)",
            $"gaussian(sill={sills}, range=150)",
        ];
        return string.Join(" + ", terms[..(structures + 1)]);
    }

    private static string Variables(int count, int structures)
    {
        const int Realizations = 16;
        var grid = new Grid(Side, Side);
        var ensemble = new Ensemble(Realizations) { Realizations = new Discard() };
        var one = new RandomField(CovarianceModel.Parse(ModelOf(variables: 1, structures)));
        var several = new JointField(new JointModel(Coregionalization.Parse(ModelOf(count, structures))));

        Timing timing = InTurns(() => several.Simulate(grid, ensemble), () => one.Simulate(grid, ensemble));
        double most = MostPerVariable * count;
        return Row(
            $"{count} variables, {structures + 1} structures with the nugget, 16 realizations on 1024², warm",
            Time(timing.Seconds),
            $"One variable, {Time(timing.OfOther)}",
            $"{timing.Ratio:F2}× as long",
            Target($"at most {most:F1}×", timing.Ratio <= most)
        );
    }

    /// <summary>The samples' classes come from the model itself, and their values from the Gaussian field.</summary>
    private static string Classes(string model, string rule, int realizations)
    {
        Cases.Save(Cases.Samples(1000, Side, new FieldModel(CovarianceModel.Parse(model))));
        string classes = $"--model '{model}' --rule '{rule}'";
        Shell.Run(
            $"{Shell.Geostat} simulate {classes} {OfClasses} --points samples.csv --seed 1 --out codes.csv --quiet"
        );
        IEnumerable<string> rows = File.ReadLines(Path.Combine(Shell.Folder, "codes.csv")).Skip(1);
        static string Named(string row) => row[..^1] + "abcd"[row[^1] - '0'];
        File.WriteAllLines(Path.Combine(Shell.Folder, "classes.csv"), ["x,y,rock", .. rows.Select(Named)]);

        Timing timing = InTurns(
            Command(
                $"simulate --data classes.csv --value rock {classes} {OfClasses} {Plane} --realizations {realizations}"
            ),
            Command($"simulate --data samples.csv --value v --model '{model}' {Plane} --realizations {realizations}")
        );
        return Row(
            $"{realizations} of `{rule}`, `{model}`, on 1024² with 1,000 samples",
            Time(timing.Seconds),
            $"Gaussian, {Time(timing.OfOther)}",
            $"{timing.Ratio:F2}× as long",
            Target("at most 3×", timing.Ratio <= MostForClasses)
        );
    }

    private static string CrossVariograms()
    {
        Cases.Saved(20_000, side: 1000);
        const string Job = "variogram --data samples.csv --lag 25 --cutoff 500 --quiet --out lags.csv";
        Timing timing = InTurns(Command($"{Job} --value v,a,b"), Command($"{Job} --value v"));
        return Row(
            "The six variograms of three variables, 20,000 points",
            Time(timing.Seconds),
            $"One, {Time(timing.OfOther)}",
            $"{timing.Ratio:F2}× as long",
            ""
        );
    }

    private static string OverGstat()
    {
        const string Model =
            "nugget(sill=[[0.1, 0.05], [0.05, 0.1]]) + spherical(sill=[[0.9, 0.6], [0.6, 0.9]], range=100)";
        Cases.Save(Cases.Samples(500, side: 500));
        Shell.Run($"{Shell.Geostat} simulate --model '{Model}' --points samples.csv --seed 1 --out two.csv --quiet");
        Shell.Run("sed '1s/.*/x,y,a,b/' two.csv > samples.csv");

        Action ours = Command(
            $"simulate --data samples.csv --value a,b --model '{Model}' --mean 0,0 --grid 500x500 --realizations 10 "
                + $"--out field.npy --quiet"
        );
        double seconds = Measure.Median(Enumerable.Range(0, Turns).Select(_ => Measure.Once(ours)));
        double theirs = Shell.Peer("joint_peer.R", "cosimulation");
        double ratio = theirs / seconds;
        return Row(
            "Ten of two variables on 500², 500 samples",
            Time(seconds),
            $"gstat in two processes, 16 neighbors of each, {Time(theirs)}",
            $"{Round(ratio)}× as fast",
            Target("50×", ratio >= LeastOverGstat)
        );
    }

    private static Action Command(string arguments) => () => Shell.Run($"{Shell.Geostat} {arguments}");

    /// <summary>Medians over turns, after one run of each.</summary>
    private static Timing InTurns(Action work, Action other)
    {
        work();
        other();
        (double Own, double Other)[] turns =
        [
            .. Enumerable.Range(0, Turns).Select(_ => (Measure.Once(work), Measure.Once(other))),
        ];
        return new Timing(
            Measure.Median(turns.Select(turn => turn.Own)),
            Measure.Median(turns.Select(turn => turn.Other)),
            Measure.Median(turns.Select(turn => turn.Own / turn.Other))
        );
    }

    private sealed record Timing(double Seconds, double OfOther, double Ratio);
}
