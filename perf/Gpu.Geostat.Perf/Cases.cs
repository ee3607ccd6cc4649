using Gpu.Geostat.Circular;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Traces;
using Gpu.Geostat.Kernels.Devices;
using Gpu.Geostat.Resampling;

namespace Gpu.Geostat.Perf;

/// <summary>Inputs that the studies share.</summary>
internal static class Cases
{
    public const string Matern = "matern(scale=25, nu=1.5)", Exponential = "exponential(scale=5)", Spherical = "nugget(sill=0.1) + spherical(sill=0.9, range=100)";

    /// <summary>Uniform points on a square, with the values of a field.</summary>
    public static SampleSet Samples(int count, double side, FieldModel? model = null)
    {
        var random = new Random(1);
        var points = new PointSet(Synthetic.Draw(count, () => side * random.NextDouble()), Synthetic.Draw(count, () => side * random.NextDouble()));
        var field = new RandomField(model ?? new(CovarianceModel.Parse(Spherical)), 1, new() { Waves = WaveSampling.Stratified(1024) });
        return new(points, Array.ConvertAll(field.Evaluate(0, points), v => (double)v));
    }

    /// <summary>Saves the samples where the peers and the command read them.</summary>
    public static SampleSet Saved(int count, double side)
    {
        var samples = Samples(count, side);
        File.WriteAllLines(Path.Combine(Measure.Folder, "samples.csv"), samples.Values.Select((v, i) => $"{samples.Points.Cloud.X[i]},{samples.Points.Cloud.Y[i]},{v},{Math.Exp(v)},{v * v}").Prepend("x,y,v,a,b"));
        return samples;
    }

    /// <summary>The time of each further realization into the same memory.</summary>
    public static double Realization(RandomField field, Locations targets)
    {
        var (values, next) = (new float[targets.Count], 0);
        return Measure.Seconds(() => field.Evaluate(next++, targets, values));
    }

    public static double Realization(string model, Locations targets) => Realization(new RandomField(CovarianceModel.Parse(model)), targets);

    public static TableColumn[] Traces() => new FractureNetwork(TraceFile.Read("examples/traces.csv").Realizations[0]) is var network
        ? [new("azimuth", network.Azimuths, Periodicity.Axial), new("length", network.Lengths)]
        : [];
}

/// <summary>Drops results, to time their computation alone.</summary>
internal sealed class Discard : ILayerSink
{
    public void Write(Tile tile, int layer, ReadOnlySpan<float> values)
    {
    }

    public void Write(Tile tile, int layer, ReadOnlySpan<double> values)
    {
    }
}
