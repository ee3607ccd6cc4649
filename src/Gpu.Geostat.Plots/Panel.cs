using ScottPlot;
using ScottPlot.LayoutEngines;

namespace Gpu.Geostat.Plots;

/// <summary>One plot of a figure.</summary>
internal sealed class Panel : Plot
{
    /// <summary>Half of a tick's label may stand beyond the frame's right end.</summary>
    private const float LeastRightMargin = 32;

    /// <summary>Where a map is narrower than this, its title and its labels still need the room.</summary>
    private const float LeastWidth = 380;

    public Panel(Units? units = null)
    {
        Units = units ?? Units.None;
        Grid.MajorLineColor = Colors.Black.WithAlpha(0.06);
        Axes.Title.Label.FontSize = Plots.Style.LabelSize;

        // What a legend covers still shows through.
        Legend.BackgroundColor = Colors.White.WithAlpha(0.75);
        Legend.ShadowColor = Colors.Transparent;
        Legend.OutlineColor = Colors.LightGray;
        foreach (IAxis axis in new IAxis[] { Axes.Left, Axes.Bottom })
        {
            axis.Label.FontSize = Plots.Style.LabelSize;
            axis.TickGenerator = Plots.Style.Ticks();
        }
    }

    public Units Units { get; }

    /// <summary>For a map, the width of its frame over the height. Any other panel fills its place.</summary>
    public double? Aspect { get; set; }

    /// <summary>
    /// Gives a map the largest frame of its shape within a place, and says how much of that it takes.
    /// </summary>
    public PixelSize FitInto(PixelSize place)
    {
        if (Aspect is not { } aspect)
            return place;

        using var paint = Paint.NewDisposablePaint();
        PixelRect free = new Automatic().GetLayout(new PixelRect(place), this, paint).DataRect;
        float right = Math.Max(LeastRightMargin, place.Width - free.Right);
        float bottom = place.Height - free.Bottom;
        float width = (float)Math.Min(place.Width - free.Left - right, free.Height * aspect);
        float height = (float)(width / aspect);

        float spare = Math.Max(0, LeastWidth - (free.Left + width + right)) / 2;
        var margins = new PixelPadding(free.Left + spare, right + spare, bottom, free.Top);
        Layout.Fixed(margins);
        return new PixelSize(margins.Left + width + margins.Right, margins.Top + height + margins.Bottom);
    }
}
