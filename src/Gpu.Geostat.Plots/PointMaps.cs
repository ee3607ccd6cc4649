using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Plots;

/// <summary>Maps of samples: a plan, three views of a volume, or a profile along a line.</summary>
internal static class PointMaps
{
    /// <summary>A figure in which the three views of a volume fill a row.</summary>
    public static Figure NewFigure(PointSet points) => new(columns: points.Dimension == 3 ? 3 : 2, 600, 490);

    public static void Add(
        Figure figure,
        string title,
        PointSet points,
        IReadOnlyList<double> values,
        ColorScale scale,
        Func<Units, string> label
    )
    {
        if (points.Dimension == 1)
        {
            figure.Add(title, panel =>
            {
                panel.Labels(panel.Units.Coordinate(axis: 0), label(panel.Units));
                panel.Dots(points.Axis(0), values, Style.Series(0), size: 5);
            });
            return;
        }

        AddViews(figure, title, points, (panel, across, up) =>
        {
            panel.ColoredDots(across, up, values, scale);
            scale.AddBar(panel, label(panel.Units));
        });
    }

    public static void AddClasses(Figure figure, string title, ClassSamples samples)
    {
        SampleSet codes = samples.Codes;
        void Draw(Panel panel, IReadOnlyList<double> across, IReadOnlyList<double> up)
        {
            panel.ClassDots(across, up, codes.Values, hasRim: false);
            panel.ClassLegend(samples.Classes);
        }

        if (codes.Points.Dimension > 1)
        {
            AddViews(figure, title, codes.Points, Draw);
            return;
        }
        figure.Add(title, panel =>
        {
            panel.Labels(panel.Units.Coordinate(axis: 0), "code");
            Draw(panel, codes.Points.Axis(0), codes.Values);
        });
    }

    private static void AddViews(
        Figure figure,
        string title,
        PointSet points,
        Action<Panel, IReadOnlyList<double>, IReadOnlyList<double>> draw
    )
    {
        foreach (MapView view in MapView.Of(points))
        {
            figure.Add(view.TitleOf(title, points.Dimension), panel =>
            {
                IReadOnlyList<double> across = MapView.CoordinatesOf(points, view.Across);
                IReadOnlyList<double> up = points.Axis(view.Up);
                draw(panel, across, up);
                view.Frame(panel, MapView.Around(across, up), latitude: points.Axis(1).Average());
            });
        }
    }
}
