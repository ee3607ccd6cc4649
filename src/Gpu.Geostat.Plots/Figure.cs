using ScottPlot;
using SkiaSharp;

namespace Gpu.Geostat.Plots;

/// <summary>Panels in a grid, ready to be saved. The font is built in, so labels need no system fonts.</summary>
public sealed class Figure
{
    private const string FontName = "Geostat Sans";

    // The white space around a panel, in pixels.
    private const int Inset = 2;
    private const int HorizontalGap = 8;
    private const int VerticalGap = 4;

    /// <summary>What draws each panel, row by row; null leaves its place empty.</summary>
    private readonly List<Action<Plot>?> _panels = [];
    private readonly int _columns;
    private readonly int _panelWidth;
    private readonly int _panelHeight;

    static Figure()
    {
        Fonts.FontResolvers.Insert(0, new BuiltInFont());
        Fonts.Default = FontName;
    }

    internal Figure(int columns, int panelWidth, int panelHeight)
    {
        _columns = columns;
        _panelWidth = panelWidth;
        _panelHeight = panelHeight;
    }

    /// <summary>Draws the figure as a PNG image.</summary>
    public void SavePng(Stream stream)
    {
        int columns = Math.Min(_columns, _panels.Count);
        int rows = (_panels.Count - 1) / _columns + 1;
        using var surface = SKSurface.Create(new SKImageInfo(columns * _panelWidth, rows * _panelHeight));
        surface.Canvas.Clear(SKColors.White);

        for (int panel = 0; panel < _panels.Count; panel++)
        {
            using Plot? plot = PlotOf(panel);
            if (plot is null)
                continue;
            byte[] bitmap = plot.GetImageBytes(
                _panelWidth - HorizontalGap,
                _panelHeight - VerticalGap,
                ImageFormat.Bmp
            );
            using var image = SKImage.FromEncodedData(bitmap);
            int left = panel % _columns * _panelWidth;
            int top = panel / _columns * _panelHeight;
            surface.Canvas.DrawImage(image, left + Inset, top + Inset);
        }

        using SKImage snapshot = surface.Snapshot();
        using SKData png = snapshot.Encode(SKEncodedImageFormat.Png, quality: 100);
        png.SaveTo(stream);
    }

    /// <summary>This figure with the panels of another in further rows, at the size of its own.</summary>
    public Figure Above(Figure other)
    {
        var both = new Figure(_columns, _panelWidth, _panelHeight);
        both._panels.AddRange(_panels);
        while (both._panels.Count % _columns != 0)
            both.Skip();
        both._panels.AddRange(other._panels);
        return both;
    }

    /// <summary>A panel with all that it shows, or null for an empty place.</summary>
    internal Plot? PlotOf(int panel)
    {
        if (_panels[panel] is not { } draw)
            return null;
        var plot = new Plot();
        plot.Grid.MajorLineColor = Colors.Black.WithAlpha(0.06);
        plot.Axes.Title.Label.FontSize = Style.LabelSize;
        foreach (IAxis axis in new IAxis[] { plot.Axes.Left, plot.Axes.Bottom })
        {
            axis.Label.FontSize = Style.LabelSize;
            axis.TickGenerator = Style.Ticks();
        }
        draw(plot);
        return plot;
    }

    internal Figure Add(string title, string xLabel, string yLabel, Action<Plot> draw)
    {
        _panels.Add(plot =>
        {
            plot.Title(title);
            plot.XLabel(xLabel);
            plot.YLabel(yLabel);
            draw(plot);
        });
        return this;
    }

    /// <summary>Leaves a place empty.</summary>
    internal void Skip() => _panels.Add(null);

    private sealed class BuiltInFont : IFontResolver
    {
        public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing width) =>
            CreateTypeface(fontName, bold: false, italic: false);

        public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic)
        {
            if (fontName != FontName)
                return null;
            return SKTypeface.FromStream(typeof(Figure).Assembly.GetManifestResourceStream("DejaVuSans.ttf"));
        }
    }
}
