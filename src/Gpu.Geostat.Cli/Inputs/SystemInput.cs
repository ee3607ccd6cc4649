using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary><c>--crs</c>.</summary>
internal sealed class SystemInput(Verb verb)
{
    private readonly Option<string?> _crs = verb.Option<string?>(
        Topic.Reading,
        "--crs",
        "EPSG:N",
        "The coordinate system to label the output with, as a code or as well-known text. Default: the inputs'."
    );

    /// <summary>The system to label results with, once all inputs are read.</summary>
    public CoordinateSystem? Label(Session session, TableInput tables, bool isInDegrees = false)
    {
        CoordinateSystem? given = session.Get(_crs) is { } text ? CoordinateSystem.Parse(text) : null;
        if (given is { IsGeographic: true } && !tables.IsPlanar(session) && !isInDegrees)
        {
            session.Messages.Warn(
                "--crs names a system of longitude and latitude, but degrees are used as plane coordinates, "
                    + "which distorts distances. Use a projected one, or give --planar, or --sphere where there is that."
            );
        }

        if (given is { IsGeographic: false } && isInDegrees)
        {
            throw new InvalidInputException(
                "--crs names a projected system, but the result is in degrees, and is not transformed. Drop it, or project the inputs first."
            );
        }

        CoordinateSystem? label = session.Systems.Label(given)
            ?? (isInDegrees ? CoordinateSystem.Parse("EPSG:4326") : null);
        session.Tell(session.Systems.TypedNotes);
        session.Units.System = label;
        return label;
    }
}
