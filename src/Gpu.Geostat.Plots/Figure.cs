using ScottPlot;
using SkiaSharp;

namespace Gpu.Geostat.Plots;

/// <summary>Panels in a grid, ready to be saved. The font is built in, so labels need no system fonts.</summary>
public sealed class Figure
{
    private const string FontName = "Geostat Sans";

    /// <summary>The white space on each side of a panel, in pixels.</summary>
    private const int Inset = 6;

    /// <summary>Each panel's title and what draws it, row by row; null leaves its place empty.</summary>
    private readonly List<(string Title, Action<Panel> Draw)?> _panels = [];
    private readonly int _columns;

    /// <summary>The most that a panel takes. A map takes less, and its row and column shrink with it.</summary>
    private readonly int _panelWidth;
    private readonly int _panelHeight;

    private Units _units = Units.None;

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
        SKImage?[] images = [.. Enumerable.Range(0, _panels.Count).Select(ImageOf)];
        int columns = Math.Min(_columns, images.Length);
        var widths = new int[columns];
        var heights = new int[(images.Length - 1) / columns + 1];
        foreach ((int place, SKImage? image) in images.Index())
        {
            widths[place % columns] = Math.Max(widths[place % columns], (image?.Width ?? 0) + 2 * Inset);
            heights[place / columns] = Math.Max(heights[place / columns], (image?.Height ?? 0) + 2 * Inset);
        }

        using var surface = SKSurface.Create(new SKImageInfo(widths.Sum(), heights.Sum()));
        surface.Canvas.Clear(SKColors.White);
        for (int place = 0; place < images.Length; place++)
        {
            using SKImage? image = images[place];
            if (image is null)
                continue;
            (int row, int column) = Math.DivRem(place, columns);
            int left = widths[..column].Sum() + (widths[column] - image.Width) / 2;
            surface.Canvas.DrawImage(image, left, heights[..row].Sum() + Inset);
        }

        using SKImage snapshot = surface.Snapshot();
        using SKData png = snapshot.Encode(SKEncodedImageFormat.Png, quality: 100);
        png.SaveTo(stream);
    }

    /// <summary>This figure with the panels of another in further rows, at the size of its own.</summary>
    public Figure Above(Figure other)
    {
        Figure both = With(_panels);
        while (both._panels.Count % _columns != 0)
            both.Skip();
        both._panels.AddRange(other._panels);
        return both;
    }

    /// <summary>This figure with units on its axes.</summary>
    /// <param name="length">That of x, y and distances.</param>
    /// <param name="height">That of z.</param>
    /// <param name="values">Each variable's, by the name that the figure was given for it.</param>
    public Figure WithUnits(string? length, string? height = null, IReadOnlyDictionary<string, string>? values = null)
    {
        Figure copy = With(_panels);
        copy._units = new Units(length, height, values ?? Units.None.OfValues);
        return copy;
    }

    /// <summary>Each panel as a figure of its own, for a page that lays them out itself.</summary>
    public IReadOnlyList<(string Title, Figure Figure)> Split() =>
        [.. _panels.Where(panel => panel is not null).Select(panel => (panel!.Value.Title, With([panel])))];

    /// <summary>A panel with all that it shows, or null for an empty place.</summary>
    internal Panel? PlotOf(int place)
    {
        if (_panels[place] is not var (title, draw))
            return null;
        var panel = new Panel(_units);
        panel.Title(title);
        draw(panel);
        return panel;
    }

    /// <summary>Adds a panel that labels its own axes.</summary>
    internal Figure Add(string title, Action<Panel> draw)
    {
        _panels.Add((title, draw));
        return this;
    }

    /// <summary>Adds a panel whose axes have no unit.</summary>
    internal Figure Add(string title, string xLabel, string yLabel, Action<Panel> draw) => Add(title, panel =>
        {
            panel.Labels(xLabel, yLabel);
            draw(panel);
        });

    /// <summary>Leaves a place empty.</summary>
    internal void Skip() => _panels.Add(null);

    private Figure With(IEnumerable<(string Title, Action<Panel> Draw)?> panels)
    {
        var figure = new Figure(_columns, _panelWidth, _panelHeight) { _units = _units };
        figure._panels.AddRange(panels);
        return figure;
    }

    private SKImage? ImageOf(int place)
    {
        using Panel? panel = PlotOf(place);
        if (panel is null)
            return null;
        PixelSize size = panel.FitInto(new PixelSize(_panelWidth - 2 * Inset, _panelHeight - 2 * Inset));
        using var surface = SKSurface.Create(
            new SKImageInfo((int)Math.Round(size.Width), (int)Math.Round(size.Height))
        );
        panel.Render(surface);
        return surface.Snapshot();
    }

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
