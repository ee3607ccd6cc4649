using Gpu.Geostat.Copulas;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Joint;

/// <summary>
/// Samples as the independent scores beneath a Bernstein copula see them. A variable's score depends on the earlier
/// variables at its place, so it has a site wherever it or any later one was measured.
/// </summary>
internal sealed class VineSamples
{
    /// <summary>
    /// A sample far outside the copula's cloud counts as this far, or its neighbors would follow it without end.
    /// </summary>
    private const double FarthestScore = 5;

    private static readonly Interval Unknown = new(double.NegativeInfinity, double.PositiveInfinity);

    private readonly BernsteinLink _link;

    /// <summary>
    /// By place, and then by variable up to the last that is measured there: the scores that it allows.
    /// </summary>
    private readonly Interval[][] _allowed;

    private readonly double[]? _secondary;

    /// <param name="link">The copula.</param>
    /// <param name="secondary">Any secondary variable.</param>
    /// <param name="samples">The sites of each variable in the copula's order, with their normal scores.</param>
    public VineSamples(BernsteinLink link, SecondaryLink? secondary, LatentSamples[] samples)
    {
        _link = link;
        PositionCode positions = samples[0].Sites.Positions;
        var measured = new JointSamples(
            samples.Select((own, variable) => (Invariant($"{variable}"), own.Sites.Merged))
        );
        int[][] placeOf = measured.PlacesOf(positions, out Sites places);

        Interval[][] all = Arrays.From(places.Count, _ => Arrays.Filled(samples.Length, Unknown));
        var holes = new object[places.Count];
        _secondary = secondary is null ? null : new double[places.Count];
        for (int variable = samples.Length - 1; variable >= 0; variable--)
        {
            SampleSet own = samples[variable].Sites.Merged;
            double[]? scores = secondary?.ScoresIn(own.Points, own.Points.Whole);
            foreach ((int site, int place) in placeOf[variable].Index())
            {
                all[place][variable] = samples[variable].Intervals[site];
                _secondary?[place] = scores![site];

                // A place with no hole is one of its own.
                holes[place] = own.HoleNameOf(site) ?? new object();
            }
        }
        _allowed = Array.ConvertAll(all, ofPlace =>
            ofPlace[..(Array.FindLastIndex(ofPlace, allowed => allowed != Unknown) + 1)]
        );

        SampleSet atPlaces = measured.Sets[0].Holes is null ? places.Merged : places.Merged.WithHoles(holes);
        PlacesOf = Arrays.From(samples.Length, variable =>
            Arrays.IndicesWhere(places.Count, place => _allowed[place].Length > variable)
        );
        Sites = Array.ConvertAll(PlacesOf, own => new Sites(atPlaces.Select(own), positions, new NoteList()));
        Typical = Arrays.From(places.Count, TypicalAt);
    }

    /// <summary>By variable, the sites of its independent score.</summary>
    public Sites[] Sites { get; }

    /// <summary>By variable, the place of each of those sites. Both are in one order.</summary>
    public int[][] PlacesOf { get; }

    /// <summary>
    /// By place, the independent scores, with each that is not fixed in the middle of what it may be.
    /// </summary>
    public double[][] Typical { get; }

    /// <summary>Whether the samples at a place fix all its independent scores.</summary>
    public bool IsFixed(int place) => Array.TrueForAll(_allowed[place], allowed => allowed.IsPoint);

    /// <summary>One variable's values at its sites, from those of all variables by place.</summary>
    public double[] OfVariable(double[][] byPlace, int variable) =>
        Array.ConvertAll(PlacesOf[variable], place => byPlace[place][variable]);

    /// <summary>
    /// Fills a place's independent scores one after another, each within what its sample allows given the earlier
    /// ones, and returns the logarithm of the likelihood of the samples along that way.
    /// </summary>
    /// <param name="place">The place.</param>
    /// <param name="priors">The normal distribution of each score before its sample is known.</param>
    /// <param name="shares">Where each score that is not fixed lies within what is allowed, from 0 to 1.</param>
    /// <param name="scores">Receives them.</param>
    /// <param name="keeps">Takes the scores as they stand, and only finds their likelihood.</param>
    public double Fill(
        int place,
        ReadOnlySpan<Moments> priors,
        ReadOnlySpan<double> shares,
        Span<double> scores,
        bool keeps = false
    )
    {
        int first = _link.FirstColumn;
        Span<double> columns = stackalloc double[first + scores.Length];
        columns[0] = _secondary?[place] ?? 0;
        double logLikelihood = 0;
        for (int variable = 0; variable < scores.Length; variable++)
        {
            Interval allowed = _allowed[place][variable];
            double mean = priors[variable].Mean;
            double sd = Math.Sqrt(priors[variable].Variance);
            (double low, double slope) = _link.Vine.Independent(first + variable, allowed.Low, columns);
            if (allowed.IsPoint)
            {
                scores[variable] = Math.Clamp(low, -FarthestScore, FarthestScore);
                logLikelihood += Gauss.LogDensity((low - mean) / sd) + Math.Log(slope);
            }
            else
            {
                double high = _link.Vine.Independent(first + variable, allowed.High, columns).Independent;
                Interval standardized = new Interval(low, high).Standardized(mean, sd);
                double drawn = keeps ? scores[variable] : mean + sd * Gauss.Within(standardized, shares[variable]);
                scores[variable] = Math.Clamp(drawn, -FarthestScore, FarthestScore);
                logLikelihood += Math.Log(Gauss.Mass(standardized) + Tiny.Value);
            }
            columns[first + variable] = scores[variable];
        }
        return logLikelihood;
    }

    /// <summary>The likeliest of some evenly spread candidates, as if the place were alone.</summary>
    private double[] TypicalAt(int place)
    {
        // An odd number, so that the middle is among them.
        const int Candidates = 33;
        int count = _allowed[place].Length;
        Moments[] standard = Arrays.Filled(count, new Moments(Mean: 0, Variance: 1));
        (double[] Scores, double LogLikelihood) At(double share)
        {
            var scores = new double[count];
            double logLikelihood = Fill(place, standard, Arrays.Filled(count, share), scores);
            return (scores, logLikelihood);
        }
        if (IsFixed(place))
            return At(share: 0.5).Scores;

        // The candidate at the median of their likelihoods.
        (double[] Scores, double LogLikelihood)[] candidates = Arrays.From(Candidates, step =>
            At((step + 0.5) / Candidates)
        );
        double highest = candidates.Max(candidate => candidate.LogLikelihood);
        double[] running = Vectors.RunningSums(
            candidates.Select(candidate => Math.Exp(candidate.LogLikelihood - highest))
        );
        return candidates[Sorted.CountBelow(running, running[^1] / 2)].Scores;
    }
}
