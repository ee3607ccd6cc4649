using ScottPlot;
using SkiaSharp;

namespace Gpu.Geostat.Plots;

/// <summary>Panels in a grid, ready to be saved. The font is built in, so labels need no system fonts.</summary>
public sealed class Figure
{
    private const string FontName = "Geostat Sans";

    private readonly List<Action<Plot>?> _panels = [];
    private readonly int _columns, _width, _height;

    static Figure()
    {
        Fonts.FontResolvers.Insert(0, new BuiltInFont());
        Fonts.Default = FontName;
    }

    internal Figure(int columns, int panelWidth = 520, int panelHeight = 440) => (_columns, _width, _height) = (columns, panelWidth, panelHeight);

    /// <summary>Draws the figure as a PNG image.</summary>
    public void SavePng(Stream stream)
    {
        using var surface = SKSurface.Create(new SKImageInfo(Math.Min(_columns, _panels.Count) * _width, ((_panels.Count - 1) / _columns + 1) * _height));
        surface.Canvas.Clear(SKColors.White);
        foreach (var (index, draw) in _panels.Index().Where(panel => panel.Item is not null))
        {
            using var plot = new Plot();
            plot.Grid.MajorLineColor = Colors.Black.WithAlpha(0.06);
            plot.Axes.Title.Label.FontSize = plot.Axes.Left.Label.FontSize = plot.Axes.Bottom.Label.FontSize = 14;
            foreach (var axis in new IAxis[] { plot.Axes.Left, plot.Axes.Bottom })
                axis.TickGenerator = Style.Ticks();
            draw!(plot);
            using var image = SKImage.FromEncodedData(plot.GetImageBytes(_width - 8, _height - 4, ImageFormat.Bmp));
            surface.Canvas.DrawImage(image, index % _columns * _width + 2, index / _columns * _height + 2);
        }
        using var snapshot = surface.Snapshot();
        using var png = snapshot.Encode(SKEncodedImageFormat.Png, 100);
        png.SaveTo(stream);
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
        public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing width) => CreateTypeface(fontName, false, false);

        public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic) =>
            fontName == FontName ? SKTypeface.FromStream(typeof(Figure).Assembly.GetManifestResourceStream("DejaVuSans.ttf")) : null;
    }
}
