using Gpu.Geostat.Covariance;
using Gpu.Geostat.Facies;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Inference;

/// <summary>
/// Fits a covariance to classes by the likelihood of pairs (Desassis and others 2015): the sum over
/// <see cref="ClassPairs"/> of their <see cref="PairOdds"/> at the model's correlation.
/// </summary>
internal sealed class IndicatorLikelihood
{
    /// <summary>
    /// Pairs share their sites, so their likelihood overstates any gain. A bolder model is taken only if its gain over
    /// the regions of the survey is this many standard errors.
    /// </summary>
    private const double ClearGain = 2;

    /// <summary>
    /// The price of an ellipse in plan, times the squared logarithm of its ratio. Few samples would else make it a
    /// needle through some that happen to be alike. It is a prior with an sd of 1, for pairs that overstate sixfold.
    /// </summary>
    private const double PriceOfNarrowness = 3;

    /// <summary>A change of the log-likelihood that changes no map visibly.</summary>
    private const double Tolerance = 0.02;

    private readonly ClassPairs _pairs;
    private readonly Processor _processor;

    /// <summary>The pairs that say something of this field, and their tables.</summary>
    private readonly ClassPairs.Pair[] _telling;

    private readonly float[][] _logOdds;

    private IndicatorLikelihood(ClassPairs pairs, ClassPairs.Pair[] telling, float[][] logOdds, Processor processor)
    {
        _pairs = pairs;
        _telling = telling;
        _logOdds = logOdds;
        _processor = processor;
    }

    private PointSet Points => _pairs.Sites.Points;

    /// <summary>Fits one of the Gaussian fields that a rule cuts.</summary>
    /// <param name="pairs">The pairs.</param>
    /// <param name="intervals">That of each site in this field.</param>
    /// <param name="asked">The structures, or null to choose among several families.</param>
    /// <param name="insistsOnEllipse">Whether an anisotropy is asked for.</param>
    /// <param name="processor">The threads.</param>
    public static FittedField OfField(
        ClassPairs pairs,
        Interval[] intervals,
        CovarianceSpec? asked,
        bool insistsOnEllipse,
        Processor processor
    )
    {
        bool Tells(ClassPairs.Pair pair) =>
            !Rectangles.IsWhole(intervals[pair.A]) && !Rectangles.IsWhole(intervals[pair.B]);
        ClassPairs.Pair[] telling = Array.FindAll(pairs.All, Tells);
        float[][] tables = TablesOf(
            telling,
            pair => (intervals[pair.A], intervals[pair.B]),
            key => PairOdds.Of(key.Item1, key.Item2)
        );

        var likelihood = new IndicatorLikelihood(pairs, telling, tables, processor);
        return asked is null ? likelihood.Choose(insistsOnEllipse) : likelihood.Search(asked, insistsOnEllipse);
    }

    /// <summary>
    /// Fits the one correlation that the indicators of all classes have in a mosaic of random patches.
    /// </summary>
    /// <param name="pairs">The pairs.</param>
    /// <param name="ownShares">At each site, the proportion of its class.</param>
    /// <param name="processor">The threads.</param>
    public static CovarianceModel OfMosaic(ClassPairs pairs, double[] ownShares, Processor processor)
    {
        double OddsInOnePatch(ClassPairs.Pair pair)
        {
            bool areAlike = pairs.Sites.Data[pair.A] == pairs.Sites.Data[pair.B];
            return areAlike ? 1 / Math.Sqrt(ownShares[pair.A] * ownShares[pair.B]) : 0;
        }
        var likelihood = new IndicatorLikelihood(
            pairs,
            pairs.All,
            TablesOf(pairs.All, OddsInOnePatch, PairOdds.OfMosaic),
            processor
        );

        // An indicator jumps, so its covariance is never smooth.
        string[] families = ["nugget + spherical", "nugget + exponential"];
        return likelihood.RoundOrElliptic(families).Model;
    }

    /// <summary>A gain of log-likelihood in standard errors, by its spread between the regions of the survey.</summary>
    public static double GainOf(double[] with, double[] without)
    {
        double[] gains = [.. with.Zip(without, (bolder, plainer) => bolder - plainer)];
        double standardError = Math.Sqrt(gains.Length * Descriptive.Variance(gains));
        return gains.Sum() / Math.Max(1, standardError);
    }

    /// <summary>Under constant proportions, all pairs of two classes share a table.</summary>
    private static float[][] TablesOf<TKey>(
        ClassPairs.Pair[] pairs,
        Converter<ClassPairs.Pair, TKey> keyOf,
        Func<TKey, float[]> tableOf
    )
        where TKey : notnull
    {
        TKey[] keys = Array.ConvertAll(pairs, keyOf);
        Dictionary<TKey, float[]> tables = keys.Distinct().ToDictionary(key => key, tableOf);
        return Array.ConvertAll(keys, key => tables[key]);
    }

    private static FittedField Better(FittedField plain, FittedField bolder) =>
        GainOf(bolder.ByRegion, plain.ByRegion) > ClearGain ? bolder : plain;

    /// <summary>
    /// A nugget lets any two classes touch, and a gaussian covariance is very sure of itself between the samples, so
    /// each must earn its place.
    /// </summary>
    private FittedField Choose(bool insistsOnEllipse)
    {
        string[] rough = ["spherical", "exponential", "matern(nu=1.5)"];
        FittedField best = insistsOnEllipse ? BestOf(rough, wantsEllipse: true) : RoundOrElliptic(rough);
        best = Better(best, BestOf(["gaussian"], best.WantsEllipse));
        return Better(best, BestOf([.. rough.Select(family => $"nugget + {family}")], best.WantsEllipse));
    }

    private FittedField RoundOrElliptic(string[] families)
    {
        FittedField round = BestOf(families, wantsEllipse: false);
        return Points.HasDirections ? Better(round, BestOf(families, wantsEllipse: true)) : round;
    }

    private FittedField BestOf(string[] families, bool wantsEllipse)
    {
        FittedField[] fits = _processor.Map(families.Length, block: 1, index =>
            Search(CovarianceSpec.Parse(families[index]), wantsEllipse)
        );
        return fits.MaxBy(fitted => fitted.ByRegion.Sum())!;
    }

    /// <summary>
    /// The point of the search is the template's, and then the logarithm of each free sill over the last one.
    /// </summary>
    private FittedField Search(CovarianceSpec asked, bool wantsEllipse)
    {
        bool addsVertical = _pairs.Holes is not null && !wantsEllipse && !asked.GivesAnisotropy;
        var template = new ModelTemplate(
            addsVertical ? asked.RoundInPlan() : asked,
            Points.Dimension,
            wantsEllipse,
            _pairs.Cutoff,
            _pairs.Holes?.Length / 2
        );
        int[] free = template.FreeSills;

        double[] SillsAt(double[] point)
        {
            // Sills are proportions, so the free ones share what the given ones leave of 1, or else are as large as
            // those.
            double[] sills = template.GivenSills();
            double left = sills.Sum() < 1 ? 1 - sills.Sum() : sills.Sum();
            double[] shares = [.. point[template.Count..].Select(Math.Exp), 1];
            foreach ((int structure, double share) in free.Zip(shares))
                sills[structure] = left * share / shares.Sum();
            return sills;
        }
        double Cost(double[] point)
        {
            CovarianceStructure[] structures = template.Structures(point[..template.Count]);
            double narrowness = structures.Max(structure => Math.Abs(Math.Log(structure.Anisotropy.MinorRatio)));
            return PriceOfNarrowness * narrowness * narrowness - ByRegion(structures, SillsAt(point)).Sum();
        }

        // A nugget starts at about a tenth, and nested structures alike.
        double[] startOfSills =
        [
            .. free.SkipLast(1).Select(structure => asked.Structures[structure].IsNugget ? -2.0 : 0),
        ];
        double[] start = template.Starts().Select(own => (double[])[.. own, .. startOfSills]).MinBy(Cost)!;
        double[] best = Simplex.Minimize(Cost, start, Tolerance).Point;

        double[] ofTemplate = best[..template.Count];
        return new FittedField(
            asked,
            wantsEllipse,
            template.Finish(ofTemplate, SillsAt(best)),
            ByRegion(template.Structures(ofTemplate), SillsAt(best)),
            template.RangeIsAtItsLimit(ofTemplate, SillsAt(best))
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] ByRegion(CovarianceStructure[] structures, double[] sills)
    {
        _processor.Cancellation.ThrowIfCancellationRequested();
        CovarianceModel model = new CovarianceModel(
            structures.Zip(sills, (structure, sill) => structure.WithSill(sill))
        ).Standardized();
        var sums = new double[ClassPairs.Regions];
        for (int pair = 0; pair < _telling.Length; pair++)
            sums[_telling[pair].Region] += PairOdds.At(_logOdds[pair], model.Tabulated(_telling[pair].Lag));
        return sums;
    }
}
