using Gpu.Geostat.Geometry;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Plots;

/// <summary>Keeps enough of the results of several variables, or of classes, to draw them.</summary>
public sealed class JointPreview
{
    /// <summary>
    /// A figure has room for two panels each of this many variables, or for this many classes' probabilities.
    /// </summary>
    private const int MostVariables = 4;

    private const int MostProbabilities = 8;
    private const int MapsOfClasses = 4;

    private readonly Func<Figure> _draw;

    private JointPreview(FieldPreview sink, Func<Figure> draw)
    {
        Sink = sink;
        _draw = draw;
    }

    /// <summary>What takes the layers. It can feed a file too.</summary>
    public FieldPreview Sink { get; }

    /// <summary>A row for each of the first variables: its first two realizations, or its first statistics.</summary>
    /// <param name="targets">The nodes.</param>
    /// <param name="variables">The variables' names.</param>
    /// <param name="layers">The names of one variable's realizations or statistics.</param>
    /// <param name="areRealizations">Which of the two they are.</param>
    /// <param name="samples">Samples to mark.</param>
    public static JointPreview OfVariables(
        Locations targets,
        IReadOnlyList<string> variables,
        IReadOnlyList<string> layers,
        bool areRealizations,
        JointSamples? samples = null
    )
    {
        int columns = Math.Min(layers.Count, areRealizations ? 2 : 3);
        int rows = Math.Min(variables.Count, MostVariables);
        int LayerOf(int panel) =>
            areRealizations
                ? panel % columns * variables.Count + panel / columns
                : panel / columns * layers.Count + panel % columns;
        var sink = new FieldPreview(
            targets,
            Arrays.From(rows * columns, panel => (LayerOf(panel), layers[panel % columns]))
        );

        Figure Draw()
        {
            Figure figure = sink.Maps.NewFigure(columns == 1 ? 2 : columns);
            for (int variable = 0; variable < rows; variable++)
            {
                sink.Maps.AddValues(
                    figure,
                    (variable * columns)..((variable + 1) * columns),
                    variables[variable],
                    samples?[variable],
                    areRealizations,
                    prefix: $"{variables[variable]}: "
                );
            }
            return figure;
        }
        return new JointPreview(sink, Draw);
    }

    /// <summary>The first realizations of classes, with their legend.</summary>
    /// <param name="targets">The nodes.</param>
    /// <param name="classes">The names of the codes.</param>
    /// <param name="realizations">The names of the realizations.</param>
    /// <param name="samples">Samples to mark.</param>
    public static JointPreview OfClasses(
        Locations targets,
        IReadOnlyList<string> classes,
        IReadOnlyList<string> realizations,
        ClassSamples? samples = null
    )
    {
        var sink = new FieldPreview(targets, [.. realizations.Take(MapsOfClasses).Index()]);
        Figure Draw()
        {
            int panels = Math.Min(realizations.Count, MapsOfClasses);
            Figure figure = sink.Maps.NewFigure(columns: 2);
            for (int panel = 0; panel < panels; panel++)
                sink.Maps.AddClasses(figure, panel, classes, samples?.CodedAs(classes).Codes);
            return figure;
        }
        return new JointPreview(sink, Draw);
    }

    /// <summary>The likeliest class, and the probabilities of the first classes.</summary>
    public static JointPreview OfProbabilities(
        Locations targets,
        IReadOnlyList<string> classes,
        ClassSamples? samples = null
    )
    {
        (int, string)[] probabilities = [.. classes.Take(MostProbabilities).Index()];
        var sink = new FieldPreview(targets, [(classes.Count, "most likely"), .. probabilities]);
        Figure Draw()
        {
            Figure figure = sink.Maps.NewFigure(columns: probabilities.Length == 3 ? 2 : 3);
            sink.Maps.AddClasses(figure, layer: 0, classes, samples?.CodedAs(classes).Codes);
            for (int panel = 1; panel <= probabilities.Length; panel++)
            {
                sink.Maps.AddLayer(
                    figure,
                    panel,
                    classes[panel - 1],
                    _ => "probability",
                    LayerMaps.OfProbabilities,
                    samples?.Codes,
                    showsSampleValues: false
                );
            }
            return figure;
        }
        return new JointPreview(sink, Draw);
    }

    /// <summary>The figure of what the sink has got.</summary>
    public Figure Draw() => _draw();
}
