using Gpu.Geostat.Geometry;
using static Gpu.Geostat.Perf.Measure;
using static Gpu.Geostat.Perf.Report;

namespace Gpu.Geostat.Perf;

/// <summary>Ratios to other programs, each timed right after our side.</summary>
internal static class PeerStudy
{
    public static IEnumerable<string> Run()
    {
        yield return Header("Work", "Peer", "Ours", "Peer's", "Ratio", "Target");
        foreach (string row in Unconditional().Concat(FromSamples()))
            yield return row;
    }

    private static IEnumerable<string> Unconditional()
    {
        double plane = Seconds(Cases.NextRealization(Cases.Matern, new Grid(1024, 1024)));
        yield return Ratio(
            "1024² Matérn, each further realization",
            "SciPy circulant embedding",
            plane,
            SciPy("plane"),
            target: 8
        );

        string command = $"{Shell.Geostat} simulate --model '{Cases.Matern}' --grid 1024x1024 --out f.npy";
        double process = Seconds(() => Shell.Run(command));
        yield return Ratio(
            "The same, one realization, as our whole command",
            "RandomFields `RPtbm`, without R's start",
            process,
            R("tbm"),
            target: 1
        );

        double volume = Seconds(Cases.NextRealization(Cases.Exponential, new Grid([128, 128, 128])));
        yield return Ratio("128³ exponential", "SciPy circulant embedding", volume, SciPy("volume"), target: 4);

        double points = Seconds(Cases.NextRealization(Cases.Matern, Cases.Samples(20000, side: 1000).Points));
        yield return Ratio(
            "20,000 scattered points × 16,384 waves",
            "RandomFields `RPspectral`, at its best: on a grid",
            points,
            R("spectral"),
            target: 8
        );

        double cholesky = KernelStudy.CholeskySeconds(2500);
        yield return Ratio("Cholesky, n = 2,500", "LAPACK (OpenBLAS)", cholesky, SciPy("cholesky"), target: 0.5);
    }

    /// <summary>The peer reads the samples that were saved last.</summary>
    private static IEnumerable<string> FromSamples()
    {
        double local = Seconds(Cases.Kriging(Cases.Saved(20000, side: 500), neighbors: 32));
        yield return Ratio(
            "Kriging 500², 32 of 20,000 samples",
            "gstat in two processes",
            local,
            R("local_halves"),
            target: 15
        );

        SampleSet few = Cases.Saved(500, side: 500);
        double global = Seconds(Cases.Kriging(few));
        yield return Ratio(
            "Kriging 500², all of 500 samples",
            "gstat in two processes",
            global,
            R("global_halves"),
            target: 15
        );
    }

    private static double SciPy(string name) => Shell.Peer("scipy_peer.py", name);

    private static double R(string name) => Shell.Peer("r_peer.R", name);

    private static string Ratio(string work, string peer, double ours, double theirs, double target)
    {
        double ratio = theirs / ours;
        return Row(work, peer, Time(ours), Time(theirs), $"{Round(ratio)}×", Target($"{target}×", ratio >= target));
    }
}
