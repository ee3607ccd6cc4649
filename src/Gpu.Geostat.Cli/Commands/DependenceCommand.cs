using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Plots;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Cli.Commands;

internal sealed class DependenceCommand : Verb
{
    private const int DefaultClasses = 10;

    /// <summary>With the data they make 200, so that 0.05 and 0.01 are exact levels.</summary>
    private const int DefaultSimulations = 199;

    private static readonly string[] TestColumns =
    [
        "model_spearman",
        "model_asymmetry",
        "cramer_von_mises",
        "p_cramer_von_mises",
        "kolmogorov_smirnov",
        "p_kolmogorov_smirnov",
        "p_asymmetry",
    ];

    private readonly SampleInput _data;
    private readonly LagInput _lags;
    private readonly Option<int?> _classes;
    private readonly Option<string?> _density;
    private readonly ModelInput _model;
    private readonly DeclusterInput _decluster;
    private readonly Option<int?> _simulations;

    public DependenceCommand()
        : base(
            "dependence",
            "Rank correlation, asymmetry and the empirical copula by lag; with a model, a test of its fit.",
            "dependence --data meuse.csv --value zinc --lag 150 --cutoff 1200 --plot copulas.png"
        )
    {
        _data = new SampleInput(this);
        _lags = new LagInput(this);
        _classes = Option<int?>("--classes", "K", "Rank classes along each side of the copula density. Default: 10.");
        _density = Option<string?>("--density", "FILE", "Also write the copula densities, a row per cell.");
        _model = new ModelInput(this, "A model to test: text, or a file from fit. With --copula alone, one is fitted.");
        _decluster = new DeclusterInput(this, _data);
        _simulations = Option<int?>("--simulations", "N", "Simulated fields behind the test's p-values. Default: 199.");
    }

    protected override string[] Leading => ["--data", "--value", "--lag", "--cutoff", "--model", "--out", "--plot"];

    protected override void Run(Session session)
    {
        LagOptions lags = _lags.Read(session);
        ModelRequest request = _model.Read(session, _data.Tables);
        SampleSet samples = _data.Read(session, request.Covariates).Samples;
        request = request with { Weighting = _decluster.Read(session, samples.Points) };
        if (samples.Censoring is not null)
        {
            session.Messages.Inform(
                "All values below the highest detection limit count as tied, and so do all above the lowest upper limit."
            );
        }
        ModelFile? resolved = _model.GivesDependence(session) ? ResolveModel(session, request, samples) : null;
        FieldModel? model = resolved?.Model;

        // A trend that is not part of the model's marginal is taken out here, from the values that the model describes.
        if ((resolved is null ? request.Spec.Trend : resolved.KrigingTrend) is { Mean: null } trend)
            samples = trend.RemoveFrom(model?.Marginal is { } marginal ? ScoresOf(samples, marginal) : samples);

        TableWriter table = session.OpenTable();
        TableWriter? densities = session.OpenTable(_density);

        int classes = session.Get(_classes) ?? DefaultClasses;
        int simulations = session.Get(_simulations) ?? DefaultSimulations;
        IReadOnlyList<GoodnessOfFit>? tests = null;
        IReadOnlyList<LagDependence> observed;
        if (model is null)
        {
            observed = LagDependence.Of(samples, lags, classes, session.Backend);
        }
        else
        {
            tests = GoodnessOfFit.Test(samples, model, lags, classes, simulations, session.Seed, session.Backend);
            observed = [.. tests.Select(test => test.Observed)];
        }

        WriteLags(table, lags, observed, tests);
        if (densities is not null)
            WriteDensities(densities, lags, observed);
        session.Finish(() => VariogramFigures.Dependence(observed, tests));
    }

    /// <summary>The test is one of ranks, so the marginal is the empirical one unless another is given.</summary>
    private static ModelFile ResolveModel(Session session, ModelRequest request, SampleSet samples)
    {
        ModelSpec withMarginal = request.Spec.Over(ModelSpec.Parse(marginal: "empirical"));
        ModelFile resolved = (request with { Spec = withMarginal }).Resolve(session, samples);
        session.Record.SetModel(resolved.Model, resolved.KrigingTrend);
        return resolved;
    }

    private static SampleSet ScoresOf(SampleSet samples, Marginal marginal)
    {
        var scores = new SampleSet(samples.Points, [.. samples.Values.Select(marginal.ToScore)]);
        return samples.Censoring is { } limits ? scores.WithCensoring(limits) : scores;
    }

    private static void WriteLags(
        TableWriter table,
        LagOptions lags,
        IReadOnlyList<LagDependence> observed,
        IReadOnlyList<GoodnessOfFit>? tests
    )
    {
        string[] testColumns = tests is null ? [] : TestColumns;
        table.Header(["pairs", "distance", "spearman", "asymmetry", .. LagInput.Columns(lags), .. testColumns]);
        foreach ((int index, LagDependence lag) in observed.Index())
        {
            table.Add(lag.Pairs, lag.Distance, lag.Spearman, lag.Asymmetry);
            table.Add(LagInput.Cells(lag.Direction));
            if (tests?[index] is not { } test)
                continue;
            table.Add(test.ModelSpearman, test.ModelAsymmetry);
            table.Add(test.CramerVonMises, test.CramerVonMisesP);
            table.Add(test.KolmogorovSmirnov, test.KolmogorovSmirnovP, test.AsymmetryP);
        }
    }

    /// <summary>A row for each cell, at its center.</summary>
    private static void WriteDensities(TableWriter table, LagOptions lags, IReadOnlyList<LagDependence> observed)
    {
        table.Header(["distance", "u", "v", "density", .. LagInput.Columns(lags)]);
        foreach (LagDependence lag in observed)
        {
            double Center(int rankClass) => (rankClass + 0.5) / lag.Classes;
            for (int v = 0; v < lag.Classes; v++)
            {
                for (int u = 0; u < lag.Classes; u++)
                {
                    table.Add(lag.Distance, Center(u), Center(v), lag.Density(u, v));
                    table.Add(LagInput.Cells(lag.Direction));
                }
            }
        }
    }
}
