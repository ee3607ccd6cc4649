using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Joint;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Inference;

/// <summary>Fits a Bernstein copula to the places that have every variable, and finds the independent scores beneath it.</summary>
/// <param name="samples">In the copula's order.</param>
/// <param name="marginals">Theirs.</param>
/// <param name="weights">Those of each variable's samples.</param>
/// <param name="secondary">The scores of any secondary variable at the first variable's samples.</param>
internal sealed class BernsteinFit(JointSamples samples, Marginal[] marginals, double[][] weights, double[]? secondary)
{
    /// <summary>
    /// If one variable exceeded another at a tenth of all places, so many samples would show it but once in 25 times.
    /// </summary>
    private const int FewestForBound = 30;

    private readonly int[][] _placeOf = samples.PlacesOf(PositionCode.Usual, out _);

    public (BernsteinLink Link, LatentValues[] Independent) Run(int? degree, NoteList notes)
    {
        double[][] scores = Arrays.From(samples.Count, ScoresOf);
        int[][] together = VariablePairs.Together(_placeOf);
        int rows = together[0].Length;
        if (rows < ScoreVine.FewestRows)
        {
            throw InvalidInputException.Because(
                $"A Bernstein copula needs at least {ScoreVine.FewestRows} places where all variables are measured together, but there are {rows}. "
                    + $"Use the Gaussian copula, which also relates samples that are only near each other."
            );
        }

        // The last variable is the least sampled, so its weights are the nearest to those of the complete rows.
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
        return (link, Arrays.From(samples.Count, variable => IndependentOf(link, variable, scores)));
    }

    private double[][] RootAt(int[] ofFirst) => secondary is null ? [] : [secondary.Pick(ofFirst)];

    /// <summary>Samples that share an interval are spread evenly over it, in a random order of their places.</summary>
    private double[] ScoresOf(int variable)
    {
        var standard = new FieldModel(CovarianceModel.Parse("nugget"), marginals[variable]);
        Interval[] intervals = LatentSamples.IntervalsOf(standard, samples[variable], new NoteList());
        ulong key = Streams.Key(seed: 0, Purpose.Ties, variable);
        var scores = new double[intervals.Length];
        foreach (
            IGrouping<Interval, int> tied in Enumerable.Range(0, scores.Length).GroupBy(sample => intervals[sample])
        )
        {
            int[] shuffled = [.. tied.OrderBy(sample => Threefry.Bits(key, (ulong)_placeOf[variable][sample]))];
            foreach ((int turn, int sample) in shuffled.Index())
            {
                scores[sample] = tied.Key.IsPoint
                    ? tied.Key.Low
                    : Gauss.Within(tied.Key, (turn + 0.5) / shuffled.Length);
            }
        }
        return scores;
    }

    /// <summary>A variable's independent score, at the places that have it and all earlier ones.</summary>
    private LatentValues IndependentOf(BernsteinLink link, int variable, double[][] scores)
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
        foreach (
            (int first, int second) in JointVariogram.PairsAmong(samples.Count).Where(pair => pair.First != pair.Second)
        )
        {
            foreach (Bound bound in new[] { new Bound(first, second), new Bound(second, first) }.Where(Holds))
            {
                notes.Inform(
                    NoteKind.ModelChoice,
                    $"'{samples.Names[bound.Lower]}' never exceeds '{samples.Names[bound.Upper]}' in the samples, and so in no realization."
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
