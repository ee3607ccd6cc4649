using Gpu.Geostat.Diagnostics;

namespace Gpu.Geostat.IO.Files;

/// <summary>
/// The coordinate systems of a study's inputs. Nothing is transformed, so they must agree. An input that states no
/// system is taken to be in that of the others.
/// </summary>
public sealed class InputSystems
{
    private readonly List<(string Name, CoordinateSystem System)> _stated = [];
    private readonly NoteList _notes = new();
    private CoordinateSystem? _assumed;

    /// <summary>Warnings of systems that cannot be compared, and of a label that differs from them.</summary>
    public IReadOnlyList<Note> TypedNotes => _notes.ToArray();

    /// <summary>Adds an input, with its name for messages.</summary>
    /// <exception cref="InvalidInputException">An earlier input is in another system.</exception>
    public void Add(string name, CoordinateSystem? system)
    {
        if (system == CoordinateSystem.AssumedWgs84)
            _assumed = system;
        if (system is null || system == CoordinateSystem.AssumedWgs84)
            return;

        foreach ((string earlierName, CoordinateSystem earlier) in _stated)
        {
            bool? agrees = earlier.AgreesWith(system);
            if (agrees == true)
                continue;
            string both = $"{earlierName} is in {earlier.Title}, but {name} is in {system.Title}.";
            if (agrees == false)
            {
                throw new InvalidInputException(
                    $"{both} Coordinates are never transformed here. Project one into the system of the other "
                        + "(ogr2ogr or gdalwarp, with -t_srs), or correct its label if that is wrong (-a_srs)."
                );
            }

            _notes.Warn(NoteKind.Units, $"{both} The two cannot be compared, and are taken to be the same.");
        }
        _stated.Add((name, system));
    }

    /// <summary>The system to label results with: the given one, or else the inputs'; null if there is none.</summary>
    public CoordinateSystem? Label(CoordinateSystem? given = null)
    {
        if (given is null)
        {
            // Of texts that agree, one with a code is the most widely understood.
            IEnumerable<CoordinateSystem> systems = _stated.Select(input => input.System);
            return systems.FirstOrDefault(system => system.Epsg is not null) ?? systems.FirstOrDefault() ?? _assumed;
        }

        if (_stated is [var (name, stated), ..] && stated.AgreesWith(given) == false)
        {
            _notes.Warn(
                NoteKind.Units,
                $"{name} is in {stated.Title}, but the result is labelled {given.Title}. Its coordinates are "
                    + $"not transformed."
            );
        }

        return given;
    }
}
