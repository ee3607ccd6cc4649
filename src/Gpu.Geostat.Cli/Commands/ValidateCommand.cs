using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.Plots;
using Gpu.Geostat.Prediction;

namespace Gpu.Geostat.Cli.Commands;

internal sealed class ValidateCommand : Verb
{
    private static readonly string[] AxisNames = ["x", "y", "z"];

    private readonly SampleInput _data;
    private readonly ModelInput _model;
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

    protected override void Run(Session session)
    {
        if (session.Has(_folds) && session.Has(_against))
        {
            throw new InvalidInputException(
                "--folds splits the data, and --against uses a second file. Give one of them."
            );
        }

        ModelRequest request = _model.Read(session, _data.Tables);
        LoadedSamples data = _data.Read(session, request.Covariates);
        SampleSet? withheld = session.Has(_against)
            ? _data.ReadLike(session, _against, data, request.Covariates)
            : null;

        request = request with { Weighting = _decluster.Read(session, data.Samples) };
        Predictor predictor = _predictor.Create(session, request, data.Samples);
        session.Record.SetPredictor(predictor).SetSystem(session.Systems.Label());
        TableWriter scores = session.OpenTable().WithNameValueHeader();
        TableWriter? predictions = session.OpenTable(_predictions);

        Validation Validate(IProgress<double>? progress)
        {
            if (withheld is not null)
                return Validation.Against(predictor, withheld);
            if (session.Get(_folds) is { } folds)
                return Validation.KFold(predictor, folds, session.Seed, progress);
            return Validation.LeaveOneOut(predictor, progress);
        }

        Validation validation = session.Messages.WithProgress("Validating", Validate);
        session.Tell(predictor.TypedNotes);
        session.Tell(validation.TypedNotes);

        scores.AddStatistics(validation.Scores);
        if (predictions is not null)
            WritePredictions(predictions, validation);
        session.Finish(stream => SampleFigures.Validation(validation, data.Quantity).SavePng(stream));
    }

    private static void WritePredictions(TableWriter table, Validation validation)
    {
        PointSet points = validation.Observed.Points;
        table.Header([.. AxisNames[..points.Dimension], "mean", "variance", "observed"]);
        foreach ((int sample, Predictive prediction) in validation.Predictions.Index())
        {
            for (int axis = 0; axis < points.Dimension; axis++)
                table.Add(points.Coordinate(sample, axis));
            table.Add(prediction.Mean, prediction.Variance);

            double observed = validation.Observed.Values[sample];
            Censoring limit = validation.Observed.Censoring?[sample] ?? Censoring.None;
            if (limit == Censoring.None)
                table.Add(observed);
            else
                table.Add(Invariant($"{(limit == Censoring.Below ? '<' : '>')}{observed}"));
        }
    }
}
