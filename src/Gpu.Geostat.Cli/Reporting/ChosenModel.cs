using Gpu.Geostat.Covariance;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.Cli.Reporting;

/// <summary>A model that was fitted and validated.</summary>
/// <param name="Name">What sets it apart from the others that were tried.</param>
/// <param name="File">The option that gives it to later steps.</param>
/// <param name="Saved">What that file holds.</param>
/// <param name="Fit">The step that made it.</param>
internal sealed record ChosenModel(string Name, Setting File, SavedModel Saved, Outcome Fit)
{
    /// <summary>The step that scores it.</summary>
    public required Step ValidationStep { get; init; }

    /// <summary>That step's outcome, if it has run already.</summary>
    public Outcome? Validation { get; init; }

    /// <summary>The structure that reaches farthest, of the first variable or field; null for a pure nugget.</summary>
    public CovarianceStructure? Longest =>
        (Saved.Field?.Model.Covariance ?? Saved.Joint?.Covariance.Direct(0) ?? Saved.Facies!.Fields[0])
            .Structures.Where(structure => structure is { Name: not "nugget", Sill: > 0 })
            .MaxBy(structure => structure.Range);

    /// <summary>An option that it was fitted with, or null.</summary>
    public Setting? Given(string option) => Fit.Step.Settings.FirstOrDefault(setting => setting.Name == option);
}
