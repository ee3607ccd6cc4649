using Gpu.Geostat.Kernels.Arithmetic;

namespace Gpu.Geostat.Fractures;

/// <summary>A rectangle along the axes.</summary>
internal readonly record struct Box(double West, double South, double Width, double Height)
{
    public double Area => Width * Height;

    public Box Grown(double margin) => new(West - margin, South - margin, Width + 2 * margin, Height + 2 * margin);

    /// <summary>A uniform point.</summary>
    public (double X, double Y) Draw(RandomStream random)
    {
        double x = West + Width * random.NextDouble();
        double y = South + Height * random.NextDouble();
        return (x, y);
    }
}
