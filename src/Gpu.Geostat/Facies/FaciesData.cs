using Gpu.Geostat.Copulas;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Joint;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Facies;

/// <summary>
/// The samples of a <see cref="FaciesModel"/> as its Gaussian fields see them: each is an interval of each.
/// </summary>
internal sealed class FaciesData
{
    /// <summary>
    /// At a sample, its class counts as having at least this proportion, so that its interval is not empty.
    /// </summary>
    private const double LeastShare = 1e-4;

    private readonly FaciesModel _model;
    private readonly LatentSetting _setting;

    public FaciesData(
        FaciesModel model,
        ClassSamples samples,
        KrigingOptions options,
        KrigingUse use,
        Processor processor,
        NoteList notes
    )
    {
        if (options.Trend is not null || options.MeasurementError != 0 || samples.Codes.Errors is not null)
        {
            throw new InvalidInputException(
                "Classes have no mean, no trend and no measurement error. Drop those; proportions that vary take the "
                    + "place of a trend."
            );
        }
        if (options.Block is not null)
            throw BlocksOfClasses();

        _model = model;
        _setting = new LatentSetting(
            model.Latent,
            Arrays.Filled(model.Fields.Count, Trend.Known(0)),
            options,
            use,
            processor
        );
        SampleSet codes = new FieldModel(model.Latent.Pooled).InMetres(
            samples.CodedAs(model.Classes).Codes,
            hasBlocks: false,
            notes
        );
        Samples = new ClassSamples(model.Classes, codes);
        Sites = Samples.SitesOf(model.Latent.Pooled.Positions);
        Latent = LatentOf(whole: null, notes);
    }

    private FaciesData(FaciesData whole, SampleSet part, NoteList notes)
    {
        _model = whole._model;
        _setting = whole._setting;
        Samples = new ClassSamples(_model.Classes, part);
        Sites = Samples.SitesOf(whole.Sites.Positions);
        Latent = LatentOf(whole.Latent, notes);
    }

    /// <summary>In metres, with the model's codes.</summary>
    public ClassSamples Samples { get; }

    /// <summary>One code for each place.</summary>
    public Sites Sites { get; }

    public LatentVector Latent { get; }

    public static InvalidInputException BlocksOfClasses() =>
        new(
            "A block has no one class, and the mean of codes means nothing. Drop the block; the totals of zones give "
                + "the classes' shares."
        );

    /// <summary>By field, the interval of each site.</summary>
    public static Interval[][] IntervalsOf(RuleTree rule, Proportions proportions, SampleSet codes, NoteList notes)
    {
        var rectangles = new Rectangles(rule);
        Action<int, Span<double>> fill = proportions.In(codes.Points, codes.Points.Whole);
        var shares = new double[proportions.Overall.Length];
        Interval[][] intervals = Arrays.From(rule.Fields, _ => new Interval[codes.Count]);
        List<int> unexpected = [];
        for (int site = 0; site < codes.Count; site++)
        {
            int code = (int)codes.Data[site];
            fill(site, shares);
            double least = LeastShare * shares.Sum();
            if (shares[code] == 0)
                unexpected.Add(site);
            shares[code] = Math.Max(shares[code], least);

            rectangles.For(shares);
            for (int field = 0; field < intervals.Length; field++)
                intervals[field][site] = rectangles.Sides[field][code];
        }

        if (unexpected is [var first, ..])
        {
            notes.Warn(
                NoteKind.Extrapolation,
                $"{unexpected.Count} sample(s) have a class whose proportion is 0 at their place, such as "
                    + $"{codes.Points.PlaceText(first)}. A node there gets that class, but no other around it does. "
                    + $"Check the proportions."
            );
        }
        return intervals;
    }

    /// <summary>The same on part of the <see cref="Samples"/>.</summary>
    public FaciesData On(SampleSet part, NoteList notes) => new(this, part, notes);

    private LatentVector LatentOf(LatentVector? whole, NoteList notes)
    {
        Interval[][] intervals = IntervalsOf(_model.Tree, _model.Shares, Sites.Merged, notes);
        var sites = new Sites[intervals.Length];
        for (int field = 0; field < intervals.Length; field++)
        {
            // A class that spans a whole field says nothing of it. If all do, one site stands for the rest.
            int[] telling =
            [
                .. Arrays
                    .IndicesWhere(Sites.Count, site => !Rectangles.IsWhole(intervals[field][site]))
                    .DefaultIfEmpty(0),
            ];
            sites[field] = new Sites(Sites.Merged.Select(telling), Sites.Positions, new NoteList());

            var bySite = new Interval[telling.Length];
            foreach ((int site, int own) in telling.Zip(sites[field].OfSample))
                bySite[own] = intervals[field][site];
            intervals[field] = bySite;
        }
        return LatentVector.Of(_setting, sites, intervals, notes, whole);
    }
}
