using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Parsing;
using Gpu.Geostat.Resampling;

namespace Gpu.Geostat.Fractures;

/// <summary>Fits the law of a map's fractures, or one for each of its sets.</summary>
internal sealed class MapLaws(
    IReadOnlyDictionary<string, string> marginals,
    ResampleOptions options,
    ComputeBackend? backend
)
{
    /// <summary>A map's quantile function has corners and steps, which these resolve to 1e-4 of the mean.</summary>
    private const int StepsPerSd = 2000;

    public FractureLaw[] Of(FractureNetwork map, NoteList notes)
    {
        if (map.Count < TableModel.FewestRows)
        {
            throw InvalidInputException.Because(
                $"A fracture model needs at least {TableModel.FewestRows} traces in the window, but there are "
                    + $"{map.Count}. Check the area, or give the azimuth and length as parameters."
            );
        }

        string[] columns = ["azimuth", "length", .. map.AttributeNames];
        if (marginals.Keys.Except(columns).FirstOrDefault() is { } unknown)
            throw Spelling.Unknown("The traces have no column", unknown, columns);
        if (map.SetNames.Count == 0)
            return [Fit(map, notes)];

        List<FractureLaw> laws = [];
        foreach ((int set, string name) in map.SetNames.Index())
        {
            FractureNetwork members = map.OfSet(set);
            if (members.Count == 0)
                continue;

            // Each set has the intensity that gives its own length per unit area.
            FractureLaw law = notes.About($"Set {name}", own => Fit(members, own));
            laws.Add(law with { Set = set, Share = members.Sample.P21 / law.MeanLength });
        }
        double intensity = laws.Sum(law => law.Share);
        return [.. laws.Select(law => law with { Share = law.Share / intensity })];
    }

    private FractureLaw Fit(FractureNetwork map, NoteList notes)
    {
        string? length = marginals.GetValueOrDefault("length");
        var estimate = new MapEstimate(map, GrainSizes.NumberIn(length) is null ? length : null, notes);
        Func<double, double> QuantilesOf(int column)
        {
            string name = estimate.Mapped[column].Name;
            string? text = marginals.GetValueOrDefault(name);
            if (column == MapEstimate.Azimuth)
                return FractureLaw.PlainAzimuths(text) ?? estimate.AzimuthQuantiles(text);
            if (GrainSizes.NumberIn(text) is not null)
                return GrainSizes.Parse(text!, name, notes);
            return column == MapEstimate.Length
                ? estimate.LengthQuantiles()
                : estimate.AttributeQuantiles(column, text);
        }

        Func<double, double>[] quantiles = Arrays.From(estimate.Mapped.Length, QuantilesOf);
        double meanLength = GrainSizes.Mean(quantiles[MapEstimate.Length], StepsPerSd);
        return new FractureLaw(quantiles, DependenceOf(estimate, notes), meanLength);
    }

    private IFractureRanks DependenceOf(MapEstimate estimate, NoteList notes)
    {
        TableColumn[] rows = estimate.Rows;
        int traces = estimate.DistinctRows?.Length ?? estimate.Sample.Count;
        if (traces < TableModel.FewestRows)
        {
            notes.Warn(
                NoteKind.ModelChoice,
                $"{traces} trace(s) are too few to show a dependence, so azimuth, length and attributes "
                    + $"are drawn each on its own."
            );
            return new PairRanks(copula: null, rows.Length);
        }

        int[] varied = Arrays.IndicesWhere(rows.Length, column => Descriptive.Differ(rows[column].Values));
        if (varied.Length == 0)
            return new PairRanks(copula: null, rows.Length);
        var copula = new TableCopula(rows.Pick(varied), options, backend, notes, estimate.DistinctRows);
        return new TableRanks(copula, varied, rows.Length);
    }
}
