using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Results;
using Gpu.Geostat.Kriging;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>
/// Sampler versions 1 and 2 take moving neighborhoods for many samples by default. A store that one of them began is
/// finished with those, so that the same command resumes it and its chunks match.
/// </summary>
internal static class EarlierNeighborhoods
{
    private const int Neighbors = 32;

    /// <summary>With no more samples than this, every sampler uses them all.</summary>
    private const int MostAlwaysGlobal = 1500;

    public static KrigingOptions Adopt(
        Session session,
        KrigingOptions options,
        int samples,
        string?[] outputs,
        Func<KrigingOptions, RunRecord> recordOf
    )
    {
        if (options.Neighbors is not null || samples <= MostAlwaysGlobal)
            return options;

        // A run that those samplers would make in the same way records one of them itself.
        string? store = Array.Find(outputs, path => RecordAt(path) is { } stored && HasEarlierDefault(stored));
        if (store is null || HasEarlierDefault(recordOf(options)))
            return options;

        session.Messages.Inform(
            Invariant(
                $"{store} was begun with moving neighborhoods of {Neighbors} samples, and is finished with them. "
            ) + "--overwrite makes it anew from all samples."
        );
        return options with { Neighbors = Neighbors };
    }

    private static bool HasEarlierDefault(RunRecord record) =>
        record["sampler_version"] is "1" or "2" && record["neighbors"] is null;

    /// <summary>Null if there is no store. Opening the output says what is wrong with anything else there.</summary>
    private static RunRecord? RecordAt(string? path)
    {
        if (!Directory.Exists(path))
            return null;
        try
        {
            return ZarrStore.Open(path).Record;
        }
        catch (InvalidInputException)
        {
            return null;
        }
    }
}
