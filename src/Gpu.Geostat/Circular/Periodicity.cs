namespace Gpu.Geostat.Circular;

/// <summary>What a column of numbers measures. Angles are in degrees.</summary>
public enum Periodicity
{
    /// <summary>An ordinary quantity.</summary>
    Linear,

    /// <summary>A direction, which repeats after 360°.</summary>
    Circular,

    /// <summary>An axis, such as a fracture's strike, which repeats after 180°.</summary>
    Axial,
}

internal static class Angles
{
    public static double Period(this Periodicity kind) =>
        kind switch
        {
            Periodicity.Circular => 360,
            Periodicity.Axial => 180,
            _ => throw new InvalidInputException("Angles are circular or axial; choose one of the two."),
        };

    /// <summary>The same angle in [0, period).</summary>
    public static double Wrap(double angle, double period)
    {
        // Rounding can carry an angle just below a whole turn to either end of the period, or past it.
        double wrapped = angle - period * Math.Floor(angle / period);
        return wrapped < period ? Math.Max(0, wrapped) : 0;
    }
}
