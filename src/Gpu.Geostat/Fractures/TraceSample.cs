using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fractures;

/// <summary>
/// A map's traces as evidence of its fractures: each has a visible length, 0 to 2 cut ends, and an exposure.
/// </summary>
/// <remarks>
/// The intensity and the mean length need no law of lengths (Mauldon 1998). Every fracture has two ends, so the ends
/// inside the window count the fractures, and the visible length measures theirs. With a minimum mapped length m, both
/// are those of the fractures from m on:
/// <code>intensity = Σ ends inside / (2 · Area),   intensity · (mean − m) = Σ (length − m) / Area</code>
/// </remarks>
internal sealed class TraceSample
{
    /// <summary>
    /// An extrapolated tail ends at this many diagonals of the window. That bounds the work of simulating it, and takes
    /// less than 1 % off the mean of a power law with the exponent 2.5.
    /// </summary>
    private const int MostDiagonals = 1000;

    public TraceSample(FractureNetwork map)
    {
        MapEdge edge = map.Edge;
        Minimum = map.MinimumLength;
        IsCorrected = edge.Cuts;
        Lengths = [.. map.Lengths];
        CutEnds = edge.CutEndsOf(map);
        Exposures = [.. map.Azimuths.Select(edge.ExposureAt)];

        double beyondMinimum = 0;
        for (int trace = 0; trace < map.Count; trace++)
        {
            Intensity += (2 - CutEnds[trace]) / (2 * Exposures[trace].Area);
            beyondMinimum += (Lengths[trace] - Minimum) / Exposures[trace].Area;
        }
        P21 = beyondMinimum + Minimum * Intensity;

        Longest = MostDiagonals * map.Window.Bounds.Diagonal;
    }

    public double Minimum { get; }

    /// <summary>Whether the boundary is the map's edge.</summary>
    public bool IsCorrected { get; }

    public double[] Lengths { get; }

    public byte[] CutEnds { get; }

    public Exposure[] Exposures { get; }

    public int Count => Lengths.Length;

    /// <summary>Centers per unit area. It is 0 if no trace has an end inside.</summary>
    public double Intensity { get; }

    public double P21 { get; }

    public double MeanLength => P21 / Intensity;

    /// <summary>Where an extrapolated tail ends.</summary>
    public double Longest { get; }

    /// <summary>The traces with no cut end.</summary>
    public int[] Whole => field ??= Arrays.IndicesWhere(Count, trace => CutEnds[trace] == 0);

    public double[] WholeLengths => field ??= Lengths.Pick(Whole);

    /// <summary>How many fractures per unit area a trace stands for, if this is its true length.</summary>
    public double WeightOf(int trace, double length) => 1 / Exposures[trace].To(length - Minimum);
}
