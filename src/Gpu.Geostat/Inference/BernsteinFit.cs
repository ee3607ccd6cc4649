using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Joint;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Inference;

/// <summary>
/// Fits a Bernstein copula to the places that have every variable, and finds the independent scores beneath it.
/// </summary>
/// <param name="samples">In the copula's order.</param>
/// <param name="scores">Their normal scores, with a drawn value for each that is tied or censored.</param>
/// <param name="weights">Those of each variable's samples.</param>
/// <param name="secondary">The scores of any secondary variable at the first variable's samples.</param>
internal sealed class BernsteinFit(JointSamples samples, double[][] scores, double[][] weights, double[]? secondary)
{
    /// <summary>
    /// If one variable exceeded another at a tenth of all places, so many samples would show it but once in 25 times.
    /// </summary>
    private const int FewestForBound = 30;

    private readonly int[][] _placeOf = samples.PlacesOf(PositionCode.Usual, out _);

    /// <summary>
    /// The copula's order. A variable's spatial structure passes on to later ones, and not back, so the most continuous
    /// comes first. But one that is measured without an earlier one takes a chain, so sparse variables come last.
    /// </summary>
    public static int[] OrderOf(JointSamples samples)
    {
        const double NearlyAll = 0.9;

        int enough = (int)(NearlyAll * samples.Sets.Max(own => own.Count));
        return
        [
            .. JointModel
                .OrderOf(samples.Names)
                .OrderByDescending(variable => Math.Min(samples[variable].Count, enough))
                .ThenBy(variable => RoughnessOf(samples[variable])),
        ];
    }

    public (BernsteinLink Link, LatentValues[] Independent) Run(int? degree, NoteList notes)
    {
        int[][] together = VariablePairs.Together(_placeOf);
        int rows = together[0].Length;
        if (rows < ScoreVine.FewestRows)
        {
            throw InvalidInputException.Because(
                $"A Bernstein copula needs at least {ScoreVine.FewestRows} places where all variables are measured "
                    + $"together, but there are {rows}. Use the Gaussian copula, which also relates samples that are "
                    + $"only near each other."
            );
        }

        // The last variable is about the least sampled, so its weights are the nearest to those of the complete rows.
        double[][] columns = [.. RootAt(together[0]), .. scores.Zip(together, (own, picked) => own.Pick(picked))];
        var vine = new ScoreVine(
            columns,
            weights[^1].Pick(together[^1]),
            degree ?? Math.Min(rows, ScoreVine.UsualDegree)
        );
        notes.Inform(
            NoteKind.ModelChoice,
            $"The Bernstein copula has degree {vine.Degree}, from the {rows} places that have every variable."
        );

        var link = new BernsteinLink(vine, [.. Enumerable.Range(0, samples.Count)], [.. BoundsAmong(notes)]);
        return (link, Arrays.From(samples.Count, variable => IndependentOf(link, variable)));
    }

    /// <summary>
    /// The mean squared difference of rank between a sample and its nearest neighbors, to two digits.
    /// </summary>
    private static double RoughnessOf(SampleSet samples)
    {
        const int Neighbors = 4;

        double[] sorted = Sorted.Copy(samples.Data);
        double[] ranks = Array.ConvertAll(samples.Data, value =>
            (double)Sorted.CountBelow(sorted, value) / sorted.Length
        );
        var tree = new KdTree(samples.Points.Cloud, Metric.Identity);
        double OfSample(KdPoint point) =>
            tree.NearestIndices(point, Neighbors + 1).Sum(near => Math.Pow(ranks[near] - ranks[point.Index], 2));
        return Math.Round(tree.Points.Average(OfSample), 2);
    }

    private double[][] RootAt(int[] ofFirst) => secondary is null ? [] : [secondary.Pick(ofFirst)];

    /// <summary>A variable's independent score, at the places that have it and all earlier ones.</summary>
    private LatentValues IndependentOf(BernsteinLink link, int variable)
    {
        int[][] together = VariablePairs.Together(_placeOf[..(variable + 1)]);
        double[][] root = RootAt(together[0]);
        double IndependentAt(int row)
        {
            List<double> earlier = [.. root.Select(column => column[row])];
            for (int own = 0; own <= variable; own++)
            {
                earlier.Add(
                    link.Vine.Independent(earlier.Count, scores[own][together[own][row]], [.. earlier]).Independent
                );
            }
            return earlier[^1];
        }
        double[] values = Arrays.From(together[0].Length, IndependentAt);
        return new LatentValues(
            samples[variable].Select(together[variable]).WithValues(values),
            [values],
            MeanError: 0
        );
    }

    private IEnumerable<Bound> BoundsAmong(NoteList notes)
    {
        foreach ((int first, int second) in JointVariogram.CrossPairsAmong(samples.Count))
        {
            foreach (Bound bound in new[] { new Bound(first, second), new Bound(second, first) }.Where(Holds))
            {
                notes.Inform(
                    NoteKind.ModelChoice,
                    $"'{samples.Names[bound.Lower]}' never exceeds '{samples.Names[bound.Upper]}' in the samples, and "
                        + $"so in no realization."
                );
                yield return bound;
            }
        }
    }

    /// <summary>Whether one never exceeds the other, though by their ranges it could.</summary>
    private bool Holds(Bound bound)
    {
        int[][] together = VariablePairs.Together([_placeOf[bound.Lower], _placeOf[bound.Upper]]);
        double[] lower = samples[bound.Lower].Data.Pick(together[0]);
        double[] upper = samples[bound.Upper].Data.Pick(together[1]);
        return lower.Length >= FewestForBound
            && lower.Max() > upper.Min()
            && lower.Zip(upper).All(pair => pair.First <= pair.Second);
    }
}
