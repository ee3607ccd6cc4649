using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.Plots;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Cli.Commands;

internal sealed class FitCommand : Verb
{
    /// <summary>More values would not fit in one argument of a command, which Linux limits to 128 KB.</summary>
    private const int MostPrintedValues = 4000;

    private readonly SampleInput _data;
    private readonly ModelInput _model;
    private readonly JointInput _joint;
    private readonly Option<string?> _method;
    private readonly Option<bool> _anisotropic;
    private readonly LagInput _lags;
    private readonly Option<string?> _estimator;
    private readonly DeclusterInput _decluster;
    private readonly Option<string?> _weights;

    public FitCommand()
        : base(
            "fit",
            "Estimates a model and prints it. --out model.json saves it for --model.",
            "fit --data meuse.csv --value zinc --marginal lognormal --model \"nugget + spherical\" --out "
                + "model.json --plot fit.png"
        )
    {
        _data = new SampleInput(this);
        _model = new ModelInput(
            this,
            "The structures, such as \"nugget + spherical\"; given parameters stay fixed. Default: "
                + "the best of several families."
        );
        _joint = new JointInput(this, _data, _model);
        _method = Option<string?>(
            "--method",
            "variogram|likelihood",
            "Default: variogram, and likelihood for a V copula and for the sills of several variables."
        );
        _anisotropic = Flag("--anisotropic", "Also fit an azimuth and the ratios of the ranges.");
        _lags = new LagInput(this);
        _estimator = Option<string?>(
            "--estimator",
            "classical|cressie|cdf|pdf",
            "The variogram's estimator. Default: classical."
        );
        _data.AddHoles("they get lags of their own. Default: found from the samples' places.");
        _data.AddErrors();
        _decluster = new DeclusterInput(this, _data);
        _weights = Option<string?>(
            "--weights",
            "pairs-over-squared-distance|pairs|equal",
            "The weights of the lag classes. Default: the first."
        );
    }

    protected override string[] Leading =>
        ["--data", "--value", "--model", "--marginal", "--anisotropic", "--out", "--plot"];

    protected override void Run(Session session)
    {
        Action<Session> run = _joint.KindOf(session) switch
        {
            ValueKind.Joint => RunVariables,
            ValueKind.Classes => RunClasses,
            _ => RunOne,
        };
        run(session);
    }

    private void RunVariables(Session session)
    {
        JointRequest request = _joint.ReadVariables(session);
        PendingFile? file = OpenModelFile(session);
        session.OpenPlot();

        var fit = JointFit.Fit(
            request.Data!.Samples,
            request.Spec,
            ReadOptions(session, request.Data.Points),
            session.Backend
        );
        session.Tell(fit.TypedNotes);
        Print(session, fit.Model.ToString(), isWhole: fit.Model.IsWholeAsText);
        session.RecordOptions();
        if (file is not null)
            SavedModel.Write(file.Stream, fit.Model, session.Record);

        // A model that stands as it was given is drawn over the variograms that it describes.
        IReadOnlyList<PairCurves> CurvesOf()
        {
            if (fit.Curves.Count > 0)
                return fit.Curves;
            JointSamples residuals = JointFit.ResidualsOf(request.Data.Samples, request.Spec).Residuals;
            return JointVariogram.Of(residuals, _lags.Read(session), backend: session.Backend).Pairs;
        }

        string[] paired =
        [
            .. fit.Model.Names.Zip(fit.Model.Marginals, (name, own) => FigureUnits.Paired(name, own is not null)),
        ];
        session.Finish(() => JointFigures.Variograms(paired, CurvesOf(), fit.Model.Covariance));
    }

    private void RunClasses(Session session)
    {
        session.Refuse(
            "concerns the fit to a variogram, and classes are fitted by the likelihood of pairs. Drop it",
            _estimator,
            _weights
        );
        if (session.Choice<FitMethod>(_method) == FitMethod.Variogram)
            session.Refuse("is always the likelihood of pairs for classes. Drop it", _method);
        FaciesRequest request = _joint.ReadClasses(session);
        PendingFile? file = OpenModelFile(session);
        session.OpenPlot();

        FitOptions options = ReadOptions(session, request.Data!.Points);
        var fit = FaciesFit.Fit(request.Data.Samples, request.Spec, options, session.Backend);
        session.Tell(fit.TypedNotes);
        Print(session, fit.Model.ToString(), isWhole: fit.Model.IsWholeAsText);
        session.RecordOptions();
        if (file is not null)
            SavedModel.Write(file.Stream, fit.Model, session.Record);
        session.Finish(() =>
            JointFigures.Indicators(JointVariogram.Of(request.Data.Samples, options.Lags, session.Backend), fit.Model)
        );
    }

    private void RunOne(Session session)
    {
        ModelRequest request = _model.Read(session, _data.Tables);
        Loaded<SampleSet> data = _data.Read(session, request.Covariates);
        SampleSet samples = data.Samples;
        PendingFile? file = OpenModelFile(session);
        session.OpenPlot();

        FitOptions options = ReadOptions(session, samples.Points) with
        {
            Spec = request.Spec,
            MeasurementError = _data.SharedError(session),
        };
        var fit = ModelFit.Fit(samples, options, session.Backend);
        session.Tell(fit.TypedNotes);
        ModelRequest.TellLocationTrend(session, fit.Model);
        Print(session, fit);

        session.RecordOptions();
        if (file is not null)
            new ModelFile(fit.Model, fit.KrigingTrend).Write(file.Stream, session.Record);
        session.Finish(() => Draw(session, fit, data, options.Lags));
    }

    /// <summary>
    /// An empirical marginal's values would only bury the model on a terminal, so they go to pipes and files.
    /// </summary>
    private static void Print(Session session, ModelFit fit)
    {
        int values = fit.Model.Marginal?.Data.Count ?? 0;
        int weights = fit.Model.Marginal?.Weights.Count ?? 0;
        bool withValues = Console.IsOutputRedirected && values + weights <= MostPrintedValues;
        if (values > 0 && !withValues && session.Out is null)
        {
            session.Messages.Warn(
                $"this text leaves out the empirical marginal's {values} values, so it is whole only beside the same "
                    + "--data. --out model.json saves them."
            );
        }

        session.Print(fit.Model.ToText(fit.KrigingTrend, withValues));
    }

    private static void Print(Session session, string text, bool isWhole)
    {
        if (!isWhole && session.Out is null)
        {
            session.Messages.Warn(
                "this text leaves out the parts that are tables, so it is whole only beside the same inputs. --out "
                    + "model.json saves all."
            );
        }
        session.Print(text);
    }

    private static PendingFile? OpenModelFile(Session session)
    {
        if (session.Out is not { } path)
            return null;
        if (!path.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
            throw new InvalidInputException($"A model is saved as JSON, so name '{path}' .json.");
        return session.Files.OpenFile(path);
    }

    /// <summary>
    /// The model over the curves that it was fitted to, or, after a likelihood fit, beside the data's copulas.
    /// </summary>
    private static Figure Draw(Session session, ModelFit fit, Loaded<SampleSet> data, LagOptions lags)
    {
        string paired = FigureUnits.Paired(data.Quantity, hasMarginal: fit.Model.Marginal is not null);
        if (fit.Curves.Count > 0)
            return VariogramFigures.CurvesOf(paired, fit.Curves, fit.Model.Covariance);
        IReadOnlyList<GoodnessOfFit> tests = GoodnessOfFit.Test(
            data.Samples,
            fit.Model,
            lags,
            seed: session.Seed,
            backend: session.Backend
        );
        return VariogramFigures.Dependence([.. tests.Select(test => test.Observed)], tests);
    }

    private FitOptions ReadOptions(Session session, PointSet samples) =>
        _decluster.Read(session, samples) with
        {
            Method = session.Choice<FitMethod>(_method),
            Anisotropic = session.Get(_anisotropic),
            Lags = _lags.Read(session),
            Estimator = session.Choice<Estimator>(_estimator) ?? Estimator.Classical,
            Weights = session.Choice<FitWeights>(_weights) ?? FitWeights.PairsOverSquaredDistance,
        };
}
