using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Prediction;

namespace Gpu.Geostat.IO.Files;

/// <summary>
/// What identifies a run: the parameters of its record, by their names and in their order. A store resumes only if all
/// agree, so whatever changes a value belongs here, and nothing else. A parameter that has its default is left out.
/// </summary>
internal static class RunIdentity
{
    public const string SamplerVersion = "sampler_version";
    public const string Neighbors = "neighbors";
    public const string MarginalWeights = "marginal_weights";

    /// <summary>The sampler from which on all samples are used by default, however many they are.</summary>
    public const string FirstGlobalSampler = "3";

    /// <summary>
    /// A function is told from others by its values at these distances or wave numbers, a third of an octave apart.
    /// </summary>
    private static readonly double[] Probes = Arrays.From(121, step => Math.Pow(2, (step - 60) / 3.0));

    /// <summary>The parameters that follow from how files were read.</summary>
    public static string[] OfInputFiles { get; } = ["samples", "points", "mask", "covariates"];

    public static RunRecord OfSimulation(RandomField field, Locations targets)
    {
        RunRecord record = OfInputs("simulate", field.Samples, targets, field.Model, field.Kriging.Trend);
        AddModel(record, field.Model, field.Kriging.Trend);
        AddKriging(record, field.Kriging, field.LimitsHoles ? field.Samples : null);
        AddBlock(record, field.Options.Block);

        SimulationOptions options = field.Options;
        record.Set("seed", field.Seed);
        record.Set("method", NameOf(options.Method));
        if (options.Method == SimulationMethod.Spectral)
            AddWaves(record, options.Waves);
        if (options.Method == SimulationMethod.Sequential && options.SequentialNeighbors != field.Kriging.Neighbors)
            record.Set("sequential_neighbors", options.SequentialNeighbors is { } neighbors ? neighbors : "default");
        return record;
    }

    public static RunRecord OfPrediction(Predictor predictor, Locations targets)
    {
        RunRecord record = OfInputs("predict", predictor.Samples, targets, predictor.Model, predictor.Options.Trend);
        return AddSamplerVersion(AddPredictor(record, predictor), predictor.OldestSampler);
    }

    /// <summary>
    /// A run records the oldest sampler that gives its values, so that older stores resume wherever they can.
    /// </summary>
    public static RunRecord AddSamplerVersion(RunRecord record, int version) => record.Set(SamplerVersion, version);

    public static RunRecord AddSamples(RunRecord record, SampleSet samples)
    {
        record.Set("samples", RunRecord.Fingerprint([.. AxesOf(samples.Points), samples.Values]));
        if (samples.Limits is { } limits)
            record.Set("non_detects", RunRecord.Fingerprint(Array.ConvertAll(limits, limit => (double)limit)));
        if (samples.Errors is { } errors)
            record.Set("error_variances", RunRecord.Fingerprint(errors));
        return AddSurface(record, samples.Points);
    }

    public static RunRecord AddTargets(RunRecord record, Locations targets)
    {
        if (targets is not Grid grid)
            return record.Set("points", RunRecord.Fingerprint(AxesOf((PointSet)targets)));
        record.Set("grid", string.Join('x', grid.Shape));
        record.Set("cell", JsonFile.ArrayOf(grid.Cell));
        return record.Set("origin", JsonFile.ArrayOf(grid.Origin));
    }

    public static RunRecord AddModel(RunRecord record, FieldModel model, Trend? krigingTrend)
    {
        record.Set("model", model.Covariance.ToString());
        record.Set("marginal", model.Marginal?.ToString());
        record.Set("copula", model.Copula.ToString());
        record.Set("trend", krigingTrend?.ToString());
        if (model.Marginal is { Data.Count: > 0 })
            record.Set("marginal_data", RunRecord.Fingerprint(model.Marginal.Data));
        if (model.Marginal is { Weights.Count: > 0 })
            record.Set(MarginalWeights, RunRecord.Fingerprint(model.Marginal.Weights));
        record.Set("location_trend", model.TrendText);

        CovarianceStructure[] custom = [.. model.Covariance.Structures.Where(structure => structure.IsCustom)];
        if (custom.Length > 0)
        {
            record.Set(
                "custom_correlation",
                FingerprintOf(custom.Select(structure => structure.Correlation.Profile.Exact))
            );
        }

        return record;
    }

    public static RunRecord AddPredictor(RunRecord record, Predictor predictor)
    {
        KrigingOptions options = predictor.Options;
        AddModel(record, predictor.Model, options.Trend);
        AddSearch(record, options);
        record.Set("predictor", NameOf(predictor.Method));
        record.Set("seed", predictor.Seed);
        AddKriging(record, options, predictor.LimitsHoles ? predictor.Samples : null);
        AddBlock(record, options.Block);
        return record;
    }

    /// <summary>The options of a prediction of several variables or of classes.</summary>
    public static RunRecord AddPrediction(RunRecord record, KrigingOptions options, long seed)
    {
        AddSearch(record, options);
        AddBlock(record, options.Block);
        return record.Set("seed", seed);
    }

    public static RunRecord AddSummary(RunRecord record, Ensemble ensemble) =>
        record.Set("summary_of", Invariant($"{ensemble.Count} realizations from {ensemble.First}"));

    /// <summary>The samples' holes and their quota, if they have holes.</summary>
    public static RunRecord AddHoles(RunRecord record, SampleSet? samples, KrigingOptions options)
    {
        if (samples?.Holes is not { } holes)
            return record;
        return record
            .Set("holes", RunRecord.Fingerprint(Array.ConvertAll(holes, hole => (double)hole)))
            .Set("per_hole", options.PerHole);
    }

    private static void AddSearch(RunRecord record, KrigingOptions options) =>
        record.Set("radius", options.Radius).Set("per_octant", options.PerOctant);

    /// <summary>The command that would make the run, and the data that it reads.</summary>
    private static RunRecord OfInputs(
        string command,
        SampleSet? samples,
        Locations targets,
        FieldModel model,
        Trend? krigingTrend
    )
    {
        RunRecord record = new RunRecord().Set("command", command);
        if (samples is not null)
            AddSamples(record, samples);
        else
            AddSurface(record, targets);
        return AddPlaces(
            record,
            targets,
            LocationTrend.CovariatesOf(krigingTrend, model.Trend),
            samples is null ? [] : [samples]
        );
    }

    /// <summary>Which of the targets get values, and the covariates there and at the samples.</summary>
    public static RunRecord AddPlaces(
        RunRecord record,
        Locations targets,
        IReadOnlyList<string> names,
        SampleSet[] samples
    )
    {
        if (targets.Zones is { } zones)
        {
            static double[] CoordinatesOf((double X, double Y)[] ring) =>
                [.. ring.SelectMany(vertex => new[] { vertex.X, vertex.Y })];
            IEnumerable<(double X, double Y)[]> rings = zones.Area.Zones.SelectMany(zone => zone.Rings);
            record.Set("area", RunRecord.Fingerprint(rings.Select(CoordinatesOf)));
        }
        if (targets is Grid { Mask: { } mask })
            record.Set("mask", RunRecord.Fingerprint(Array.ConvertAll(mask, isKept => isKept ? 1.0 : 0.0)));

        List<IReadOnlyList<double>> covariates = [];
        foreach (string name in names)
        {
            covariates.Add([.. samples.SelectMany(own => own.Points.Covariate(name))]);
            covariates.Add(targets.Covariate(name));
        }
        return covariates.Count == 0 ? record : record.Set("covariates", RunRecord.Fingerprint(covariates));
    }

    public static RunRecord AddSurface(RunRecord record, Locations locations) =>
        locations.Surface == Surface.Plane ? record : record.Set("surface", NameOf(locations.Surface));

    public static void AddBlock(RunRecord record, IReadOnlyList<double>? block)
    {
        if (block is not null)
            record.Set("block", string.Join(',', block.Select(size => Invariant($"{size}"))));
    }

    /// <summary><paramref name="inHoles"/> are the samples if their holes have a quota.</summary>
    private static void AddKriging(RunRecord record, KrigingOptions options, SampleSet? inHoles)
    {
        AddHoles(record, inHoles, options);
        record.Set(Neighbors, options.Neighbors);
        if (options.MeasurementError != 0)
            record.Set("measurement_error", options.MeasurementError);
    }

    public static void AddWaves(RunRecord record, WaveSampling sampling)
    {
        record.Set("waves", sampling.Waves);
        if (sampling.ProposalModel is { } model)
        {
            record.Set("proposal", model.ToString());
            if (model.Structures.Any(structure => structure.IsCustom))
            {
                record.Set(
                    "custom_proposal",
                    FingerprintOf(model.Continuous.Select(each => each.Correlation.Profile.Exact))
                );
            }
        }
        if (!sampling.IsStratified)
            record.Set("wave_sampling", sampling.Proposal is { } proposal ? FingerprintOf([proposal]) : "plain");
    }

    private static IEnumerable<IReadOnlyList<double>> AxesOf(PointSet points) =>
        Enumerable.Range(0, points.Dimension).Select(points.Axis);

    /// <summary>Six digits, since the last ones of a library function differ between systems.</summary>
    private static string FingerprintOf(IEnumerable<Func<double, double>> functions) =>
        RunRecord.Fingerprint(
            functions.Select(function => Array.ConvertAll(Probes, probe => Rounding.ToSixDigits(function(probe))))
        );

    private static string NameOf(Enum choice) => choice.ToString().ToLowerInvariant();
}
