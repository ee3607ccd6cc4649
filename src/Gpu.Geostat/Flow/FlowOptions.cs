using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Flow;

/// <summary>Where a <see cref="NetworkFlow"/> takes its apertures from, and which traces meet.</summary>
public sealed record FlowOptions
{
    /// <summary>Real fractures take up less of a rock than this, so wider ones suggest another unit.</summary>
    private const double MostPorosity = 0.02;

    /// <summary>The cube of an aperture beyond these would leave float64 in a product of conductances.</summary>
    private const double LeastAperture = 1e-40;
    private const double MostAperture = 1e40;

    private readonly double _apertureScale = 1;

    /// <summary>
    /// The name of an attribute; a number; or marginal text, from which each trace draws its own. The default is the
    /// attribute <c>aperture</c>.
    /// </summary>
    public string? Aperture { get; init; }

    /// <summary>
    /// What turns an aperture into the unit of the coordinates, such as 0.001 from millimeters to meters.
    /// </summary>
    public double ApertureScale
    {
        get => _apertureScale;
        init => _apertureScale = Require.Positive(value, "The scale of the apertures");
    }

    /// <summary>Traces this close count as meeting. The default is 1e-4 of the mean length.</summary>
    public double? Snap { get; init; }

    /// <summary>Each trace's, in the unit of the coordinates.</summary>
    internal double[] AperturesOf(FractureNetwork network, long seed, int realization, NoteList notes)
    {
        double[] apertures = Vectors.Scaled(AsGiven(network, seed, realization, notes), ApertureScale);
        static bool IsUsable(double aperture) => aperture is 0 or (>= LeastAperture and <= MostAperture);
        double[] unusable = Array.FindAll(apertures, aperture => !IsUsable(aperture));
        if (unusable.Length > 0)
        {
            throw InvalidInputException.Because(
                $"{unusable.Length} of {apertures.Length} apertures are negative or out of all proportion, such as "
                    + $"{unusable[0] / ApertureScale}. Correct them, or declare that value as missing."
            );
        }

        int closed = apertures.Count(aperture => aperture == 0);
        if (closed > 0)
        {
            notes.Warn(
                NoteKind.MissingValues,
                $"{closed} of {apertures.Length} traces have an aperture of 0, and carry no flow."
            );
        }
        double porosity = Vectors.Dot(apertures, [.. network.Lengths]) / network.Window.Area;
        if (porosity > MostPorosity)
        {
            notes.Warn(
                NoteKind.Units,
                $"apertures are taken in the unit of the coordinates, where they would open more than "
                    + $"{MostPorosity:P0} of the rock.",
                new Remedy(RemedyKind.ScaleApertures, "If they are in another, give FlowOptions.ApertureScale.")
            );
        }
        return apertures;
    }

    private double[] AsGiven(FractureNetwork network, long seed, int realization, NoteList notes)
    {
        List<string> names = [.. network.AttributeNames];
        int attribute = Aperture is null
            ? Apertures.IndexAmong(names)
            : names.FindIndex(name => name.Equals(Aperture, StringComparison.OrdinalIgnoreCase));
        if (attribute >= 0)
            return [.. network.Attributes[attribute]];
        if (Aperture is null)
        {
            throw new InvalidInputException(
                "Flow needs an aperture for every fracture, and these have none.",
                new Remedy(RemedyKind.GiveAperture, "Give FlowOptions.Aperture.")
            );
        }

        Func<double, double> quantile = GrainSizes.Parse(Aperture, Apertures.Name, notes);
        return [.. Streams.Open(seed, Purpose.Apertures, realization).Uniforms(network.Count).Select(quantile)];
    }
}
