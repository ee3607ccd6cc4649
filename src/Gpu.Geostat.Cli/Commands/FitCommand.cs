using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Inference;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.Plots;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Cli.Commands;

internal sealed class FitCommand : Verb
{
    private readonly SampleInput _data;
    private readonly ModelInput _model;
    private readonly LagInput _lags;
    private readonly Option<string?> _method, _estimator, _weights;
    private readonly Option<double?> _declustering;
    private readonly Option<bool> _anisotropic;

    public FitCommand()
        : base("fit", "Estimates a model and prints it. --out model.json saves it for --model.", "fit --data meuse.csv --value zinc --marginal lognormal --model \"nugget + spherical\" --out model.json --plot fit.png")
    {
        _data = new(this);
        _model = new(this, "The structures, such as \"nugget + spherical\"; given parameters stay fixed. Default: the best of several families.");
        _method = Option<string?>("--method", "variogram|likelihood", "Default: variogram, and likelihood for a V copula.");
        _anisotropic = Flag("--anisotropic", "Also fit an azimuth and the ratios of the ranges.");
        _lags = new(this);
        _estimator = Option<string?>("--estimator", "classical|cressie|cdf|pdf", "The variogram's estimator. Default: classical.");
        _declustering = DescribeCommand.DeclusteringCell(this);
        _weights = Option<string?>("--weights", "pairs-over-squared-distance|pairs|equal", "The weights of the lag classes. Default: the first.");
    }

    protected override void Run(Session session)
    {
        var request = _model.Read(session);
        var samples = _data.Read(session, request.Drifts)!.Samples;
        var file = session.Out is not { } path ? null
            : path.EndsWith(".json", StringComparison.OrdinalIgnoreCase) ? session.OpenFile(path) : throw new InvalidInputException($"A model is saved as JSON, so name '{path}' .json.");
        session.OpenPlot();
        var options = request.Texts with
        {
            Method = session.Choice<FitMethod>(_method),
            Anisotropic = session.Get(_anisotropic),
            Lags = _lags.Read(session),
            Estimator = session.Choice<Estimator>(_estimator) ?? default,
            DeclusteringCell = session.Get(_declustering),
            Weights = session.Choice<FitWeights>(_weights) ?? default,
        };
        var fit = ModelFit.Fit(samples, options, session.Backend);
        session.Tell(fit.Model.Trend.Count == 0 ? fit.Notes : fit.Notes.Append($"Trend in the marginal's location: {ModelRequest.TrendText(fit.Model)}"));
        Console.WriteLine(string.Join('\n', ModelRequest.Lines(fit.Model)));
        session.RecordOptions();
        if (file is not null)
            new ModelFile(fit.Model, fit.KrigingTrend).Write(file.Stream, session.Record);
        session.Finish(stream =>
        {
            var tests = fit.Curves.Count > 0 ? null : GoodnessOfFit.Test(samples, fit.Model, options.Lags, seed: session.Seed, backend: session.Backend);
            (tests is null ? VariogramFigures.Curves(fit.Curves, fit.Model.Covariance) : VariogramFigures.Dependence([.. tests.Select(test => test.Observed)], tests)).SavePng(stream);
        });
    }
}
