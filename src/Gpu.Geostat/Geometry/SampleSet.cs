using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Geometry;

/// <summary>Measured values and where they were taken.</summary>
public sealed class SampleSet
{
    /// <summary>Copies one finite value per point.</summary>
    public SampleSet(PointSet points, IReadOnlyList<double> values)
    {
        if (values.Count != points.Count)
        {
            throw InvalidInputException.Because(
                $"There are {values.Count} values for {points.Count} points; give one each."
            );
        }

        Points = points;
        Data = Require.AllFinite(values as double[] ?? [.. values], "A sample's value");
    }

    /// <summary>The sample sites, with any covariates.</summary>
    public PointSet Points { get; }

    /// <summary>The measurements.</summary>
    public IReadOnlyList<double> Values => Data;

    /// <summary>The number of samples.</summary>
    public int Count => Data.Length;

    internal double[] Data { get; }

    internal SampleSet Select(int[] indices) => new(Points.Select(indices), Data.Pick(indices));
}
