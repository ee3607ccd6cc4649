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

    /// <summary>These samples and some more, with the covariates that both have.</summary>
    internal SampleSet Concat(SampleSet more)
    {
        if (more.Points.Dimension != Points.Dimension)
        {
            throw InvalidInputException.Because(
                $"The earlier samples have {Points.Dimension} coordinate(s), but these have {more.Points.Dimension}. "
                    + $"Choose the same coordinates for both."
            );
        }

        var points = new PointSet(
            Arrays.From<double[]>(Points.Dimension, axis => [.. Points.Axis(axis), .. more.Points.Axis(axis)])
        );
        foreach (string name in Points.Covariates.Keys.Where(more.Points.Covariates.ContainsKey))
            points = points.WithCovariate(name, [.. Points.Covariate(name), .. more.Points.Covariate(name)]);
        return new SampleSet(points, [.. Data, .. more.Data]);
    }
}
