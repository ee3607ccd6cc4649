using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Variography;

/// <summary>
/// Two variables at the places that have both, and the checks of pairs that say nothing of each other.
/// </summary>
internal static class VariablePairs
{
    /// <summary>Fewer places lie on a line by chance, or by rounding.</summary>
    private const int FewestToJudge = 5;

    /// <summary>A correlation from fewer places is arbitrary, and from fewer than the second rough.</summary>
    private const int FewestNear = 5;

    private const int FewNear = 20;

    /// <summary>
    /// A copy in another unit, rounded to four digits or so, leaves less of its variance unexplained.
    /// </summary>
    private const double LeastOwnShare = 1e-7;

    /// <summary>
    /// For each place that has all of some variables, the sample of each. Where a variable has several there, they are
    /// paired in their order, as the rows of a table are.
    /// </summary>
    /// <returns>By variable, and then by place.</returns>
    public static int[][] Together(int[][] placeOfSample)
    {
        static IEnumerable<(int Place, int Turn)> KeysOf(int[] places)
        {
            Dictionary<int, int> seen = [];
            foreach (int place in places)
            {
                seen[place] = seen.GetValueOrDefault(place) + 1;
                yield return (place, seen[place]);
            }
        }

        Dictionary<(int, int), int>[] sampleAt = Array.ConvertAll(placeOfSample, places =>
            KeysOf(places).Index().ToDictionary(each => each.Item, each => each.Index)
        );
        (int, int)[] shared =
        [
            .. sampleAt[0].Keys.Where(key => Array.TrueForAll(sampleAt, own => own.ContainsKey(key))).Order(),
        ];
        return Array.ConvertAll(sampleAt, own => Array.ConvertAll(shared, key => own[key]));
    }

    /// <summary>
    /// Refuses a variable that is a linear function of earlier ones wherever they are measured together.
    /// </summary>
    public static void RefuseCopies(JointSamples samples, PositionCode positions)
    {
        int[][] placeOf = samples.PlacesOf(positions, out _);
        for (int later = 1; later < samples.Count; later++)
        {
            // Single variables come first, so that a plain copy is named as one.
            int[] allEarlier = [.. Enumerable.Range(0, later)];
            IEnumerable<int[]> groups = allEarlier.Select(earlier => new[] { earlier }).Append(allEarlier);
            if (groups.FirstOrDefault(earlier => Explain(samples, placeOf, [.. earlier, later])) is not { } others)
                continue;

            string names = string.Join(" and ", others.Select(other => $"'{samples.Names[other]}'"));
            string relation =
                others.Length == 1
                    ? $"a copy of {names}, perhaps in another unit,"
                    : $"a linear combination of {names}, as when parts sum to a whole,";
            throw new InvalidInputException(
                $"'{samples.Names[later]}' is {relation} wherever they are measured together. It adds nothing, and "
                    + $"would make cokriging singular. Drop one of them, and compute it from the result."
            );
        }
    }

    /// <summary>
    /// For a fit: refuses variables that are never measured near each other, and warns if they seldom are.
    /// </summary>
    public static void RequireNear(JointSamples samples, CovarianceModel model, double cutoff, NoteList notes)
    {
        foreach ((string names, int near, double reach) in NearOnes(samples, model, cutoff))
        {
            if (near < FewestNear)
            {
                throw InvalidInputException.Because(
                    $"{names} are never, or hardly ever, measured near each other: {near} sample(s) of one lie within "
                        + $"{reach:G3} of the other. Nothing then shows how they go together. Give the sills, or take "
                        + $"each alone."
                );
            }
            if (near < FewNear)
            {
                notes.Warn(
                    NoteKind.FitQuality,
                    $"{names} are measured near each other at only {near} places, so their cross sills are poorly "
                        + $"known. Check the gain in a validation."
                );
            }
        }
    }

    /// <summary>For a model that is given: warns of variables that cannot help each other.</summary>
    public static void WarnIfApart(JointSamples samples, CovarianceModel model, NoteList notes)
    {
        foreach ((string names, int near, double reach) in NearOnes(samples, model, cutoff: double.PositiveInfinity))
        {
            if (near > 0)
                continue;

            notes.Warn(
                NoteKind.FitQuality,
                $"{names} are never measured near each other, within {reach:G3}, so no sample bears out their cross "
                    + $"sills. Check the coordinates of both."
            );
        }
    }

    /// <summary>
    /// For each two variables, how many samples of the sparser have the other within half of the model's range.
    /// </summary>
    private static IEnumerable<(string Names, int Near, double Reach)> NearOnes(
        JointSamples samples,
        CovarianceModel model,
        double cutoff
    )
    {
        double range = model.Continuous.Select(structure => structure.Range).DefaultIfEmpty().Max();
        double reach = Math.Max(Math.Min(range, cutoff) / 2, PositionCode.Usual.Resolution);
        KdTree[] trees = Array.ConvertAll(samples.Sets, own => new KdTree(own.Points.Cloud, model.SearchMetric));
        foreach ((int a, int b) in JointVariogram.CrossPairsAmong(samples.Count))
        {
            bool isFirstSparser = samples[a].Count <= samples[b].Count;
            PointCloud sparser = samples[isFirstSparser ? a : b].Points.Cloud;
            KdTree denser = trees[isFirstSparser ? b : a];
            bool IsNear(int sample)
            {
                KdPoint point = denser.Locate(sparser, sample);
                return denser.Points[denser.NearestIndices(point, wanted: 1)[0]].SquaredDistance(point)
                    <= reach * reach;
            }
            yield return (
                $"'{samples.Names[a]}' and '{samples.Names[b]}'",
                Enumerable.Range(0, sparser.Count).Where(IsNear).Take(FewNear).Count(),
                reach
            );
        }
    }

    /// <summary>Whether the last of some variables is determined by the others.</summary>
    private static bool Explain(JointSamples samples, int[][] placeOf, int[] variables)
    {
        int[][] together = Together(placeOf.Pick(variables));
        if (together[0].Length < FewestToJudge + variables.Length)
            return false;

        double[] Centered(int variable, int[] rows)
        {
            double[] values = samples[variable].Data.Pick(rows);
            double mean = values.Average();
            return Array.ConvertAll(values, value => value - mean);
        }
        double[][] columns = [.. variables.Zip(together, Centered)];
        double[][] correlations = SymmetricMatrix.Correlations(
            SymmetricMatrix.From(columns.Length, (a, b) => Vectors.Dot(columns[a], columns[b]))
        );
        double ownSd = SymmetricMatrix.Factor(correlations)[^1][^1];
        return correlations[^1][^1] > 0 && ownSd * ownSd < LeastOwnShare;
    }
}
