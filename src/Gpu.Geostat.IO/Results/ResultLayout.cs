using Gpu.Geostat.Copulas;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Prediction;

namespace Gpu.Geostat.IO.Results;

/// <summary>What a result holds.</summary>
/// <param name="Targets">Where its values lie.</param>
/// <param name="Layers">The name of each realization or statistic.</param>
public sealed record ResultLayout(Locations Targets, IReadOnlyList<string> Layers)
{
    /// <summary>The number of the first realization, or null if the layers are statistics.</summary>
    public int? FirstRealization { get; private init; }

    /// <summary>The coordinate system, for the formats that can hold one.</summary>
    public CoordinateSystem? CoordinateSystem { get; init; }

    /// <summary>How the result is made.</summary>
    public RunRecord Record { get; init; } = new();

    /// <summary>Whether binary formats hold float64, and not float32. Text has all digits either way.</summary>
    public bool IsFloat64 { get; init; }

    /// <summary>The size of each variable's values, if the layout was made from a field or a predictor.</summary>
    internal ValueScale[] Scales { get; init; } = [];

    /// <summary>The names of the variables of a joint model. Each realization has a layer for each.</summary>
    internal IReadOnlyList<string>? Variables { get; init; }

    /// <summary>The names of the codes of classes, if realizations or the last statistic hold such.</summary>
    internal IReadOnlyList<string>? Classes { get; init; }

    internal int LayersPerRealization => Variables?.Count ?? 1;

    internal int Realizations => Layers.Count / LayersPerRealization;

    /// <summary>The layers' names as those of files. Only names that come from a user's data are changed.</summary>
    internal IReadOnlyList<string> FileNames => (Variables ?? Classes) is null ? Layers : SafeNames.Of(Layers);

    /// <summary>Whether its neighborhoods are those that sampler versions 1 and 2 take if none are asked for.</summary>
    internal bool HasEarlierDefault { get; private init; }

    internal int BytesPerValue => IsFloat64 ? sizeof(double) : sizeof(float);

    /// <summary>NumPy's name of the values' little-endian type.</summary>
    internal string NumPyType => IsFloat64 ? "<f8" : "<f4";

    internal bool HoldsRealizations => FirstRealization is not null;

    /// <summary>The number of values in all layers, which may pass any integer.</summary>
    internal double ValueCount => (double)Targets.Count * Layers.Count;

    /// <summary>The sizes of the axes from the slowest to x; points are one axis.</summary>
    internal int[] Shape => Targets is Grid grid ? [.. grid.Shape.Reverse()] : [(int)Targets.Count];

    /// <summary>The layout of a run of realizations, which are named <c>realization_0</c> and so on.</summary>
    public static ResultLayout OfRealizations(Locations targets, int count, int first = 0)
    {
        if (count is < 1 or > Ensemble.MostRealizations || first < 0 || first > int.MaxValue - count)
        {
            throw InvalidInputException.Because(
                $"Cannot make {count} realizations from number {first} on. "
                    + $"Ask for 1 to {Ensemble.MostRealizations:N0}, counted from 0."
            );
        }

        string[] names = Arrays.From(count, index => Invariant($"realization_{first + index}"));
        return new ResultLayout(targets, names) { FirstRealization = first };
    }

    /// <summary>
    /// The layout of a field's realizations, with the record of all that decides them. A store with that record can be
    /// resumed, from C# or by the command.
    /// </summary>
    public static ResultLayout OfRealizations(RandomField field, Locations targets, Ensemble ensemble)
    {
        RunRecord record = RunIdentity.OfSimulation(field, targets);
        RunIdentity.AddSamplerVersion(record, field.Sources.OldestSamplerAt(targets));
        return OfRealizations(targets, ensemble.Count, ensemble.First) with
        {
            Record = record,
            Scales = [field.Scale],
            HasEarlierDefault = field.HasEarlierDefault,
        };
    }

    /// <summary>The layout of an ensemble's statistics, with the record of all that decides them.</summary>
    public static ResultLayout OfSummary(RandomField field, Locations targets, Ensemble ensemble)
    {
        // Beside stored realizations, the summary's record is theirs with one more line.
        RunRecord record = RunIdentity.OfSimulation(field, targets);
        int sampler = field.Sources.OldestSamplerAt(targets);
        if (ensemble.Realizations is not null)
            RunIdentity.AddSamplerVersion(record, sampler);
        RunIdentity.AddSummary(record, ensemble);
        return new ResultLayout(targets, ensemble.Statistics.LayerNames)
        {
            Record = RunIdentity.AddSamplerVersion(record, sampler),
            Scales = [field.Scale],
            HasEarlierDefault = field.HasEarlierDefault,
        };
    }

    /// <summary>The layout of a predictor's results, with the record of all that decides them.</summary>
    public static ResultLayout OfPredictions(
        Predictor predictor,
        Locations targets,
        SummaryStatistics? statistics = null
    ) =>
        new(targets, Predictor.LayerNames(statistics))
        {
            Record = RunIdentity.OfPrediction(predictor, targets),
            Scales = [predictor.Scale],
            HasEarlierDefault = predictor.System is { HasEarlierDefault: true },
        };

    /// <summary>This layout with a copy of its record that also says what the layout itself does.</summary>
    internal ResultLayout WithFullRecord()
    {
        RunRecord record = Record.Copy().Set(Targets).SetSystem(CoordinateSystem);
        if (IsFloat64)
            record.Set("precision", "float64");
        if (HoldsRealizations)
            record.Set("realizations", Realizations).Set("first_realization", FirstRealization);
        else
            record.SetStatistics(Layers);
        return this with { Record = record };
    }

    /// <summary>A layout of realizations, with each of some variables in each.</summary>
    internal ResultLayout ForVariables(IReadOnlyList<string> variables) =>
        this with
        {
            Layers = NamesFor(variables, Layers),
            Variables = variables,
        };

    internal static string[] NamesFor(IReadOnlyList<string> variables, IEnumerable<string> realizations) =>
        [.. realizations.SelectMany(realization => SummaryStatistics.NamesOf(variables, [realization]))];

    internal bool HoldsCodes(int layer) => Classes is not null && (HoldsRealizations || layer == Classes.Count);

    internal Grid RequireGrid(string format) => Targets as Grid ?? throw Unsuitable(format, "grids");

    internal Grid RequirePlaneGrid(string format)
    {
        if (Targets is not Grid { Dimension: 2 } grid)
            throw Unsuitable(format, "two-dimensional grids");
        return grid;
    }

    private InvalidInputException Unsuitable(string format, string whatItHolds)
    {
        string forGrids = Targets is Grid ? ", or .vti" : "";
        return new InvalidInputException(
            $"{format} holds only {whatItHolds}. Write .csv, .npy, .gslib or .zarr{forGrids} instead."
        );
    }
}
