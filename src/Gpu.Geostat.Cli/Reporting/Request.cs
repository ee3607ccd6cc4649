using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;

namespace Gpu.Geostat.Cli.Reporting;

/// <summary>What the user asked of a report, as the options that its steps pass on.</summary>
internal sealed record Request
{
    /// <summary>What every step starts with: the file, how to read it, and how to run.</summary>
    public required Setting[] Reading { get; init; }

    /// <summary>The layers of GeoPackages, if they concern only the file of the area.</summary>
    public required Setting[] LayersOfArea { get; init; }

    /// <summary>The columns of values, and whether they are classes.</summary>
    public required Setting[] Values { get; init; }

    /// <summary>How the samples are declustered.</summary>
    public required Setting[] Weights { get; init; }

    /// <summary>The same, as the library takes it.</summary>
    public required FitOptions Weighting { get; init; }

    /// <summary>The holes and the samples' errors.</summary>
    public required Setting[] Kriging { get; init; }

    public required Setting[] Device { get; init; }

    /// <summary>For the work that is no step.</summary>
    public required ComputeBackend Threads { get; init; }

    public required Setting[] Seed { get; init; }

    /// <summary>What keeps a map from being shared between processes.</summary>
    public required Setting[] Unshared { get; init; }

    public required Setting? Model { get; init; }

    public required Setting? Marginal { get; init; }

    public required Setting? Trend { get; init; }

    public required Setting? Area { get; init; }

    public required double[]? Cell { get; init; }

    public required double[] Thresholds { get; init; }

    public required int? Realizations { get; init; }

    /// <summary>What the names of the steps' files start with, so that they replace none of the user's.</summary>
    public required string Stem { get; init; }

    /// <summary>Those of the area, unless that is the hull.</summary>
    public Area? Polygons => Weighting.Area;

    /// <summary>The area, with the layer to read from its file.</summary>
    public Setting[] WithinArea => Area is null ? [] : [Area, .. LayersOfArea];

    /// <summary>For the steps that fit a marginal or proportions.</summary>
    public Setting[] Declustering => Polygons is null ? Weights : [.. Weights, .. WithinArea];

    /// <summary>A step on all of the values.</summary>
    public Step StepOf(string command) => Starting(command, Values);

    /// <summary>A step on one of several variables.</summary>
    public Step StepOf(string command, Variable variable)
    {
        // Alone, a name such as -h would be taken for an option. A space before it does not count as part of it.
        string? typed = variable.Typed is ['-', ..] ? $" {variable.Typed}" : variable.Typed;
        return Starting(command, typed is null ? [] : [new Setting("--value", typed)]) with { IsOfOneVariable = true };
    }

    /// <summary>A step that kriges or simulates with a model.</summary>
    public Step StepOf(string command, Setting model) => StepOf(command).With([model, .. Kriging, .. Device, .. Seed]);

    public Setting Result(string option, string name) => new(option, $"{Stem}-{name}") { IsResult = true };

    public Setting Plot(string name) => Result("--plot", $"{name}.png");

    private Step Starting(string command, Setting[] values) => new(command, [Reading[0], .. values, .. Reading[1..]]);
}
