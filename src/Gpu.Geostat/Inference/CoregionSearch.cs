using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Inference;

/// <summary>
/// Fits a linear model of coregionalization. The direct variograms give the structures' ranges and anisotropy, and all
/// variograms then give the sills. Among families, one or two structures, and a circle or an ellipse, the samples'
/// likelihood chooses. All is done on variables of variance 1, so their units are of no account.
/// </summary>
internal sealed class CoregionSearch
{
    /// <summary>
    /// The log-likelihood that each further parameter must gain: twice Akaike's price, so that only what is clear is
    /// taken.
    /// </summary>
    public const double PriceOfParameter = 2;

    /// <summary>
    /// Cross sills shrink by this share, so that they stay valid when they are rounded to six digits.
    /// </summary>
    private const double Margin = 1e-4;

    private readonly JointScores _scores;
    private readonly CoregionSpec? _given;
    private readonly FitOptions _options;
    private readonly ComputeBackend? _backend;
    private readonly NoteList _notes;

    // By variable.
    private readonly double[] _sds;
    private readonly LatentValues[] _values;
    private readonly FitRequest[] _requests;

    private readonly StringPlan _strings;
    private readonly LagOptions _lags;
    private readonly JointLikelihood _likelihood;
    private readonly Dictionary<bool, JointClasses> _classesByAnisotropy = [];

    public CoregionSearch(
        JointScores scores,
        CoregionSpec? given,
        FitOptions options,
        ComputeBackend? backend,
        NoteList notes
    )
    {
        if (options.Estimator is Estimator.Cdf or Estimator.Pdf)
            throw JointVariogram.WeightedEstimatorOfSeveral();
        _scores = scores;
        _given = given;
        _options = options;
        _backend = backend;
        _notes = notes;

        _sds = Array.ConvertAll(scores.Values, own => own.Scale.Sd);
        _values = Array.ConvertAll(scores.Values, own => own.Standardized());
        FitOptions ofVariograms = options with { Method = null };
        var shapes = ModelSpec.Of(marginal: null, given?.Shapes);
        FitRequest RequestOf(LatentValues own) =>
            new(own.Samples, shapes, ofVariograms, keepsComplete: false, scores.Processor);
        _requests = Array.ConvertAll(_values, RequestOf);
        _strings = StringPlan.For(_requests.MaxBy(request => request.Samples.Count)!, notes);

        double CutoffOf(int variable) =>
            notes.About(scores.Names[variable], _ =>
                VariogramSearch.CutoffFor(_values[variable], _requests[variable], backend)
            );
        double cutoff = Enumerable.Range(0, Count).Max(CutoffOf);
        _lags = options.Lags with { Cutoff = cutoff };
        _likelihood = new JointLikelihood(
            Array.ConvertAll(_values, own => own.Samples),
            _strings.Strings?.EvenMetric ?? Metric.Identity,
            scores.Processor
        );
    }

    private int Count => _values.Length;

    private PointSet Points => _values[0].Samples.Points;

    /// <summary>A robust estimator asks for them too, since the likelihood is not robust.</summary>
    private bool AsksForLeastSquares =>
        _options.Method == FitMethod.Variogram
        || (_options.Method is null && _options.Estimator != Estimator.Classical);

    private bool AsksForEllipse => _options.Anisotropic || _options.Lags.Directions.Count > 2;

    public (Coregionalization Model, PairCurves[] Curves) Run()
    {
        Choice choice = _given is null ? Choose() : Fit(_given, AsksForEllipse);
        VariablePairs.RequireNear(
            new JointSamples(_scores.Names.Zip(_values.Select(own => own.Samples))),
            choice.Model.Pooled,
            choice.Classes.Cutoff,
            _notes
        );
        Report(choice);

        double[][] Finished(double[][] sills, int structure) =>
            _given?.Sills[structure] ?? Rounded(SymmetricMatrix.Scaled(sills, _sds));
        PairCurves CurvesOf((int First, int Second, FitClass[] Classes) pair)
        {
            double unit = _sds[pair.First] * _sds[pair.Second];
            FitClass[] inUnits = Array.ConvertAll(pair.Classes, each =>
                each with
                {
                    Estimate = each.Estimate with { Gamma = unit * each.Estimate.Gamma },
                }
            );
            VariogramCurve[] curves = FitClass.CurvesOf(inUnits, _options.Estimator);
            bool isDirect = pair.First == pair.Second;
            return new PairCurves(
                pair.First,
                pair.Second,
                isDirect ? VariogramCurve.WithVariance(curves, unit) : curves
            );
        }
        return (
            new Coregionalization(choice.Model.Shapes, [.. choice.Model.Sills.Select(Finished)]),
            Array.ConvertAll(choice.Classes.Pairs, CurvesOf)
        );
    }

    private static double[][] Rounded(double[][] sills)
    {
        double Entry(int a, int b)
        {
            double sill = sills[Math.Min(a, b)][Math.Max(a, b)];
            double kept = a == b ? 1 : 1 - Margin;

            // Adding 0 turns a negative zero into the plain one.
            return Rounding.ToSixDigits(sill * kept) + 0;
        }

        return SymmetricMatrix.From(sills.Length, Entry);
    }

    /// <summary>
    /// The best family with one structure, and then an ellipse and a second structure if each is worth its price.
    /// </summary>
    private Choice Choose()
    {
        Choice best = VariogramSearch
            .UsualStructures.Select(shapes => Fit(CoregionSpec.Of(shapes), AsksForEllipse))
            .MaxBy(choice => choice.Worth)!;
        CovarianceSpec single = best.Asked;

        bool mayTurn = Points.HasDirections && _options.Lags.Directions.Count == 0;
        if (mayTurn && !AsksForEllipse)
            best = Better(best, () => Fit(CoregionSpec.Of(single), wantsEllipse: true));

        var nested = new CovarianceSpec([.. single.Structures, single.Structures[^1]]);
        return Better(best, () => Fit(CoregionSpec.Of(nested), best.HasEllipse));
    }

    /// <summary>A richer model that the samples are too few to fit is no better.</summary>
    private static Choice Better(Choice plain, Func<Choice> fitRicher)
    {
        try
        {
            Choice richer = fitRicher();
            return richer.Worth > plain.Worth ? richer : plain;
        }
        catch (InvalidInputException)
        {
            return plain;
        }
    }

    private Choice Fit(CoregionSpec spec, bool wantsEllipse)
    {
        CovarianceSpec shapes = _strings.AddsVertical && !wantsEllipse ? spec.Shapes.RoundInPlan() : spec.Shapes;
        JointClasses classes = ClassesFor(
            new ModelTemplate(shapes, Points.Dimension, wantsEllipse, _lags.Cutoff!.Value).IsAnisotropic
        );
        var template = new ModelTemplate(shapes, Points.Dimension, wantsEllipse, classes.Cutoff, classes.DownHole);

        VariogramGoal GoalOf(int variable) =>
            new(_options.Weights, _scores.TotalSillOf(variable) / (_sds[variable] * _sds[variable]));
        FitClass[] DirectOf(int variable) =>
            Array.Find(classes.Pairs, pair => (pair.First, pair.Second) == (variable, variable)).Classes;
        FittedVariogram fitted = VariogramFit.Run(
            template,
            Arrays.From(Count, variable => (DirectOf(variable), GoalOf(variable)))
        );
        CovarianceStructure[] structures = [.. fitted.Model.Structures.Select(structure => structure.WithSill(1))];

        double[] toUnit = Array.ConvertAll(_sds, sd => 1 / sd);
        double[][]?[] given = Array.ConvertAll(spec.Sills, sills =>
            sills is null ? null : SymmetricMatrix.Scaled(sills, toUnit)
        );

        SillEquations EquationsOf((int First, int Second, FitClass[] Classes) pair)
        {
            VariogramGoal goal = pair.First == pair.Second ? GoalOf(pair.First) : new VariogramGoal(_options.Weights);
            return VariogramFit.EquationsOf(pair, template, structures, goal);
        }

        int sillsPerStructure = Count * (Count + 1) / 2;
        bool hasEveryPair = classes.Pairs.Length == sillsPerStructure;
        double[][][]? ofVariograms = hasEveryPair
            ? GoulardVoltz.Fit(Array.ConvertAll(classes.Pairs, EquationsOf), given, Count)
            : null;
        double?[] totals = Arrays.From(Count, variable => GoalOf(variable).TotalSill);
        ChosenSills sills = new SillChoice(_likelihood, structures, given, totals).Choose(
            ofVariograms,
            AsksForLeastSquares
        );

        int parameters = template.Count + structures.Length * sillsPerStructure;
        return new Choice(
            spec.Shapes,
            sills.Model,
            sills.LogLikelihood - PriceOfParameter * parameters,
            classes,
            fitted
        )
        {
            HasEllipse = template.FitsEllipse,
            Sills = sills.Source,
        };
    }

    private JointClasses ClassesFor(bool isAnisotropic)
    {
        if (!_classesByAnisotropy.TryGetValue(isAnisotropic, out JointClasses? classes))
        {
            classes = JointClasses.Of(
                _values,
                _requests,
                _lags,
                usesStrings: _strings.Strings is not null,
                isAnisotropic,
                _backend
            );
            _classesByAnisotropy[isAnisotropic] = classes;
        }
        return classes;
    }

    private void Report(Choice choice)
    {
        if (_given is null)
        {
            string shape = choice.HasEllipse ? "an ellipse of ranges" : "one horizontal range";
            _notes.Inform(
                NoteKind.ModelChoice,
                $"Chose {choice.Asked} with {shape}, by likelihood: among spherical, exponential, matern and "
                    + $"gaussian, once or twice."
            );
        }
        SillChoice.Report(choice.Sills, _notes);
        if (choice.Fit.RangeIsAtItsLimit)
            _notes.Warn(NoteKind.Convergence, $"{VariogramSearch.NoFiniteRange}");
    }

    /// <summary>
    /// A fitted model of the standardized variables, and its log-likelihood less the price of its parameters.
    /// </summary>
    private sealed record Choice(
        CovarianceSpec Asked,
        Coregionalization Model,
        double Worth,
        JointClasses Classes,
        FittedVariogram Fit
    )
    {
        public required bool HasEllipse { get; init; }

        public required SillSource Sills { get; init; }
    }
}
