using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Prediction;
using Gpu.Geostat.Variography;
using static Gpu.Geostat.Perf.Measure;

namespace Gpu.Geostat.Perf;

/// <summary>Ratios to other programs, each timed right after our side.</summary>
internal static class PeerStudy
{
    public static IEnumerable<string> Run()
    {
        static string Ratio(string work, string peer, double target, double ours, double theirs) => Row(work, peer, Time(ours), Time(theirs), $"{Round(theirs / ours)}×", $"{target}×, {Verdict(theirs / ours >= target)}");
        var (model, grid) = (CovarianceModel.Parse(Cases.Spherical), new Grid(500, 500));
        yield return Header("Work", "Peer", "Ours", "Peer's", "Ratio", "Target");
        yield return Ratio("1024² Matérn, each further realization", "SciPy circulant embedding", 8, Cases.Realization(Cases.Matern, new Grid(1024, 1024)), Peer("scipy_peer.py", "plane"));
        string command = $"{Command} simulate --model '{Cases.Matern}' --grid 1024x1024 --out f.npy";
        yield return Ratio("The same, one realization, our whole process", "RandomFields `RPtbm`, without R's start", 1, Seconds(() => Shell(command)), Peer("r_peer.R", "tbm"));
        yield return Ratio("128³ exponential", "SciPy circulant embedding", 4, Cases.Realization(Cases.Exponential, new Grid([128, 128, 128])), Peer("scipy_peer.py", "volume"));
        yield return Ratio("20,000 scattered points × 16,384 waves", "RandomFields `RPspectral`, at its best: on a grid", 8, Cases.Realization(Cases.Matern, Cases.Samples(20000, 1000).Points), Peer("r_peer.R", "spectral"));
        yield return Ratio("Cholesky, n = 2,500", "LAPACK (OpenBLAS)", 0.5, KernelStudy.Cholesky(2500), Peer("scipy_peer.py", "cholesky"));

        var samples = Cases.Saved(20000, 1000);
        yield return Ratio("Variogram, 20,000 points, 20 lags", "gstat", 25, Seconds(() => Variogram.Of(samples, new() { Width = 25, Cutoff = 500 })), Peer("r_peer.R", "variogram"));
        samples = Cases.Saved(20000, 500);
        double Kriging() => Seconds(() => new Predictor(model, samples).Predict(grid, new Discard()));
        yield return Ratio("Kriging 500², 32 of 20,000 samples", "gstat", 15, Kriging(), Peer("r_peer.R", "local"));
        yield return Ratio("The same", "gstat in two processes", 15, Kriging(), Peer("r_peer.R", "local_halves"));
        samples = Cases.Saved(500, 500);
        yield return Ratio("Kriging 500², all of 500 samples", "gstat in two processes", 15, Kriging(), Peer("r_peer.R", "global_halves"));
        double conditional = Seconds(() => new RandomField(model).ConditionOn(samples).Simulate(grid, new(10) { Realizations = new Discard() }));
        yield return Ratio("10 realizations on 500², 500 samples", "gstat, sequential, 32 neighbors", 40, conditional, Peer("r_peer.R", "sequential"));
    }
}
