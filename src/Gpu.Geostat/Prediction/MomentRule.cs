using Gpu.Geostat.Copulas;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Prediction;

/// <summary>
/// The mean and the variance of a target's value, from the density of its Gaussian value. Gauss–Legendre panels end
/// wherever the integrand is not smooth: at the marginal's corners and steps, and at the density's jumps. Around the
/// corner of a V, <see cref="CornerShells"/> take over.
/// </summary>
internal sealed class MomentRule
{
    /// <summary>Panels go this many standard deviations out, or farther while the tail adds to the variance.</summary>
    private const int LeastReach = 7;
    private const int MostReach = 15;
    private const double NegligibleShareOfVariance = 1e-7;

    /// <summary>A kriged score may itself be nine.</summary>
    private const double TableReach = 16;

    /// <summary>Four points integrate a normal density over this many standard deviations to 1e-7.</summary>
    private const double PanelSds = 1.25;

    /// <summary>Two points do as well on a panel this much narrower than the length over which the integrand bends.</summary>
    private const double NarrowShare = 0.2;

    /// <summary>Outside the shells, each panel ends this many times as far from the V's corner as it starts.</summary>
    private const double Growth = 2.5;
    private const double NearestToCorner = 1e-7;

    /// <summary>The table is good to a shift of 1e-5, which is too coarse this near the corner.</summary>
    private const double LeastDistanceForTable = 0.01;

    private static readonly LegendreRule Wide = LegendreRule.OfOrder(4);
    private static readonly LegendreRule Narrow = LegendreRule.OfOrder(2);

    private readonly Marginal _marginal;
    private readonly ValueTransform _values;
    private readonly double _highestSample;
    private readonly Lazy<Layout> _layout;

    /// <param name="model">The field, which has a marginal.</param>
    /// <param name="highestSample">The highest normal score among the samples, below which no tail is capped.</param>
    /// <param name="notes">Where a cap is reported.</param>
    public MomentRule(FieldModel model, double highestSample, NoteList notes)
    {
        Copula = model.Copula;
        _marginal = model.Marginal!;
        _values = new ValueTransform(model, TableReach, ValueScale.Of(model, mean: 0, samples: null).Center);
        _highestSample = highestSample;
        _layout = new(() => LayoutFor(_marginal));
        if (_marginal.HasHeavyTail)
        {
            notes.Warn(
                NoteKind.Extrapolation,
                $"{_marginal} has no finite variance, so means and variances are those of values capped at "
                    + $"{CapOf(_marginal):G4}: its 99.99 % quantile, or the highest sample if that is more. Quantiles and "
                    + $"probabilities are exact. A fitted marginal has a bounded tail."
            );
        }
    }

    public Copula Copula { get; }

    /// <summary>The moments at a target that has this marginal.</summary>
    public Moments Integrate(Marginal local, ILatentDensity density)
    {
        // A trend moves the steps of counts, a floor and a cap. Other marginals keep one layout for all targets.
        Layout layout = _layout.Value;
        if (_values.VariesByNode && !BreaksOf(local).SequenceEqual(layout.Scores))
            layout = LayoutFor(local);
        double cap = _values.VariesByNode ? CapOf(local) : layout.Cap;

        var moments = default(WeightedMoments);
        List<Interval> spans = density.Spans(layout.Reach);
        Interval? inShells = null;
        if (Copula.Transform is { } v)
        {
            double margin = PanelSds * density.Sd;
            bool reachesCorner = spans.Exists(span => span.Low - margin < v.M && v.M < span.High + margin);
            Marginal? moved = _values.VariesByNode ? local : null;
            inShells = reachesCorner ? layout.Shells!.AddTo(ref moments, density, moved, cap) : null;
        }

        foreach (Interval span in spans)
        {
            List<double> borders = BordersIn(span, layout.Breaks, density, inShells);
            for (int i = 1; i < borders.Count; i++)
            {
                var panel = new Interval(borders[i - 1], borders[i]);
                if (inShells is not { } covered || panel.High <= covered.Low || panel.Low >= covered.High)
                    AddPanel(ref moments, panel, local, density, cap);
            }
        }
        return moments.Result;
    }

    private List<double> BordersIn(Interval span, double[] breaks, ILatentDensity density, Interval? inShells)
    {
        double width = PanelSds * density.Sd;
        int panels = (int)Math.Ceiling((span.High - span.Low) / width);
        List<double> borders = [];
        for (int border = 0; border <= panels; border++)
            borders.Add(double.Lerp(span.Low, span.High, (double)border / panels));

        void AddInside(double[] sorted) =>
            borders.AddRange(sorted.AsSpan(Sorted.CountUpTo(sorted, span.Low)..Sorted.CountUpTo(sorted, span.High)));
        AddInside(breaks);
        AddInside(density.Breaks);
        if (inShells is { } covered)
            AddInside(GradedAround(covered, width));
        borders.Sort();
        return borders;
    }

    /// <summary>The ends of the shells, and borders that grow from there to the usual width.</summary>
    private double[] GradedAround(Interval covered, double width)
    {
        double corner = Copula.Transform!.M;
        List<double> borders = [covered.Low, covered.High];
        foreach ((double side, double start) in new[] { (-1.0, corner - covered.Low), (1.0, covered.High - corner) })
        {
            for (double distance = Math.Max(start, NearestToCorner) * Growth; distance < width; distance *= Growth)
                borders.Add(corner + side * distance);
        }
        borders.Sort();
        return [.. borders];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPanel(
        ref WeightedMoments moments,
        Interval panel,
        Marginal local,
        ILatentDensity density,
        double cap
    )
    {
        double width = panel.High - panel.Low;
        double fromCorner = Copula.Transform is { } v ? Math.Abs(panel.Low + width / 2 - v.M) : double.PositiveInfinity;
        LegendreRule rule = width < NarrowShare * Math.Min(density.Sd, fromCorner) ? Narrow : Wide;
        for (int i = 0; i < rule.Nodes.Length; i++)
        {
            double gaussian = panel.Low + width * rule.Nodes[i];
            double value =
                fromCorner < LeastDistanceForTable
                    ? local.FromScore(Copula.Score(gaussian))
                    : _values.ValueOf(local, gaussian);
            moments.Add(Math.Min(cap, value), width * rule.Weights[i] * density.At(gaussian));
        }
    }

    private double LastScoreOf(Marginal marginal) => Math.Max(marginal.LastScoreInMoments, _highestSample);

    private double CapOf(Marginal marginal) =>
        double.IsFinite(marginal.LastScoreInMoments)
            ? marginal.FromScore(LastScoreOf(marginal))
            : double.PositiveInfinity;

    private double[] BreaksOf(Marginal marginal) =>
        [.. marginal.Breaks.Append(LastScoreOf(marginal)).Where(double.IsFinite)];

    private Layout LayoutFor(Marginal marginal)
    {
        double cap = CapOf(marginal);
        double median = marginal.FromScore(0);
        double SquaredDeviation(double score) => Math.Pow(Math.Min(cap, marginal.FromScore(score)) - median, 2);

        // At three standard deviations, the squared deviation is some nine times the variance.
        double negligible = NegligibleShareOfVariance * SquaredDeviation(3) / 9;
        int reach = LeastReach;
        while (reach < MostReach && SquaredDeviation(reach) * Gauss.Density(reach) > negligible)
            reach++;

        double[] scores = BreaksOf(marginal);
        CornerShells? shells = Copula.Transform is { } v ? new CornerShells(v, marginal, scores, reach) : null;
        return new Layout(reach, cap, scores, [.. Copula.GaussianValuesOf(scores).Order()], shells);
    }

    /// <summary>What follows from a marginal. Its breaks are held as normal scores, and as sorted Gaussian values.</summary>
    private sealed record Layout(double Reach, double Cap, double[] Scores, double[] Breaks, CornerShells? Shells);
}
