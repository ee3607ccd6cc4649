namespace Gpu.Geostat.Numerics;

/// <summary>Trigonometry in degrees. It is exact at multiples of 90°, which it would not be through radians.</summary>
internal static class Degrees
{
    public static double Sin(double degrees) => double.SinPi(degrees / 180);

    public static double Cos(double degrees) => double.CosPi(degrees / 180);
}
