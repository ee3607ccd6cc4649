using Gpu.Geostat.Circular;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Traces;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Prediction;
using Gpu.Geostat.Resampling;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Perf;

/// <summary>
/// Inputs that the studies share. They use only what release 0.1.0 has made public, so they run on it too.
/// </summary>
internal static class Cases
{
    public const string Matern = "matern(scale=25, nu=1.5)";
    public const string Exponential = "exponential(scale=5)";
    public const string Spherical = "nugget(sill=0.1) + spherical(sill=0.9, range=100)";

    /// <summary>Uniform points on a square, with the values of a field.</summary>
    public static SampleSet Samples(int count, double side, FieldModel? model = null)
    {
        var random = new Random(1);
        double[] Axis() => [.. Enumerable.Range(0, count).Select(_ => side * random.NextDouble())];
        var points = new PointSet(Axis(), Axis());

        model ??= new FieldModel(CovarianceModel.Parse(Spherical));
        var field = new RandomField(model, seed: 1, new SimulationOptions { Waves = WaveSampling.Stratified(1024) });
        return new SampleSet(points, Array.ConvertAll(field.Evaluate(0, points), value => (double)value));
    }

    /// <summary>
    /// Saves samples where the peers and the command read them, with two more columns that depend on the value.
    /// </summary>
    public static SampleSet Saved(int count, double side)
    {
        SampleSet samples = Samples(count, side);
        IReadOnlyList<double> x = samples.Points.Axis(0);
        IReadOnlyList<double> y = samples.Points.Axis(1);
        IEnumerable<string> rows = samples.Values.Select((v, i) => $"{x[i]},{y[i]},{v},{Math.Exp(v)},{v * v}");
        File.WriteAllLines(Path.Combine(Shell.Folder, "samples.csv"), rows.Prepend("x,y,v,a,b"));
        return samples;
    }

    /// <summary>Saves samples of any dimension in the same place, with no further columns.</summary>
    public static void Save(SampleSet samples)
    {
        int dimension = samples.Points.Dimension;
        IEnumerable<double> PlaceOf(int i) =>
            Enumerable.Range(0, dimension).Select(axis => samples.Points.Coordinate(i, axis));
        IEnumerable<string> rows = samples.Values.Select((v, i) => string.Join(',', PlaceOf(i).Append(v)));
        string header = string.Join(',', "xyz".Take(dimension).Append('v'));
        File.WriteAllLines(Path.Combine(Shell.Folder, "samples.csv"), rows.Prepend(header));
    }

    /// <summary>Work that makes each further realization, into the same memory.</summary>
    public static Action NextRealization(RandomField field, Locations targets)
    {
        var values = new float[targets.Count];
        int next = 0;
        return () => field.Evaluate(next++, targets, values);
    }

    public static Action NextRealization(string model, Locations targets) =>
        NextRealization(new RandomField(CovarianceModel.Parse(model)), targets);

    /// <summary>Work that conditions a field and makes ten realizations.</summary>
    public static Action TenConditional(RandomField field, SampleSet samples, Grid grid) =>
        () => field.ConditionOn(samples).Simulate(grid, new Ensemble(10) { Realizations = new Discard() });

    /// <summary>Work that krigs a grid of 500² nodes.</summary>
    public static Action Kriging(SampleSet samples, int? neighbors = null)
    {
        var model = CovarianceModel.Parse(Spherical);
        var options = new KrigingOptions { Neighbors = neighbors };
        return () => new Predictor(model, samples, options).Predict(new Grid(500, 500), new Discard());
    }

    /// <summary>Work that makes a variogram of 20 lags up to 500.</summary>
    public static Action TwentyLags(SampleSet samples) =>
        () => Variogram.Of(samples, new LagOptions { Width = 25, Cutoff = 500 });

    public static double PairsWithin(SampleSet samples, double cutoff) =>
        Variogram.Of(samples, new LagOptions { Cutoff = cutoff }).Curves[0].Lags.Sum(lag => lag.Pairs);

    /// <summary>The azimuths and lengths of the example's 400 traces.</summary>
    public static TableColumn[] Traces()
    {
        var network = new FractureNetwork(TraceFile.Read("examples/traces.csv").Realizations[0]);
        return
        [
            new TableColumn("azimuth", network.Azimuths, Periodicity.Axial),
            new TableColumn("length", network.Lengths),
        ];
    }
}

/// <summary>Drops results, to time their computation alone.</summary>
internal sealed class Discard : ILayerSink
{
    public void Write(Tile tile, int layer, ReadOnlySpan<float> values) { }

    public void Write(Tile tile, int layer, ReadOnlySpan<double> values) { }
}
