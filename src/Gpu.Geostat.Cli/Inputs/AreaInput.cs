using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Traces;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary><c>--area</c>: polygons, or the samples' hull.</summary>
internal sealed class AreaInput(Verb verb, TableInput tables, Topic topic, string description)
{
    private const string Hull = "hull";

    private readonly Option<string?> _area = verb.Option<string?>(topic, "--area", "FILE|hull", description);

    public bool IsHull(Session session) => Hull.Equals(session.Get(_area), StringComparison.OrdinalIgnoreCase);

    public bool IsGiven(Session session) => session.Has(_area);

    /// <param name="session">The run.</param>
    /// <param name="samples">The samples, if there are any.</param>
    /// <param name="targets">The targets, if they are known without the area.</param>
    public Area? Read(Session session, PointSet? samples, Locations? targets = null)
    {
        if (session.Get(_area) is not { } path)
            return null;
        if (IsHull(session))
        {
            if (samples is null)
            {
                throw new InvalidInputException(
                    "--area hull is the convex hull of the samples, and there are none. Give --data, or a file of polygons."
                );
            }
            return Area.Hull(samples);
        }

        var file = ZoneFile.Read(path, tables.Options(session, _area), samples ?? targets);
        session.Tell(file.TypedNotes);
        session.AddSystem(path, file.CoordinateSystem);
        return file.Area;
    }
}
