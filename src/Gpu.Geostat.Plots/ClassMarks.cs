using Gpu.Geostat.Numerics;
using ScottPlot;
using Range = ScottPlot.Range;

namespace Gpu.Geostat.Plots;

/// <summary>The colors of classes, and their legend.</summary>
internal static class ClassMarks
{
    /// <summary>A longer name is cut, so that the legend leaves room for the map.</summary>
    private const int LongestName = 24;

    /// <summary>
    /// Okabe and Ito's colors, light ones first so that samples show on them, and then each darker and lighter.
    /// </summary>
    private static readonly string[] Hues =
    [
        "#E69F00",
        "#56B4E9",
        "#009E73",
        "#F0E442",
        "#0072B2",
        "#D55E00",
        "#CC79A7",
        "#999999",
    ];

    public static Color ColorOf(int code)
    {
        var hue = Color.FromHex(Hues[code % Hues.Length]);
        return (code / Hues.Length) switch
        {
            0 => hue,
            1 => hue.MixedWith(Colors.Black, 0.45),
            _ => hue.MixedWith(Colors.White, 0.6),
        };
    }

    /// <summary>The range in which each code lies in the middle of its own color.</summary>
    public static Range RangeOf(int classes) => new(-0.5, classes - 0.5);

    public static string Shortened(string name) => name.Length <= LongestName ? name : $"{name[..LongestName]}...";

    /// <summary>Dots in the color of their class.</summary>
    public static void ClassDots(
        this Plot plot,
        IReadOnlyList<double> x,
        IReadOnlyList<double> y,
        IReadOnlyList<double> codes,
        bool hasRim
    )
    {
        int[] present = Arrays.IndicesWhere(codes.Count, i => !double.IsNaN(codes[i]));
        foreach (IGrouping<double, int> own in present.GroupBy(i => codes[i]))
        {
            int[] members = Style.Thin([.. own]);
            ScottPlot.Plottables.Scatter dots = plot.Add.ScatterPoints(
                x.Pick(members),
                y.Pick(members),
                ColorOf((int)own.Key)
            );
            dots.MarkerSize = codes.Count > Marks.MostLargeDots / 4 ? 4 : 7;
            dots.MarkerStyle.OutlineColor = Style.Ink;
            dots.MarkerStyle.OutlineWidth = hasRim ? 0.7f : 0;
        }
    }

    /// <summary>Each class's code and name, beside the panel.</summary>
    public static void ClassLegend(this Plot plot, IReadOnlyList<string> classes)
    {
        foreach ((int code, string name) in classes.Index())
        {
            plot.Legend.ManualItems.Add(
                new LegendItem { LabelText = Invariant($"{code}: {Shortened(name)}"), FillColor = ColorOf(code) }
            );
        }
        plot.ShowLegend(Edge.Right);
    }

    public static void ClassBar(this Plot plot, int code, double height) =>
        plot.Add.Bar(
            new Bar
            {
                Position = code,
                Value = height,
                FillColor = ColorOf(code),
            }
        );

    /// <summary>Bars start at 0, and have their classes' names below them if there is room.</summary>
    public static void NameClasses(this Plot plot, IReadOnlyList<string> classes)
    {
        const int MostLetters = 60;
        bool hasRoom = classes.Count * classes.Max(name => name.Length) <= MostLetters;
        plot.Axes.Bottom.SetTicks(
            Arrays.From(classes.Count, code => (double)code),
            Arrays.From(classes.Count, code => hasRoom ? classes[code] : Invariant($"{code}"))
        );
        plot.Axes.Margins(bottom: 0);
        if (!hasRoom && plot.Legend.ManualItems.Count == 0)
            plot.ClassLegend(classes);
    }

    /// <summary>One color for each equal part of a range.</summary>
    public sealed class Steps(int classes) : IColormap
    {
        public string Name => "classes";

        public Color GetColor(double position) =>
            double.IsNaN(position)
                ? Colors.Transparent
                : ColorOf(Math.Clamp((int)(position * classes), 0, classes - 1));
    }
}
