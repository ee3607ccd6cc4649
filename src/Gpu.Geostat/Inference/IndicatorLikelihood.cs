using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Facies;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Inference;

/// <summary>
/// Fits the covariance of one Gaussian field of classes by the likelihood of pairs (Desassis and others 2015): the sum
/// over <see cref="ClassPairs"/> of their <see cref="PairOdds"/> at the model's correlation.
/// </summary>
internal sealed class IndicatorLikelihood
{
    /// <summary>
    /// Pairs share their sites, so their likelihood overstates any gain. A nugget or an ellipse is taken only if its
    /// gain over the regions of the survey is this many standard errors.
    /// </summary>
    private const double ClearGain = 2;

    /// <summary>A change of the log-likelihood that changes no map visibly.</summary>
    private const double Tolerance = 0.02;

    private readonly ClassPairs _pairs;
    private readonly Processor _processor;

    /// <summary>The pairs that say something of this field, and their tables.</summary>
    private readonly ClassPairs.Pair[] _telling;

    private readonly float[][] _logOdds;

    public IndicatorLikelihood(ClassPairs pairs, Interval[] intervals, Processor processor)
    {
        _pairs = pairs;
        _processor = processor;
        _telling = Array.FindAll(pairs.All, pair =>
            !Rectangles.IsWhole(intervals[pair.A]) && !Rectangles.IsWhole(intervals[pair.B])
        );

        // Under constant proportions, all pairs of two classes share a table.
        Dictionary<(Interval, Interval), float[]> tables = [];
        float[] TableOf(ClassPairs.Pair pair)
        {
            (Interval, Interval) key = (intervals[pair.A], intervals[pair.B]);
            if (!tables.TryGetValue(key, out float[]? table))
            {
                table = PairOdds.Of(intervals[pair.A], intervals[pair.B]);
                tables[key] = table;
            }
            return table;
        }
        _logOdds = Array.ConvertAll(_telling, TableOf);
    }

    private PointSet Points => _pairs.Sites.Points;

    /// <param name="asked">The structures, or null to choose among several families.</param>
    /// <param name="insistsOnEllipse">Whether an anisotropy is asked for.</param>
    /// <param name="notes">Takes what was chosen.</param>
    public CovarianceModel Fit(CovarianceSpec? asked, bool insistsOnEllipse, NoteList notes)
    {
        Fitted best = asked is null ? Choose(insistsOnEllipse) : Search(asked, insistsOnEllipse);
        if (asked is null)
        {
            notes.Inform(
                NoteKind.ModelChoice,
                $"Chose {best.Asked} among spherical, exponential, matern and gaussian, by the likelihood of {_telling.Length} pairs."
            );
        }
        if (best.RangeIsAtItsLimit)
        {
            notes.Warn(
                NoteKind.Convergence,
                $"the fit did not converge to a finite range: the classes that this field parts lie in few large bodies, so the range is arbitrary. Let the proportions vary, or give a range."
            );
        }
        else if (!best.ByRegion.Any(gain => gain > 0) || best.ByRegion.Sum() < ClearGain)
        {
            notes.Warn(
                NoteKind.FitQuality,
                $"neighboring samples are hardly more alike than any others, so the range is only known to be shorter than their spacing. Give it, if you know it from elsewhere."
            );
        }
        return best.Model;
    }

    /// <summary>Whether a richer model's gain is clear, by its spread between the regions.</summary>
    private static Fitted Better(Fitted plain, Fitted richer)
    {
        double[] gains = [.. richer.ByRegion.Zip(plain.ByRegion, (with, without) => with - without)];
        double standardError = Math.Sqrt(gains.Length * Descriptive.Variance(gains));
        return gains.Sum() > ClearGain * Math.Max(1, standardError) ? richer : plain;
    }

    private Fitted Choose(bool insistsOnEllipse)
    {
        CovarianceSpec[] withNugget = VariogramSearch.UsualStructures;
        CovarianceSpec[] plain = Array.ConvertAll(withNugget, spec => new CovarianceSpec(spec.Structures[^1]));
        Fitted BestOf(CovarianceSpec[] specs, bool wantsEllipse) =>
            _processor
                .Map(specs.Length, block: 1, index => Search(specs[index], wantsEllipse))
                .MaxBy(fitted => fitted.ByRegion.Sum())!;

        Fitted best = BestOf(plain, insistsOnEllipse);
        if (!insistsOnEllipse && Points.Dimension > 1 && Points.Projection is not { IsSphere: true })
            best = Better(best, BestOf(plain, wantsEllipse: true));

        // A nugget lets any two classes touch, so it must earn its place too.
        return Better(best, BestOf(withNugget, best.WantsEllipse));
    }

    /// <summary>The point of the search is the template's, and then the logarithm of each free sill over the last one.</summary>
    private Fitted Search(CovarianceSpec asked, bool wantsEllipse)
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
            // Sills are proportions, so the free ones share what the given ones leave of 1, or else are as large as those.
            double[] sills = template.GivenSills();
            double left = sills.Sum() < 1 ? 1 - sills.Sum() : sills.Sum();
            double[] shares = [.. point[template.Count..].Select(Math.Exp), 1];
            foreach ((int structure, double share) in free.Zip(shares))
                sills[structure] = left * share / shares.Sum();
            return sills;
        }
        double Cost(double[] point) => -ByRegion(template.Structures(point[..template.Count]), SillsAt(point)).Sum();

        // A nugget starts at about a tenth, and nested structures alike.
        double[] startOfSills =
        [
            .. free.SkipLast(1).Select(structure => asked.Structures[structure].IsNugget ? -2.0 : 0),
        ];
        double[] start = template.Starts().Select(own => (double[])[.. own, .. startOfSills]).MinBy(Cost)!;
        double[] best = Simplex.Minimize(Cost, start, Tolerance).Point;

        double[] ofTemplate = best[..template.Count];
        return new Fitted(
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

    private sealed record Fitted(
        CovarianceSpec Asked,
        bool WantsEllipse,
        CovarianceModel Model,
        double[] ByRegion,
        bool RangeIsAtItsLimit
    );
}
