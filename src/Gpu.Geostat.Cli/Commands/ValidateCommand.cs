using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.Plots;
using Gpu.Geostat.Prediction;

namespace Gpu.Geostat.Cli.Commands;

internal sealed class ValidateCommand : Verb
{
    private readonly SampleInput _data;
    private readonly ModelInput _model;
    private readonly PredictorInput _predictor;
    private readonly Option<int?> _folds;
    private readonly Option<string?> _against, _predictions;

    public ValidateCommand()
        : base("validate", "How well a model predicts values that it has not seen. The default leaves one sample out at a time.", "validate --data meuse.csv --value zinc --marginal lognormal --plot validation.png")
    {
        _data = new(this);
        _model = new(this);
        _predictor = new(this);
        _folds = Option<int?>("--folds", "K", "Leave out each of K random folds.");
        _against = Option<string?>("--against", "FILE", "Predict the samples of this second file, which has the same columns.");
        _predictions = Option<string?>("--predictions", "FILE", "Also write each sample's prediction.");
    }

    protected override void Run(Session session)
    {
        if (session.Get(_folds) is not null && session.Get(_against) is not null)
            throw new InvalidInputException("--folds splits the data, and --against uses a second file. Give one of them.");
        var request = _model.Read(session);
        var data = _data.Read(session, request.Drifts)!;
        var withheld = session.Get(_against) is { } path ? _data.Read(session, path, request.Drifts).Samples : null;
        var (model, trend) = request.Resolve(session, data.Samples);
        var predictor = _predictor.Create(session, model, trend, data.Samples);
        var table = session.OpenTable().Header(["name", "value"]);
        var each = session.Get(_predictions) is { } file ? session.Own(new TableWriter(session.Output(file), session.Record)) : null;

        Validation validation = null!;
        session.WithProgress("Validating", progress => validation = withheld is not null ? Validation.Against(predictor, withheld)
            : session.Get(_folds) is { } folds ? Validation.KFold(predictor, folds, session.Seed, progress) : Validation.LeaveOneOut(predictor, progress));
        session.Tell([.. predictor.Notes, .. validation.Notes]);
        foreach (var (name, value) in validation.Scores)
            table.Add(name).Add(value);
        if (each is not null)
        {
            var points = validation.Observed.Points;
            each.Header([.. "xyz"[..points.Dimension].Select(axis => axis.ToString()), "mean", "variance", "observed"]);
            foreach (var (i, prediction) in validation.Predictions.Index())
                each.Add([.. Enumerable.Range(0, points.Dimension).Select(axis => points.Coordinate(i, axis)), prediction.Mean, prediction.Variance, validation.Observed.Values[i]]);
            session.OnCommit(each.Commit);
        }
        session.Finish(stream => SampleFigures.Validation(validation, data.Quantity).SavePng(stream));
    }
}
