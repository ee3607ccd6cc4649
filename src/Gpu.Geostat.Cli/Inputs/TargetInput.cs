using System.Globalization;
using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Rasters;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>Where results are wanted, and the coordinate system to label them with.</summary>
internal sealed record LoadedTargets(Locations Locations, CoordinateSystem? System)
{
    /// <summary>The polygons of --area. A hull is none, since declustering knows that itself.</summary>
    public Area? Polygons { get; init; }
}

/// <summary>The options that say where results are wanted.</summary>
internal sealed class TargetInput(Verb verb, SampleInput data)
{
    private readonly Option<string?> _grid = verb.Option<string?>(
        Topic.Targets,
        "--grid",
        "NX[xNY[xNZ]]",
        "A grid of this many nodes."
    );
    private readonly Option<string[]> _cell = verb.Option<string[]>(
        Topic.Targets,
        "--cell",
        "D[,D[,D]]",
        "The grid's spacing; default 1. Alone, a grid that covers the area or the data. For degrees, in degrees."
    );
    private readonly Option<string[]> _origin = verb.Option<string[]>(
        Topic.Targets,
        "--origin",
        "X[,Y[,Z]]",
        "The center of the grid's first node. Default: 0."
    );
    private readonly Option<string?> _points = verb.Option<string?>(
        Topic.Targets,
        "--points",
        "FILE",
        "Target points: a table or a GIS file."
    );
    private readonly Option<string?> _like = verb.Option<string?>(
        Topic.Targets,
        "--like",
        "RASTER",
        "Take the grid, coordinate system and mask from a raster, or from a result on a grid."
    );
    private readonly AreaInput _area = new(
        verb,
        data.Tables,
        Topic.Targets,
        "Only the nodes inside these polygons, or inside the samples' convex hull."
    );
    private readonly SystemInput _system = new(verb);

    /// <param name="session">The run.</param>
    /// <param name="samples">The samples, if there are any.</param>
    /// <param name="covariates">What the targets must carry.</param>
    /// <param name="fixedGrid">The grid of --within, which leaves nothing to choose.</param>
    public LoadedTargets Read(Session session, Loaded? samples, CovariateSource covariates, Grid? fixedGrid = null)
    {
        if (fixedGrid is not null)
        {
            session.Refuse(
                "has no use beside --within, whose grid is taken. Drop it",
                _grid,
                _cell,
                _origin,
                _points,
                _like
            );
        }

        PointSet? sampled = samples?.Points;
        Locations? given = fixedGrid ?? ReadLocations(session, samples, covariates);
        Area? area = _area.Read(session, sampled, given);
        Locations locations = given is null ? Covering(session, sampled, area) : Within(given, area);
        if (locations is Grid grid)
        {
            locations = covariates.AddTo(grid);
            session.Tell(covariates.TypedNotes);
            if (sampled is not null && grid.IsFarFrom(sampled))
            {
                session.Messages.Warn(
                    "the grid lies far from every sample, so they hardly affect it. "
                        + "Check --origin, or give --cell alone to cover the data."
                );
            }
        }

        CoordinateSystem? system = _system.Label(session, data.Tables, isInDegrees: locations.Surface != Surface.Plane);
        return new LoadedTargets(locations, system) { Polygons = _area.IsHull(session) ? null : area };
    }

    private static int[] ParseShape(string text)
    {
        int ParseSize(string size)
        {
            if (!int.TryParse(size, NumberStyles.Integer, CultureInfo.InvariantCulture, out int nodes))
            {
                throw new InvalidInputException(
                    $"--grid is '{text}'. Give whole numbers of nodes up to two billion each, like 200x100."
                );
            }

            return nodes;
        }

        return Array.ConvertAll(text.Split('x', 'X', ','), ParseSize);
    }

    private static Locations Within(Locations locations, Area? area)
    {
        if (area is null)
            return locations;
        return locations is Grid grid ? grid.Within(area) : ((PointSet)locations).Within(area);
    }

    private Grid Covering(Session session, PointSet? sampled, Area? area)
    {
        if (session.Numbers(_cell) is not { } cell || (sampled is null && area is null))
        {
            string covering =
                sampled is null && area is null ? "" : $", or --cell D to cover the {(area is null ? "data" : "area")}";
            throw new InvalidInputException($"Say where: give --grid NXxNY, --points FILE or --like RASTER{covering}.");
        }

        if ((sampled?.Surface ?? area!.Surface) != Surface.Plane)
            cell = DegreeCells.Of(session, cell, sampled, area);
        return area is null ? Grid.Covering(sampled!, cell) : Grid.Covering(area, cell, sampled);
    }

    /// <summary>Null if only a cell is given, or nothing.</summary>
    private Locations? ReadLocations(Session session, Loaded? samples, CovariateSource covariates)
    {
        double[]? cell = session.Numbers(_cell);
        double[]? origin = session.Numbers(_origin);
        bool strayCell = cell is not null && session.CountGiven(_points, _like) > 0;
        bool strayOrigin = origin is not null && !session.Has(_grid);
        if (session.CountGiven(_grid, _points, _like) > 1 || strayCell || strayOrigin)
        {
            throw new InvalidInputException(
                "Give one kind of target: --grid (with --cell and --origin), --cell alone, --points or --like."
            );
        }

        if (session.Has(_points))
            return ReadPoints(session, samples, covariates);
        if (session.Get(_like) is { } raster)
            return RasterInput.Read(session, data.Tables, raster).Grid;
        if (session.Get(_grid) is { } shape)
            return new Grid(ParseShape(shape), cell, origin).On(data.Tables.SurfaceIn(session));
        return null;
    }

    private PointSet ReadPoints(Session session, Loaded? samples, CovariateSource covariates)
    {
        PointSet Take(Table table)
        {
            session.AddSystem(session.Get(_points)!, table.CoordinateSystem);

            // With samples, --coordinates describes their file. It holds here too only if it gives names that this one
            // has.
            string[] named = data.Coordinates(session);
            bool IsNameHere(string column) => table.Has(column) && !column.All(char.IsAsciiDigit);
            if (samples is null || (named.Length > 0 && named.All(IsNameHere)))
                return covariates.Points(table, named);
            return covariates.Points(table, table.CoordinatesLike(samples.Coordinates));
        }

        return data.Tables.Use(session, Take, _points);
    }
}
