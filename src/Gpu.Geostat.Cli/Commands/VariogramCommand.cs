using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Grids;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.Plots;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Cli.Commands;

internal sealed partial class VariogramCommand : Verb
{
    private readonly SampleInput _data;
    private readonly LagInput _lags;
    private readonly Option<string[]> _estimators;
    private readonly Option<string?> _marginal;
    private readonly TrendInput _trend;
    private readonly DeclusterInput _decluster;
    private readonly Option<bool> _map;
    private readonly Option<string?> _model;
    private readonly Option<string[]> _cell;

    public VariogramCommand()
        : base(
            "variogram",
            "The empirical variogram of samples, or of realizations on a grid; of several variables, the cross "
                + "variograms too.",
            "variogram --data meuse.csv --value zinc --estimator classical,cressie --plot variogram.png",
            Uses.All & ~Uses.Seed
        )
    {
        _data = new SampleInput(this, description: "The samples, or a grid: a raster, or a result of any format.");
        _data.AddClasses();
        _lags = new LagInput(this);
        _estimators = Option<string[]>(
            "--estimator",
            "classical|cressie|cdf|pdf",
            "One or several. Default: classical."
        );
        _data.AddHoles("only samples of one hole are paired.");
        _marginal = Option<string?>(
            "--marginal",
            "F",
            "The variogram of the normal scores under this marginal, as fit takes it."
        );
        _trend = new TrendInput(this);
        _decluster = new DeclusterInput(this, _data);
        _map = Flag("--map", "The semivariance by the lag's x and y instead.");
        _model = Option<string?>(
            "--model",
            "M",
            "A model to draw beside it. Default: the one that made the realizations."
        );
        _cell = Option<string[]>(
            "--cell",
            "D[,D[,D]]",
            "The spacing of a .npy grid. Default: from its run record, or 1."
        );
    }

    protected override string[] Leading =>
        ["--data", "--value", "--lag", "--cutoff", "--azimuth", "--marginal", "--out", "--plot"];

    protected override void Run(Session session)
    {
        LagOptions lags = _lags.Read(session) with { WithinHoles = _data.HasHoles(session) };
        Estimator[] estimators = ReadEstimators(session);

        if (_data.IsCategorical(session))
            RunClasses(session, lags);
        else if (_data.Variables(session) is { Length: > 1 } names)
            RunVariables(session, names, lags, estimators);
        else
            RunOne(session, lags, estimators);
    }

    private void RunOne(Session session, LagOptions lags, Estimator[] estimators)
    {
        // The data are either on a grid or samples.
        bool wantsResiduals = session.Has(_marginal) || _trend.IsGiven(session);
        GridFile? gridded = wantsResiduals ? null : ReadGrid(session);
        Loaded<SampleSet>? data = gridded is null ? ReadSamples(session, wantsResiduals) : null;
        SampleSet? samples = data?.Samples;
        CovarianceModel? model = ReadModel(session) ?? gridded?.Covariance;
        TableWriter table = session.OpenTable();

        if (session.Get(_map))
        {
            if (lags.Directions.Count > 0 || estimators.Any(estimator => estimator != Estimator.Classical))
            {
                throw new InvalidInputException(
                    "--map shows all directions, with the classical estimator. Drop --azimuth and --estimator."
                );
            }

            VariogramMap map = gridded is null
                ? VariogramMap.Of(samples!, lags, session.Backend)
                : VariogramMap.Of(gridded.Grid, gridded, lags, session.Backend);
            WriteMap(table, map);
            session.Finish(() => VariogramFigures.Map(map));
            return;
        }

        Variogram variogram = gridded is null
            ? Variogram.Of(samples!, lags, estimators, _decluster.Cell(session), session.Backend)
            : Variogram.Of(gridded.Grid, gridded, lags, estimators, session.Backend);
        session.Tell(variogram.TypedNotes);
        WriteRows(
            table.Header(ColumnsOf(lags, namesEstimators: estimators.Length > 1)),
            variogram.Curves,
            namesEstimators: estimators.Length > 1
        );
        string? paired = data is null ? null : FigureUnits.Paired(data.Quantity, session.Has(_marginal));
        session.Finish(() => VariogramFigures.CurvesOf(paired, variogram.Curves, model, variogram.Members));
    }

    private static void WriteMap(TableWriter table, VariogramMap map)
    {
        table.Header(["pairs", "distance", "gamma", "dx", "dy"]);
        foreach (var (dx, dy, estimate) in map.Cells)
            table.Add(estimate.Pairs, estimate.Distance, estimate.Gamma, dx, dy);
    }

    private static string[] ColumnsOf(LagOptions lags, bool namesEstimators)
    {
        string[] estimatorColumn = namesEstimators ? ["estimator"] : [];
        return ["pairs", "distance", "gamma", .. LagInput.Columns(lags), .. estimatorColumn];
    }

    private static void WriteRows(
        TableWriter table,
        IReadOnlyList<VariogramCurve> curves,
        bool namesEstimators,
        string? variables = null
    )
    {
        foreach (VariogramCurve curve in curves)
        {
            foreach (var lag in curve.Lags)
            {
                table.Add(lag.Pairs, lag.Distance, lag.Gamma);
                table.Add(LagInput.Cells(curve.Direction));
                if (namesEstimators)
                    table.Add(curve.Estimator.ToString().ToLowerInvariant());
                if (variables is not null)
                    table.Add(variables);
            }
        }
    }

    /// <summary>The samples themselves, or what a fit would take of them.</summary>
    private Loaded<SampleSet> ReadSamples(Session session, bool wantsResiduals)
    {
        ModelRequest request = ReadRequest(session, ModelSpec.Parse(marginal: session.Get(_marginal)));
        Loaded<SampleSet> data = _data.Read(session, request.Covariates);
        SampleSet samples = data.Samples;
        if (!session.Has(_marginal) && _decluster.ChoosesMethod(session))
        {
            session.Messages.Warn(
                "--decluster and --area weigh the samples in a --marginal, and there is none. For weighted pairs, give --estimator cdf."
            );
        }
        if (!wantsResiduals)
            return data;

        FitOptions options = session.Has(_marginal) ? _decluster.Read(session, samples.Points) : new FitOptions();
        var residuals = FitResiduals.Of(samples, options with { Spec = request.Spec }, session.Backend);
        session.Tell(residuals.TypedNotes);
        if (residuals.Marginal is { Name: not "empirical" } marginal)
            session.Messages.Inform($"Marginal: {marginal}");
        return data with { Samples = residuals.Samples };
    }

    private ModelRequest ReadRequest(Session session, ModelSpec spec)
    {
        LoadedTrend trend = _trend.Read(session, _data.Tables, namesOwnCovariates: false);
        return trend.Serve(session, spec with { Trend = trend.Trend });
    }

    private Estimator[] ReadEstimators(Session session)
    {
        IEnumerable<Estimator> named = session
            .List(_estimators)
            .Select(name => OptionValues.Choice<Estimator>(_estimators, name));
        return [.. named.Distinct()];
    }

    private CovarianceModel? ReadModel(Session session)
    {
        if (session.Get(_model) is not { } text)
            return null;
        if (!text.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
            return CovarianceModel.Parse(text);
        return SavedModel.Read(text).Field?.Model.Covariance ?? throw ModelSource.OfOtherKind("one variable");
    }

    /// <summary>Null if the file is a table of samples.</summary>
    private GridFile? ReadGrid(Session session, string? layer = null)
    {
        if (_data.ReadGrid(session, session.Numbers(_cell), layer) is not { } file)
            return null;
        string shape = string.Join('x', file.Grid.Shape);
        string cell = string.Join(',', file.Grid.Cell);
        session.Messages.Inform(Invariant($"{file.Count} realization(s) on a {shape} grid with cells of {cell}."));
        return file;
    }
}
