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
/// <param name="center">The <see cref="ValueScale.Center"/>, which the table and <see cref="Complete"/> leave out.</param>
/// <param name="averagedNugget">The variance of a noise that the table averages over, as a block does.</param>
internal sealed class ValueTransform(FieldModel model, double reach, double center, double averagedNugget = 0)
{
    private readonly Lazy<ValueMap?> _table = new(() =>
        NuggetAverage.Of(Tabulate(model, reach, center), averagedNugget)
    );

    /// <summary>Null where it would change nothing.</summary>
    public ValueMap? Table => _table.Value;

    /// <summary>Whether the table leaves something for <see cref="Complete"/> to do.</summary>
    public bool VariesByNode { get; } = model.Trend.Count > 0;

    /// <summary>What gives each node of a tile its marginal. The model must have one.</summary>
    public static Func<int, Marginal> MarginalsIn(FieldModel model, Locations locations, Tile tile)
    {
        double[] shifts = LocationTrend.Shifts(model.Trend, locations, tile);
        return node => model.Marginal!.Moved(shifts[node]);
    }

    /// <summary>The value at a node that has this marginal.</summary>
    public double ValueOf(Marginal local, double gaussian) => center + Complete(local, Table?.At(gaussian) ?? gaussian);

    /// <summary>The value less the center at a node that has this marginal, from what the table gave.</summary>
    public double Complete(Marginal local, double fromTable) =>
        VariesByNode ? local.FromScore(fromTable) - center : fromTable;

    private static ValueMap? Tabulate(FieldModel model, double reach, double center)
    {
        bool stopsAtScores = model.Trend.Count > 0;
        if (model.Marginal is null || (stopsAtScores && model.Copula.IsGaussian))
            return null;

        Marginal marginal = stopsAtScores ? NormalMarginal.Of(mean: 0, sd: 1) : model.Marginal;
        double leftOut = stopsAtScores ? 0 : center;
        double ValueOf(double gaussian) => marginal.FromScore(model.Copula.Score(gaussian)) - leftOut;
        return new ValueMap(ValueOf, reach, CornersOf(marginal, model.Copula), marginal.IsDiscrete);
    }

    /// <summary>
    /// The Gaussian values where the map is not smooth. A V shows each corner of the marginal on both arms, and has its
    /// own.
    /// </summary>
    private static IEnumerable<double> CornersOf(Marginal marginal, Copula copula)
    {
        IEnumerable<double> corners = copula.GaussianValuesOf(marginal.Corners);
        return copula.Transform is { } v ? corners.Append(v.M) : corners;
    }
}
