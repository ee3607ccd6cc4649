using System.Globalization;
using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Rasters;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>Where results are wanted, and the coordinate system to label them with.</summary>
internal sealed record LoadedTargets(Locations Locations, CoordinateSystem? System = null);

/// <summary>The options that say where results are wanted.</summary>
internal sealed class TargetInput(Verb verb, SampleInput data)
{
    private readonly Option<string?> _grid = verb.Option<string?>(
        "--grid",
        "NX[xNY[xNZ]]",
        "A grid of this many nodes."
    );
    private readonly Option<string[]> _cell = verb.Option<string[]>(
        "--cell",
        "D[,D[,D]]",
        "The grid's spacing; default 1. Alone, a grid that covers the data."
    );
    private readonly Option<string[]> _origin = verb.Option<string[]>(
        "--origin",
        "X[,Y[,Z]]",
        "The center of the grid's first node. Default: 0."
    );
    private readonly Option<string?> _points = verb.Option<string?>("--points", "FILE", "A table of target points.");
    private readonly Option<string?> _like = verb.Option<string?>(
        "--like",
        "RASTER",
        "Take the grid, coordinate system and mask from a GeoTIFF or an ESRI ASCII grid."
    );
    private readonly Option<string?> _crs = verb.Option<string?>(
        "--crs",
        "EPSG:N",
        "The coordinate system to label the output with."
    );

    public LoadedTargets Read(Session session, LoadedSamples? samples, CovariateSource covariates)
    {
        PointSet? sampled = samples?.Samples.Points;
        (Locations locations, CoordinateSystem? ownSystem) = ReadLocations(session, sampled, covariates);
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

        CoordinateSystem? given = session.Get(_crs) is { } crs ? CoordinateSystem.Parse(crs) : null;
        return new LoadedTargets(locations, given ?? ownSystem ?? samples?.System);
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

    private LoadedTargets ReadLocations(Session session, PointSet? sampled, CovariateSource covariates)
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

        if (session.Get(_points) is { } table)
            return ReadPoints(session, table, sampled, covariates);
        if (session.Get(_like) is { } raster)
            return ReadRaster(session, raster);
        if (session.Get(_grid) is { } shape)
            return new LoadedTargets(new Grid(ParseShape(shape), cell, origin));
        if (cell is not null && sampled is not null)
            return new LoadedTargets(Grid.Covering(sampled, cell));

        string withData = sampled is null ? "" : ", or --cell D to cover the data";
        throw new InvalidInputException($"Say where: give --grid NXxNY, --points FILE or --like RASTER{withData}.");
    }

    private LoadedTargets ReadRaster(Session session, string path)
    {
        var raster = Raster.Read(path);
        if (raster.CoordinateSystem is { IsGeographic: true } && !data.Tables.Options(session).Planar)
        {
            throw new InvalidInputException(
                $"{path} is in longitude and latitude, and distances in degrees would be distorted. "
                    + "Project it with gdalwarp, or give --planar."
            );
        }

        return new LoadedTargets(raster.Grid, raster.CoordinateSystem);
    }

    private LoadedTargets ReadPoints(Session session, string path, PointSet? sampled, CovariateSource covariates)
    {
        LoadedTargets Take(Table table)
        {
            // With samples, --coordinates describes their file. It holds here too only if it gives names that this one
            // has.
            string[] named = data.Coordinates(session);
            bool IsNameHere(string column) => table.Has(column) && !column.All(char.IsAsciiDigit);
            string[]? coordinates = sampled is null || named.All(IsNameHere) ? named : null;
            return new LoadedTargets(covariates.Points(table, coordinates, sampled?.Dimension), table.CoordinateSystem);
        }

        return data.Tables.Use(session, path, Take);
    }
}
