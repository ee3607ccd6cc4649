using System.Globalization;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Results;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>The options of the commands that stream layers: which statistics, how much memory, and which share of a store.</summary>
internal sealed class StreamInput(Verb verb, string whose)
{
    private readonly Option<string[]> _quantiles = verb.Option<string[]>("--quantiles", "P[,P...]", $"Quantiles {whose}, such as 0.05,0.5,0.95.");
    private readonly Option<string[]> _thresholds = verb.Option<string[]>("--thresholds", "T[,T...]", $"Probabilities of exceeding these values, {whose}.");
    private readonly Option<string?> _memory = verb.Option<string?>("--memory", "SIZE", "The budget for tiles, such as 256MB or 4GB. Default: 512MB.");
    private readonly Option<string?> _shard = verb.Option<string?>("--shard", "I/N", "Compute share I, from 0, of N of a .zarr store. Default: from mpirun, srun or a job array.");
    private readonly Option<bool> _overwrite = verb.Flag("--overwrite", "Replace a .zarr store of geostat's instead of resuming it.");

    public SummaryStatistics Statistics(Session session) => new() { Quantiles = [.. (session.Numbers(_quantiles) ?? []).Distinct()], Thresholds = [.. (session.Numbers(_thresholds) ?? []).Distinct()] };

    public long Memory(Session session)
    {
        string text = (session.Get(_memory) ?? "512MB").Trim().ToUpperInvariant(), digits = text.TrimEnd('K', 'M', 'G', 'T', 'I', 'B', ' ');
        int power = text[digits.Length..].Trim() is [var unit, ..] ? "BKMGT".IndexOf(unit) : 2;
        return double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double size) && size * Math.Pow(1024, power) is >= 1 << 20 and < 1e17 and var bytes
            ? (long)bytes : throw new InvalidInputException($"--memory is '{session.Get(_memory)}'. Give at least 1MB, written like 256MB or 4GB.");
    }

    /// <summary>This process's share, which also decides its GPU.</summary>
    public Shard Share(Session session)
    {
        var shard = session.Get(_shard) is { } text ? Shard.Parse(text) : Shard.FromLauncher();
        session.LocalRank = shard.LocalRank;
        return shard.Count > 1 && session.WantsPlot ? throw new InvalidInputException("Several processes cannot share a figure. Drop --plot, and draw it in a run of its own.") : shard;
    }

    public ResultFile Open(Session session, string? path, ResultLayout layout, Shard shard)
    {
        bool resumes = Directory.Exists(path) && File.Exists(Path.Combine(path, ".zattrs")) && !session.Get(_overwrite);
        var file = session.OpenResult(path, layout with { Record = session.Record.Set("sampler_version", RandomField.SamplerVersion) }, shard, session.Get(_overwrite));
        if (layout.CoordinateSystem?.Epsg is not null && Path.GetExtension(path)?.ToLowerInvariant() == ".asc")
            session.Tell($"An ESRI ASCII grid cannot hold an EPSG code; {layout.CoordinateSystem} is in the run record. A GeoTIFF carries it.");
        if (resumes && shard.Count == 1 && ZarrStore.Open(path!) is var store)
            session.Tell(Invariant($"Resuming {path}: {store.FinishedChunks().Sum()} of {store.ChunksPerLayer * store.Layers} chunks are done."));
        return file;
    }

    /// <summary>One sink that feeds two, either of which may be missing.</summary>
    public static ILayerSink? Both(ILayerSink? file, ILayerSink? preview) => file is null || preview is null ? file ?? preview : new Tee(file, preview);

    private sealed class Tee(ILayerSink file, ILayerSink preview) : ILayerSink
    {
        public Tile Begin(Tile preferred) => file.Begin(preferred);

        public bool Wants(Tile tile, int layer) => file.Wants(tile, layer) || preview.Wants(tile, layer);

        public void Write(Tile tile, int layer, ReadOnlySpan<float> values)
        {
            preview.Write(tile, layer, values);
            if (file.Wants(tile, layer))
                file.Write(tile, layer, values);
        }

        public void Write(Tile tile, int layer, ReadOnlySpan<double> values)
        {
            preview.Write(tile, layer, values);
            if (file.Wants(tile, layer))
                file.Write(tile, layer, values);
        }
    }
}
