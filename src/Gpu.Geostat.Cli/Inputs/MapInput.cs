using System.Globalization;
using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Fractures;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>The options that say how a trace map was made, and how it falls into sets.</summary>
internal sealed class MapInput(Verb verb)
{
    private const string Auto = "auto";

    private readonly Option<double?> _minimum = verb.Option<double?>(
        Topic.Traces,
        "--min-length",
        "D",
        "Traces shorter than this were not mapped. Corrected lengths are then those of the longer fractures."
    );
    private readonly Option<string?> _sets = verb.Option<string?>(
        Topic.Traces,
        "--sets",
        "auto|N|COLUMN",
        "Take the traces set by set: as many as their azimuths show, N of them, or those that a column names."
    );

    public Option[] Options => [_minimum, _sets];

    /// <summary>The column that names the sets, if one does.</summary>
    public string? SetColumn(Session session) =>
        session.Get(_sets) is not Auto && CountOfSets(session) is null ? session.Get(_sets) : null;

    /// <summary>The map as these options have it.</summary>
    public FractureNetwork Apply(Session session, FractureNetwork map)
    {
        if (session.Get(_minimum) is { } minimum)
        {
            map = map.WithMinimumLength(minimum);
            if (map.Count == 0)
            {
                throw new InvalidInputException(
                    Invariant($"No trace is as long as --min-length {minimum}. Check its unit.")
                );
            }
        }
        return FindsSets(session) ? map.WithSets(CountOfSets(session)) : map;
    }

    public bool FindsSets(Session session) => session.Has(_sets) && SetColumn(session) is null;

    private int? CountOfSets(Session session) =>
        int.TryParse(session.Get(_sets), CultureInfo.InvariantCulture, out int count) ? count : null;
}
