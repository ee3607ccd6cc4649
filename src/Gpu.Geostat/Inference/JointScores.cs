using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Joint;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Inference;

/// <summary>
/// The first half of a <see cref="JointFit"/>: each variable's marginal, its tie to a secondary variable, any Bernstein
/// copula, and the Gaussian values that are left for the covariances. The variables are in an order of their own.
/// </summary>
internal sealed class JointScores
{
    /// <summary>The samples' weights in a copula or a regression count as at least this, so that none is 0.</summary>
    private const double LeastWeight = 1e-6;

    private readonly JointSpec _spec;
    private readonly FitOptions _options;
    private readonly ComputeBackend? _backend;
    private readonly JointSamples _samples;
    private readonly Marginal?[] _marginals;

    /// <summary>By variable, with a mean of 1.</summary>
    private readonly double[][] _weights;

    private readonly SecondaryLink? _secondary;
    private readonly BernsteinLink? _bernstein;

    public JointScores(
        JointSamples samples,
        JointSpec spec,
        FitOptions options,
        ComputeBackend? backend,
        Processor processor,
        NoteList notes
    )
    {
        _spec = spec;
        _options = options;
        _backend = backend;
        Processor = processor;

        bool isBernstein = spec.IsBernstein == true;
        Order = isBernstein ? BernsteinFit.OrderOf(samples) : JointModel.OrderOf(samples.Names);
        bool needsDirections =
            options.Anisotropic || options.Lags.Directions.Count > 0 || spec.Covariance?.Shapes.GivesAnisotropy == true;
        _samples = samples.Select(Order).InMetres(needsDirections, notes);
        if (spec.Covariance is not { IsComplete: true, HasCrossSills: false })
            VariablePairs.RefuseCopies(_samples, PositionCode.Usual);

        _marginals = new Marginal?[samples.Count];
        _weights = new double[samples.Count][];
        Values = Arrays.From(samples.Count, variable =>
            notes.About(Names[variable], own => FitMarginal(variable, samples[Order[variable]], own))
        );

        _secondary = spec.Secondary is { } cells ? SecondaryLink.Of(cells) : spec.Saved?.Secondary;
        if (isBernstein)
        {
            _secondary = _secondary is null ? null : _secondary with { Terms = [] };
            (_bernstein, Values) = FitCopula(notes);
        }
        else if (_secondary is not null)
        {
            _secondary = _secondary with
            {
                Terms = Arrays.From(samples.Count, variable =>
                    notes.About(Names[variable], own => FitSecondary(variable, own))
                ),
            };
        }

        if (spec.Trend is { } trend)
        {
            Values = Array.ConvertAll(Values, own =>
                Changed(own, values => trend.RemoveFrom(own.Samples.WithValues(values)).Data)
            );
        }
    }

    /// <summary>For each variable here, its number among the samples'.</summary>
    public int[] Order { get; }

    public IReadOnlyList<string> Names => _samples.Names;

    public Processor Processor { get; }

    /// <summary>By variable, what its covariance describes.</summary>
    public LatentValues[] Values { get; }

    /// <summary>Whether each variable's covariance is fitted alone.</summary>
    public bool AreIndependent => _bernstein is not null || Values.Length == 1;

    /// <summary>What a variable's sills must sum to, since its marginal fixes that; null if it has none.</summary>
    public double? TotalSillOf(int variable)
    {
        if (_marginals[variable] is null)
            return null;
        LatentValues own = Values[variable];
        double[] weights = _bernstein is null ? _weights[variable] : Arrays.Filled(own.Samples.Count, 1.0);
        return Math.Max(
            Tiny.Value,
            own.Draws.Average(draw => Descriptive.PopulationVariance(draw, weights)) - own.MeanError
        );
    }

    /// <summary>One variable's covariance, as a single field's is fitted.</summary>
    public ModelFit FitAlone(int variable, CovarianceSpec? given, NoteList notes)
    {
        var solo = new SoloFit(Values[variable].Samples.WithoutWeights(), _options, _backend, Processor);
        ModelFit fit = solo.Run(given, hasMarginal: _marginals[variable] is not null);
        notes.Add(fit.TypedNotes);
        return fit;
    }

    public JointModel ModelWith(Coregionalization covariance) =>
        new(covariance, Names, _marginals)
        {
            Means = _spec.Means is { } means ? MeansIn(means) : null,
            Trend = _spec.Trend,
            Secondary = _secondary,
            Bernstein = _bernstein,
        };

    private static LatentValues Changed(LatentValues values, Converter<double[], double[]> change)
    {
        double[][] draws = Array.ConvertAll(values.Draws, change);
        return values with { Samples = values.Samples.WithValues(draws[0]), Draws = draws };
    }

    private double[] MeansIn(IReadOnlyList<double> means)
    {
        if (means.Count != Order.Length)
        {
            throw InvalidInputException.Because(
                $"There are {means.Count} mean(s) for {Order.Length} variable(s). Give one for each."
            );
        }
        return means.Pick(Order);
    }

    private LatentValues FitMarginal(int variable, SampleSet asGiven, NoteList notes)
    {
        ModelSpec marginal = _spec.Marginals[Order[variable]];
        if (_spec.IsBernstein == true && marginal is { Marginal: null, ChoosesMarginal: false })
            marginal = ModelSpec.Of(new MarginalSpec(EmpiricalMarginal.Family));
        if (_spec.Covariance is not { IsComplete: true })
            Require.Varied(asGiven.Data, fewest: 3, "Fitting a model");

        // The samples have been projected together, so a projection of one variable alone is not reported.
        FitOptions options = _options with { Method = null };
        var request = new FitRequest(asGiven, marginal, options, keepsComplete: false, Processor);
        var residuals = new FitResiduals(request);
        LatentValues values = residuals.ToFit(_backend);
        notes.Add(request.Notes.ToArray().Where(note => note.Kind != NoteKind.Units));

        _marginals[variable] = residuals.Marginal;
        double[] weights = request.Weights ?? Arrays.Filled(asGiven.Count, 1.0);
        double mean = weights.Average();
        _weights[variable] = Array.ConvertAll(weights, weight => Math.Max(LeastWeight, weight / mean));
        return values with { Samples = values.Samples.At(_samples[variable].Points) };
    }

    private double[] SecondaryAt(int variable) =>
        _secondary!.ScoresIn(_samples[variable].Points, _samples[variable].Points.Whole);

    private SecondaryTerm FitSecondary(int variable, NoteList notes)
    {
        // A residual with a smaller share of the variance is rounding.
        const double LeastResidualShare = 1e-6;
        double[] secondary = SecondaryAt(variable);
        Require.Varied(secondary, fewest: 3, "A secondary variable", "The secondary variable's values at the samples");

        double[] values = Values[variable].Samples.Data;
        var term = SecondaryTerm.Fit(secondary, values, _weights[variable]);
        double unexplained = term.ResidualVariance / Descriptive.PopulationVariance(values, _weights[variable]);
        if (!(unexplained > LeastResidualShare))
        {
            throw new InvalidInputException(
                "The secondary variable is a copy of this one, which is then known everywhere. Give another, or none."
            );
        }

        double correlation = Math.CopySign(Math.Sqrt(Math.Max(0, 1 - unexplained)), term.Slope);
        notes.Inform(
            NoteKind.ModelChoice,
            $"Its correlation with the secondary variable's normal score is {correlation:F3}, and the covariance is "
                + $"that of what is left."
        );
        Values[variable] = Changed(Values[variable], draw =>
            Arrays.From(draw.Length, i => draw[i] - term.Intercept - term.Slope * secondary[i])
        );
        return term with
        {
            ResidualVariance = Math.Max(LeastResidualShare, term.ResidualVariance - Values[variable].MeanError),
        };
    }

    private (BernsteinLink, LatentValues[]) FitCopula(NoteList notes)
    {
        if (_samples.Count == 1 && _secondary is null)
        {
            throw new InvalidInputException(
                "A Bernstein copula joins several variables, or one and a secondary variable. Give a second one, or "
                    + "use the Gaussian or the V copula."
            );
        }
        if (_spec.Trend is not null)
        {
            throw new InvalidInputException(
                "A Bernstein copula holds everywhere alike, so it takes no trend. Drop one of the two; a raster can "
                    + "be its secondary variable."
            );
        }
        if (Array.Exists(_samples.Sets, own => own.Errors is not null))
            throw BernsteinLink.WithErrors();

        var fit = new BernsteinFit(
            _samples,
            Array.ConvertAll(Values, own => own.Samples.Data),
            _weights,
            _secondary is null ? null : SecondaryAt(variable: 0)
        );
        return fit.Run(_spec.Degree, notes);
    }
}
