using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Plots;
using Gpu.Geostat.Prediction;

namespace Gpu.Geostat.Cli.Commands;

internal sealed class ValidateCommand : Verb
{
    private readonly SampleInput _data;
    private readonly ModelInput _model;
    private readonly JointInput _joint;
    private readonly PredictorInput _predictor;
    private readonly DeclusterInput _decluster;
    private readonly Option<int?> _folds;
    private readonly Option<string?> _against;
    private readonly Option<string?> _predictions;

    public ValidateCommand()
        : base(
            "validate",
            "How well a model predicts values that it has not seen. The default leaves one sample out at a time.",
            "validate --data meuse.csv --value zinc --marginal lognormal --plot validation.png"
        )
    {
        _data = new SampleInput(this);
        _model = new ModelInput(this);
        _joint = new JointInput(this, _data, _model);
        _predictor = new PredictorInput(this, new KrigingInput(this, _data, "whole holes are then left out."));
        _decluster = new DeclusterInput(this, _data);
        _folds = Option<int?>("--folds", "K", "Leave out each of K random folds.");
        _against = Option<string?>(
            "--against",
            "FILE",
            "Predict the samples of this second file, which has the same columns."
        );
        _predictions = Option<string?>("--predictions", "FILE", "Also write each sample's prediction.");
    }

    protected override string[] Leading => ["--data", "--value", "--model", "--marginal", "--out", "--plot"];

    protected override void Run(Session session)
    {
        if (session.Has(_folds) && session.Has(_against))
        {
            throw new InvalidInputException(
                "--folds splits the data, and --against uses a second file. Give one of them."
            );
        }

        Action<Session> run = _joint.KindOf(session) switch
        {
            ValueKind.Joint => RunVariables,
            ValueKind.Classes => RunClasses,
            _ => RunOne,
        };
        run(session);
    }

    private void RunOne(Session session)
    {
        ModelRequest request = _model.Read(session, _data.Tables);
        Loaded<SampleSet> data = _data.Read(session, request.Covariates);
        SampleSet? withheld = session.Has(_against)
            ? _data.ReadLike(session, _against, data, request.Covariates)
            : null;
        request = request with { Weighting = _decluster.Read(session, data.Points) };
        Predictor predictor = _predictor.Create(session, request, data.Samples);
        session.Record.SetPredictor(predictor);

        Outcome Validate(IProgress<double>? progress)
        {
            Validation validation = (withheld, session.Get(_folds)) switch
            {
                ({ } others, _) => Validation.Against(predictor, others),
                (_, { } folds) => Validation.KFold(predictor, folds, session.Seed, progress),
                _ => Validation.LeaveOneOut(predictor, progress),
            };
            return new Outcome(
                validation.Scores,
                [.. predictor.TypedNotes, .. validation.TypedNotes],
                table => PredictionTables.Write(table, validation),
                () => SampleFigures.Validation(validation, data.Quantity)
            );
        }
        Report(session, Validate);
    }

    private void RunVariables(Session session)
    {
        KrigingOptions options = _predictor.ReadJoint(session);
        JointRequest request = _joint.ReadVariables(session);
        Loaded<JointSamples> data = request.Data!;
        JointSamples? withheld = session.Has(_against)
            ? _data.ReadVariables(session, request.Covariates, data.Samples.Names, _against, data)!.Samples
            : null;
        var predictor = new JointPredictor(
            request.Resolve(session, _decluster.Read(session, data.Points)),
            data.Samples,
            options,
            session.Seed,
            session.Backend
        );
        session.Record.SetPredictor(predictor);

        Outcome Validate(IProgress<double>? progress)
        {
            JointValidation validation = (withheld, session.Get(_folds)) switch
            {
                ({ } others, _) => JointValidation.Against(predictor, others),
                (_, { } folds) => JointValidation.KFold(predictor, folds, session.Seed, progress),
                _ => JointValidation.LeaveOneOut(predictor, progress),
            };
            return new Outcome(
                validation.Scores,
                [.. predictor.TypedNotes, .. validation.TypedNotes],
                table => PredictionTables.Write(table, validation),
                () => JointFigures.Validation(validation)
            );
        }
        Report(session, Validate);
    }

    private void RunClasses(Session session)
    {
        (KrigingOptions options, PredictionMethod? method) = _predictor.ReadClasses(session);
        FaciesRequest request = _joint.ReadClasses(session);
        Loaded<ClassSamples> data = request.Data!;
        ClassSamples? withheld = session.Has(_against)
            ? _data.ReadClasses(session, request.Covariates, _against, data)!.Samples
            : null;
        var predictor = new FaciesPredictor(
            request.Resolve(session, _decluster.Read(session, data.Points)),
            data.Samples,
            options,
            method,
            session.Seed,
            session.Backend
        );
        session.Record.SetPredictor(predictor);

        Outcome Validate(IProgress<double>? progress)
        {
            FaciesValidation validation = (withheld, session.Get(_folds)) switch
            {
                ({ } others, _) => FaciesValidation.Against(predictor, others),
                (_, { } folds) => FaciesValidation.KFold(predictor, folds, session.Seed, progress),
                _ => FaciesValidation.LeaveOneOut(predictor, progress),
            };
            return new Outcome(
                validation.Scores,
                [.. predictor.TypedNotes, .. validation.TypedNotes],
                table => PredictionTables.Write(table, validation),
                () => JointFigures.Validation(validation)
            );
        }
        Report(session, Validate);
    }

    /// <summary>The outputs are opened before the work, which may be long.</summary>
    private void Report(Session session, Func<IProgress<double>?, Outcome> validate)
    {
        session.Record.SetSystem(session.Systems.Label());
        TableWriter scores = session.OpenTable().WithNameValueHeader();
        TableWriter? predictions = session.OpenTable(_predictions);

        Outcome outcome = session.Messages.WithProgress("Validating", validate);
        session.Tell(outcome.TypedNotes);
        scores.AddStatistics(outcome.Scores);
        if (predictions is not null)
            outcome.WritePredictions(predictions);
        session.Finish(outcome.Draw);
    }

    /// <summary>A validation of any kind.</summary>
    private sealed record Outcome(
        IReadOnlyList<(string Name, double Value)> Scores,
        Note[] TypedNotes,
        Action<TableWriter> WritePredictions,
        Func<Figure> Draw
    );
}
