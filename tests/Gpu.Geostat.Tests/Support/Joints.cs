using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Tests.Support;

/// <summary>Realizations of several variables and of classes for tests.</summary>
internal static class Joints
{
    /// <summary>Over many realizations, the covariances are the model's with any number of waves.</summary>
    public static SimulationOptions FewWaves { get; } = new() { Waves = WaveSampling.Stratified(512) };

    /// <summary>By realization, variable and node.</summary>
    public static double[][][] Realize(JointField field, Locations targets, int count)
    {
        var layers = new LayerArrays(targets);
        field.Simulate(targets, new Ensemble(count) { Realizations = layers });
        int variables = field.Model.Names.Count;
        return [.. Data.Many(count * variables, layer => layers[layer].ToArray()).Chunk(variables)];
    }

    /// <summary>By realization and node.</summary>
    public static double[][] Realize(FaciesField field, Locations targets, int count)
    {
        var layers = new LayerArrays(targets);
        field.Simulate(targets, new Ensemble(count) { Realizations = layers });
        return Data.Many(count, layer => layers[layer].ToArray());
    }
}
