using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Grids;
using Gpu.Geostat.IO.Rasters;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>Maps of classes, and the samples of a property in each class.</summary>
/// <param name="Maps">The realizations of the classes, with the codes of <paramref name="Classes"/>.</param>
/// <param name="Classes">Their names.</param>
/// <param name="Data">By code, the samples.</param>
internal sealed record ClassMaps(IReadOnlyList<double[]> Maps, IReadOnlyList<string> Classes, Loaded<SampleSet[]> Data)
{
    public required Grid Grid { get; init; }
}

/// <summary>The options that simulate a property within classes.</summary>
internal sealed class WithinInput(Verb verb, SampleInput data)
{
    private readonly Option<string?> _within = verb.Option<string?>(
        Topic.Variables,
        "--within",
        "FILE",
        "Realizations of classes, from --categorical. Each class gets a model of its own, and each realization lies "
            + "in one of these."
    );

    private readonly Option<string?> _by = verb.Option<string?>(
        Topic.Variables,
        "--by",
        "COLUMN",
        "With --within: each sample's class."
    );

    public bool IsGiven(Session session) => session.CountGiven(_within, _by) > 0;

    public ClassMaps Read(Session session, CovariateSource covariates)
    {
        bool hasData = data.Tables.PathIn(session) is not null;
        if (session.Get(_within) is not { } path || session.Get(_by) is not { } column || !hasData)
        {
            throw new InvalidInputException(
                "A property within classes needs --within with their realizations, --data with the samples, and --by "
                    + "with the column of those samples' classes."
            );
        }

        Loaded<IReadOnlyDictionary<string, SampleSet>> loaded = data.ReadByClass(session, covariates, column);
        var file = GridFile.ReadClasses(
            path,
            new TableOptions { Planar = data.Tables.IsPlanar(session), Surface = data.Tables.SurfaceIn(session) }
        );
        session.Tell(file.TypedNotes);
        session.AddSystem(path, file.CoordinateSystem);
        if (file.Classes is not { } classes)
        {
            throw new InvalidInputException(
                $"{path} has no legend in a run record beside it. Give realizations from simulate --categorical, or a "
                    + $"map from predict --categorical, with their .run.json file."
            );
        }

        if (classes.FirstOrDefault(name => !loaded.Samples.ContainsKey(name)) is { } unsampled)
        {
            throw new InvalidInputException(
                $"No sample has the class '{unsampled}' of {path} in '{column}'. Check that column, or merge that "
                    + $"class with another."
            );
        }
        foreach (string unmapped in loaded.Samples.Keys.Except(classes))
        {
            session.Messages.Warn(
                $"the samples of the class '{unmapped}' are not used, since {path} has no such class."
            );
        }

        SampleSet[] byCode = [.. classes.Select(name => loaded.Samples[name])];
        return new ClassMaps(
            file,
            classes,
            new Loaded<SampleSet[]>(byCode, loaded.Points, loaded.Quantity, loaded.Coordinates)
        )
        {
            Grid = file.Grid,
        };
    }
}
