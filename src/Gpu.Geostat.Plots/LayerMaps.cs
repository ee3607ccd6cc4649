using Gpu.Geostat.Geometry;
using Gpu.Geostat.Numerics;
using ScottPlot;
using Range = ScottPlot.Range;

namespace Gpu.Geostat.Plots;

/// <summary>Draws the layers that a preview has kept.</summary>
/// <param name="targets">Their nodes.</param>
/// <param name="sections">What was kept.</param>
/// <param name="names">The layers' names.</param>
internal sealed class LayerMaps(Locations targets, Section[] sections, string[] names)
{
    /// <summary>The marks of more samples would hide the map.</summary>
    private const int MostMarks = 5000;

    /// <summary>Beyond so many, samples are plain dots without their values.</summary>
    private const int MostColoredMarks = 500;

    public static ColorScale OfProbabilities { get; } = new(new Range(0, 1));

    private bool IsProfile => targets is Grid ? sections[0].Layers[0].GetLength(0) == 1 : targets.Dimension == 1;

    /// <summary>Each section of a grid has a panel, and so has each side of points in a volume.</summary>
    private (Section Section, MapView View)[] Views =>
        targets is Grid || IsProfile
            ? Array.ConvertAll(sections, section => (section, section.View))
            : Array.ConvertAll(MapView.Of(targets), view => (sections[0], view));

    private double MiddleLatitude => targets.Dimension > 1 ? MiddleOf(axis: 1) : 0;

    /// <summary>A figure whose places suit the maps' shape. A volume has a row for each layer.</summary>
    public Figure NewFigure(int columns)
    {
        const double WideMap = 2;
        if (Views.Length > 1)
            return new Figure(Views.Length, 620, 460);
        bool isWide =
            !IsProfile && targets is Grid && sections[0].View.AspectOf(sections[0].Extent, MiddleLatitude) > WideMap;
        if (isWide)
            return new Figure(columns: names.Length > 3 ? 2 : 1, 900, 540);
        return names.Length == 1 ? new Figure(columns, 860, 700) : new Figure(columns, 640, IsProfile ? 400 : 560);
    }

    /// <summary>Adds some layers that are all of one quantity.</summary>
    public void AddValues(
        Figure figure,
        System.Range layers,
        string quantity,
        SampleSet? samples,
        bool sameScale,
        string prefix
    )
    {
        int[] chosen = Arrays.From(names.Length, index => index)[layers];
        IEnumerable<double> marked = samples is { Count: <= MostColoredMarks } ? samples.Values : [];
        ColorScale? shared = sameScale ? ColorScale.Of([.. chosen.SelectMany(ValuesOf), .. marked]) : null;
        foreach (int layer in chosen)
        {
            // Realizations, means and quantiles are in the samples' unit, and so can be compared with them.
            string name = names[layer];
            bool isValue = sameScale || name is "mean" or ['q', ..];
            bool isProbability = !isValue && name.StartsWith("p_", StringComparison.Ordinal);
            string LabelIn(Units units) =>
                name switch
                {
                    _ when isValue => units.Value(quantity),
                    _ when isProbability => "probability",
                    "variance" => units.Squared($"variance of {units.Bare(quantity)}", quantity),
                    _ => units.Like($"{name} of {units.Bare(quantity)}", quantity),
                };

            ColorScale scale = shared
                ?? (isProbability ? OfProbabilities : ColorScale.Of([.. ValuesOf(layer), .. isValue ? marked : []]));
            AddLayer(figure, layer, prefix + TitleOf(name), LabelIn, scale, samples, showsSampleValues: isValue);
        }
    }

    /// <summary>Adds one layer as maps, or as a profile in one dimension.</summary>
    public void AddLayer(
        Figure figure,
        int layer,
        string title,
        Func<Units, string> label,
        ColorScale scale,
        SampleSet? samples,
        bool showsSampleValues
    )
    {
        if (IsProfile)
        {
            figure.Add(title, panel =>
                DrawProfile(panel, layer, label(panel.Units), showsSampleValues ? samples : null)
            );
            return;
        }

        bool colorsSamples = showsSampleValues && samples is { Count: <= MostColoredMarks };
        AddViews(figure, title, (panel, section, view) =>
        {
            if (targets is Grid)
                panel.Cells(section.Layers[layer], section.Extent, scale);
            else
                panel.ColoredDots(section.Along(view.Across), section.Along(view.Up), section.ValuesOf(layer), scale);
            if (samples is { Count: <= MostMarks })
                MarkSamples(panel, Shown(samples, section, view), colorsSamples ? scale : null);
            scale.AddBar(panel, label(panel.Units));
        });
    }

    /// <summary>Adds one layer that holds codes, with their legend.</summary>
    public void AddClasses(Figure figure, int layer, IReadOnlyList<string> classes, SampleSet? samples)
    {
        if (IsProfile)
        {
            figure.Add(TitleOf(names[layer]), panel => DrawProfileOfClasses(panel, layer, classes, samples));
            return;
        }

        var colors = new ColorScale(ClassMarks.RangeOf(classes.Count)) { Ramp = new ClassMarks.Steps(classes.Count) };
        AddViews(figure, TitleOf(names[layer]), (panel, section, view) =>
        {
            if (targets is Grid)
            {
                panel.Cells(section.Layers[layer], section.Extent, colors);
            }
            else
            {
                panel.ClassDots(
                    section.Along(view.Across),
                    section.Along(view.Up),
                    section.ValuesOf(layer),
                    hasRim: false
                );
            }
            if (samples is { Count: <= MostMarks })
            {
                Dots shown = Shown(samples, section, view);
                panel.ClassDots(shown.Across, shown.Up, shown.Values, hasRim: true);
            }
            panel.ClassLegend(classes);
        });
    }

    private static string TitleOf(string layer) =>
        layer.Replace("p_above_", "probability above ", StringComparison.Ordinal).Replace('_', ' ');

    private IEnumerable<double> ValuesOf(int layer) => sections.SelectMany(section => section.ValuesOf(layer));

    private double MiddleOf(int axis)
    {
        (double low, double high) = targets.Extent(axis);
        return (low + high) / 2;
    }

    private void AddViews(Figure figure, string title, Action<Panel, Section, MapView> draw)
    {
        foreach ((Section section, MapView view) in Views)
        {
            bool isGrid = targets is Grid;
            figure.Add(isGrid ? section.TitleOf(title) : view.TitleOf(title, targets.Dimension), panel =>
            {
                draw(panel, section, view);
                CoordinateRect extent = isGrid
                    ? section.Extent
                    : MapView.Around(section.Along(view.Across), section.Along(view.Up));
                view.Frame(panel, extent, MiddleLatitude);
            });
        }
    }

    private void DrawProfile(Panel panel, int layer, string label, SampleSet? samples)
    {
        int axis = sections[0].View.Across;
        double[] places = sections[0].Along(axis);
        double[] values = sections[0].ValuesOf(layer);
        Array.Sort(places, values);
        panel.Labels(panel.Units.Coordinate(axis, targets.Surface), label);
        panel.Curve(places, values, Style.Series(0), width: 1.5f);
        if (samples is { Points.Dimension: 1 })
            panel.Dots(samples.Points.Axis(0), samples.Values, Style.Series(1), size: 6, "samples");
    }

    private void DrawProfileOfClasses(Panel panel, int layer, IReadOnlyList<string> classes, SampleSet? samples)
    {
        int axis = sections[0].View.Across;
        double[] codes = sections[0].ValuesOf(layer);
        panel.Labels(panel.Units.Coordinate(axis, targets.Surface), "code");
        panel.ClassDots(sections[0].Along(axis), codes, codes, hasRim: false);
        if (samples is { Points.Dimension: 1 })
            panel.ClassDots(samples.Points.Axis(0), samples.Values, samples.Values, hasRim: true);
        panel.ClassLegend(classes);
    }

    private Dots Shown(SampleSet samples, Section section, MapView view)
    {
        int[] shown = section.SamplesShown(samples.Points);
        double[] Along(int axis) => MapView.CoordinatesOf(samples.Points, axis, MiddleOf(axis: 0)).Pick(shown);
        return new Dots(Along(view.Across), Along(view.Up), samples.Values.Pick(shown));
    }

    /// <summary>In the map's own colors if it has a scale for them, and else as plain dots.</summary>
    private void MarkSamples(Panel panel, Dots samples, ColorScale? scale)
    {
        Color contrast = targets is Grid ? Colors.White : Colors.Red;
        if (scale is null)
        {
            panel.Dots(
                samples.Across,
                samples.Up,
                contrast,
                size: samples.Values.Length <= MostColoredMarks ? 3 : 1.5f
            );
        }
        else
        {
            panel.ColoredDots(samples.Across, samples.Up, samples.Values, scale, rim: contrast);
        }
    }

    private sealed record Dots(double[] Across, double[] Up, double[] Values);
}
