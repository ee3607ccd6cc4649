using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Tests.Invariance;

/// <summary>Another way to write down the same survey.</summary>
internal sealed record Change
{
    public double Unit { get; init; } = 1;

    public double Offset { get; init; }

    public double Length { get; init; } = 1;

    /// <summary>Added to both coordinates.</summary>
    public double Shift { get; init; }

    public double Degrees { get; init; }

    public bool Shuffles { get; init; }

    public double Undo(double value) => (value - Offset) / Unit;

    public PointSet Points(Site[] sites)
    {
        (double sine, double cosine) = double.SinCosPi(Degrees / 180);
        double[] x = Array.ConvertAll(sites, site => Shift + Length * (cosine * site.X - sine * site.Y));
        double[] y = Array.ConvertAll(sites, site => Shift + Length * (sine * site.X + cosine * site.Y));
        return new PointSet(x, y).WithCovariate("depth", Array.ConvertAll(sites, site => Length * site.Depth));
    }

    public SampleSet Samples(Site[] sites)
    {
        if (Shuffles)
            new Random(1).Shuffle(sites);
        return new SampleSet(Points(sites), Array.ConvertAll(sites, site => Offset + Unit * site.Value));
    }
}
