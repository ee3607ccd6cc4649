using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Cli.Reporting;

/// <summary>The grid of a report's maps: within the area or the samples' hull, with cells that suit a page.</summary>
internal sealed class MapGrid
{
    // About so many nodes cover the bounding box.
    private const int NodesOfLine = 500;
    private const int NodesOfPlane = 30_000;
    private const int NodesOfLevel = 2500;
    private const int Levels = 30;

    /// <summary>Samples over more longitudes than this have no one hull.</summary>
    private const double HalfTurn = 180;

    public MapGrid(Survey survey, Request request)
    {
        double[] cell = request.Cell ?? CellFor(survey, request.Polygons);
        bool needsHull =
            request.Area is null && survey.Dimension > 1 && !(survey.IsInDegrees && survey.Sides[0] > HalfTurn);
        bool hasHull = needsHull && HasHull(survey, cell);
        LeavesLine = needsHull && !hasHull;
        Setting[] area = hasHull ? [new Setting("--area", "hull")] : request.WithinArea;
        Settings = [Setting.Of("--cell", cell), .. area, .. request.Unshared];

        string sizes = string.Join(" by ", cell.Select(size => Invariant($"{size:G12}")));
        string degrees = survey.IsInDegrees && request.Cell is null ? ", with longitude and latitude in degrees" : "";
        string where = (request.Polygons, area.Length) switch
        {
            (not null, _) => "the area that was given",
            (_, > 0) => "the samples' convex hull, since they say little of what lies beyond it",
            _ => "the samples' extent",
        };
        Description = $"The grid has cells of {sizes}{degrees}. It covers {where}.";
    }

    public Setting[] Settings { get; }

    /// <summary>Whether the samples lie on a line in plan, and the map reaches away from it.</summary>
    public bool LeavesLine { get; }

    public string Description { get; }

    private static double[] CellFor(Survey survey, Area? polygons)
    {
        if (survey.Dimension == 1)
            return [Survey.Round(Survey.StepThatGives(NodesOfLine, survey.Sides))];

        double width = polygons is null ? survey.Sides[0] : polygons.Bounds.East - polygons.Bounds.West;
        double height = polygons is null ? survey.Sides[1] : polygons.Bounds.North - polygons.Bounds.South;
        int nodes = survey.Dimension == 3 ? NodesOfLevel : NodesOfPlane;
        double step = Survey.StepThatGives(nodes, [width * survey.LengthOfLongitude, height]);
        double alongX = Survey.Round(step / survey.LengthOfLongitude);
        double alongY = Survey.Round(step);
        if (survey.Dimension == 3)
            return [alongX, alongY, Survey.Round(Survey.StepThatGives(Levels, [survey.Sides[2]]))];
        return alongX == alongY ? [alongX] : [alongX, alongY];
    }

    private static bool HasHull(Survey survey, double[] cell)
    {
        try
        {
            // The cells of degrees may have been given in metres, which only the steps convert.
            Area hull = Area.Hull(survey.Points);
            return survey.IsInDegrees || Grid.Covering(hull, cell, survey.Points).Count > 0;
        }
        catch (InvalidInputException)
        {
            // The samples lie on a line, or so nearly that their hull holds no node.
            return false;
        }
    }
}
