using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Marginals;

namespace Gpu.Geostat.Copulas;

/// <summary>
/// The way from the Gaussian field to the user's values, for simulation and prediction alike:
/// <code>Gaussian value ──copula──▶ normal score ──marginal──▶ value</code>
/// A table takes both steps at once, and the kernels can apply it. With a trend in the location every node has its own
/// marginal, so the table stops at the normal score, and <see cref="Complete"/> takes the second step.
/// </summary>
/// <param name="model">The field.</param>
/// <param name="reach">The table covers Gaussian values up to ± this.</param>
internal sealed class ValueTransform(FieldModel model, double reach)
{
    private readonly Lazy<ValueMap?> _table = new(() => Tabulate(model, reach));

    /// <summary>Null where it would change nothing.</summary>
    public ValueMap? Table => _table.Value;

    /// <summary>Whether the table leaves something for <see cref="Complete"/> to do.</summary>
    public bool VariesByNode => model.Trend.Count > 0;

    /// <summary>What gives each node of a tile its marginal. The model must have one.</summary>
    public static Func<int, Marginal> MarginalsIn(FieldModel model, Locations locations, Tile tile)
    {
        double[] shifts = LocationTrend.Shifts(model.Trend, locations, tile);
        return node => model.Marginal!.Moved(shifts[node]);
    }

    /// <summary>The value at a node that has this marginal.</summary>
    public double ValueOf(Marginal local, double gaussian) => Complete(local, Table?.At(gaussian) ?? gaussian);

    /// <summary>The value at a node that has this marginal, from what the table gave.</summary>
    public double Complete(Marginal local, double fromTable) => VariesByNode ? local.FromScore(fromTable) : fromTable;

    private static ValueMap? Tabulate(FieldModel model, double reach)
    {
        bool stopsAtScores = model.Trend.Count > 0;
        if (model.Marginal is null || (stopsAtScores && model.Copula.IsGaussian))
            return null;

        Marginal marginal = stopsAtScores ? NormalMarginal.Of(mean: 0, sd: 1) : model.Marginal;
        double ValueOf(double gaussian) => marginal.FromScore(model.Copula.Score(gaussian));
        return new ValueMap(ValueOf, reach, CornersOf(marginal, model.Copula), marginal.IsDiscrete);
    }

    /// <summary>
    /// The Gaussian values where the map is not smooth. A V shows each corner of the marginal on both arms, and has its
    /// own.
    /// </summary>
    private static IEnumerable<double> CornersOf(Marginal marginal, Copula copula)
    {
        if (copula.Transform is not { } v)
            return marginal.Corners;
        return marginal.Corners.Select(v.OfScore).SelectMany(twins => new[] { twins.Lower, twins.Upper }).Append(v.M);
    }
}
