using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Facies;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Prediction;

/// <summary>
/// Simple kriging of each class's indicator about its proportion, which asks nothing of the classes' contacts. All have
/// one correlation, and so the same weights, and the estimates sum to 1 before those below 0 are mended.
/// </summary>
internal sealed class IndicatorKriging
{
    /// <summary>A sample's class counts as having at least this proportion, so that its odds are finite.</summary>
    private const double LeastShare = 1e-3;

    private readonly Proportions _proportions;
    private readonly CovarianceModel _correlation;
    private readonly KrigingOptions _options;
    private readonly KrigingSystem _system;

    /// <summary>By class and site, the indicator less the proportion.</summary>
    private readonly double[][] _residuals;

    private IndicatorKriging(
        Proportions proportions,
        CovarianceModel correlation,
        Sites sites,
        KrigingOptions options,
        Processor processor,
        NoteList notes
    )
    {
        _proportions = proportions;
        _correlation = correlation;
        _options = options;

        double[][] shares = proportions.SharesIn(sites.Points, sites.Points.Whole);
        double Residual(int code, int site) => (sites.Merged.Data[site] == code ? 1 : 0) - shares[code][site];
        _residuals = Arrays.From(shares.Length, code => Arrays.From(sites.Count, site => Residual(code, site)));

        double[] typical = _residuals.MaxBy(own => Vectors.SquaredLength(own))!;
        _system = SystemChoice.Create(correlation, sites, typical, options, KrigingUse.Prediction, processor, notes);
    }

    public static IndicatorKriging Fit(
        FaciesModel model,
        Sites sites,
        KrigingOptions options,
        Processor processor,
        NoteList notes
    )
    {
        double[][] shares = model.Shares.SharesIn(sites.Points, sites.Points.Whole);
        double[] ownShares = Arrays.From(sites.Count, site =>
            Math.Max(LeastShare, shares[(int)sites.Merged.Data[site]][site])
        );
        CovarianceModel correlation = IndicatorLikelihood.OfMosaic(
            new ClassPairs(sites.Merged, cutoff: null, processor),
            ownShares,
            processor
        );

        notes.Inform(NoteKind.ModelChoice, $"Indicator kriging has the correlation {correlation}.");
        KrigingOptions simple = options with { Trend = Trend.Known(0) };
        return new IndicatorKriging(model.Shares, correlation, sites, simple, processor, notes);
    }

    /// <summary>The same from other sites.</summary>
    public IndicatorKriging On(Sites sites, Processor processor, NoteList notes) =>
        new(_proportions, _correlation, sites, _options, processor, notes);

    /// <summary>By class and node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[][] Estimate(Processor processor, Locations targets, Tile tile)
    {
        double[][] kriged = _system.Estimate(processor, targets, tile, _residuals).Means;
        double[][] shares = _proportions.SharesIn(targets, tile);
        for (int node = 0; node < tile.Count; node++)
        {
            double sum = 0;
            for (int code = 0; code < shares.Length; code++)
            {
                // A class that the proportions rule out stays so. Should no other be left, the proportions stand.
                double share = shares[code][node];
                double estimate = Math.Max(0, share + kriged[code][node]) + Tiny.Value * share;
                shares[code][node] = share > 0 ? estimate : 0;
                sum += shares[code][node];
            }
            foreach (double[] own in shares)
                own[node] /= sum;
        }
        return shares;
    }
}
