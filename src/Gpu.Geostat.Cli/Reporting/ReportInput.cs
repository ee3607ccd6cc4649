using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.IO.Grids;
using Gpu.Geostat.IO.Rasters;
using Gpu.Geostat.IO.Results;

namespace Gpu.Geostat.Cli.Reporting;

/// <summary>The options of a report. All are checked here, before any step runs.</summary>
internal sealed class ReportInput
{
    private static readonly string[] OfReading =
    [
        "--data",
        "--coordinates",
        "--nodata",
        "--delimiter",
        "--decimal",
        "--sheet",
        "--planar",
        "--sphere",
        "--threads",
    ];

    private static readonly string[] OfFiles = ["--data", "--area", "--model"];

    private readonly Verb _verb;
    private readonly SampleInput _data;
    private readonly DeclusterInput _decluster;
    private readonly Option<string[]> _thresholds;
    private readonly Option<string[]> _cell;
    private readonly Option<int?> _realizations;
    private readonly Option<string?> _model;
    private readonly Option<string?> _marginal;
    private readonly Option<string?> _trend;

    public ReportInput(Verb verb)
    {
        _verb = verb;
        _data = new SampleInput(verb);
        _data.AddClasses();
        _data.AddHoles("whole holes are left out in the validation. Default: a column with such a name, in a volume.");
        _data.AddErrors();
        _decluster = new DeclusterInput(verb, _data);
        Named("--area").Description =
            "Map only these polygons, and give each one's totals. Default: the samples' hull.";
        _thresholds = verb.Option<string[]>(
            "--thresholds",
            "T[,T...]",
            "Also map the probability of exceeding these values, and give the totals above them."
        );
        _cell = verb.Option<string[]>(
            "--cell",
            "D[,D[,D]]",
            "The maps' spacing. Default: a round one that suits a page."
        );
        _realizations = verb.Option<int?>(
            "--realizations",
            "N",
            "How many stand behind the totals. Default: 200, or 50 for over 10,000 samples."
        );
        _model = verb.Option<string?>(
            Topic.Model,
            "--model",
            "M",
            "Model text, or a file from fit, in the place of the report's own choice of a marginal and a covariance."
        );
        _marginal = verb.Option<string?>(
            Topic.Model,
            "--marginal",
            "F",
            "As in fit. Default: the best family by AIC, or empirical if that misses the histogram."
        );
        _trend = verb.Option<string?>(
            Topic.Model,
            "--trend",
            "linear|quadratic",
            "A trend in the coordinates. Default: a linear one, if the variogram keeps rising and it predicts better."
        );
    }

    public Survey ReadSurvey(Session session, StepRunner runner)
    {
        foreach (Option<string?> file in OfFiles.Select(Named).Cast<Option<string?>>())
        {
            if (session.Get(file) is { } path)
                session.Replace(file, runner.Rereadable(path));
        }

        var none = new CovariateSource([]);
        string[]? typed = _data.Variables(session);
        if (_data.IsCategorical(session))
        {
            Loaded<ClassSamples> classes = _data.ReadClasses(session, none)!;
            return new Survey(
                ValueKind.Classes,
                classes,
                [new Variable(classes.Quantity, Typed: null, classes.Samples.Codes)]
            );
        }
        if (typed is { Length: > 1 })
        {
            Loaded<JointSamples> several = _data.ReadVariables(session, none, savedNames: null)!;
            Variable VariableOf(string name, int index) => new(name, typed[index], several.Samples[index]);
            return new Survey(ValueKind.Joint, several, [.. several.Samples.Names.Select(VariableOf)]);
        }

        Loaded<SampleSet> one = _data.Read(session);
        return new Survey(ValueKind.Single, one, [new Variable(one.Quantity, typed?[0], one.Samples)]);
    }

    public Request ReadRequest(Session session, Survey survey)
    {
        Setting[] Given(params string[] names) => [.. names.SelectMany(name => SettingsOf(session, Named(name)))];

        CheckModel(session, survey.Kind);
        double[]? cell = session.Numbers(_cell);
        if (cell is not null)
            _ = new Grid([.. Enumerable.Repeat(1, survey.Dimension)], cell);
        if (_data.SharedError(session) < 0)
            throw new InvalidInputException("--measurement-error is a variance, so give 0 or more.");
        if (session.Has(Named("--device")))
            _ = session.Backend;

        // Under a job array or mpirun, each process makes a whole report of its own.
        Setting[] unshared = Shard.FromLauncher().Count > 1 ? [new Setting("--shard", "0/1")] : [];
        bool hasLayers = _data.Tables.RequiredPathIn(session).EndsWith(".gpkg", StringComparison.OrdinalIgnoreCase);
        Setting[] layers = Given("--layer");
        return new Request
        {
            Reading = hasLayers ? [.. Given(OfReading), .. layers] : Given(OfReading),
            LayersOfArea = hasLayers ? [] : layers,
            Values = Given("--value", "--categorical"),
            Weights = Given("--decluster", "--decluster-cell", "--sample-weights"),
            Weighting = _decluster.Read(session, survey.Points),
            Kriging = [.. Given("--hole", "--measurement-error"), .. FoundHoles(session, survey)],
            Device = Given("--device"),
            Seed = Given("--seed"),
            Threads = ComputeBackend.Cpu(session.Threads),
            Unshared = unshared,
            Model = Given("--model").SingleOrDefault(),
            Marginal = Given("--marginal").SingleOrDefault(),
            Trend = Given("--trend").SingleOrDefault(),
            Area = Given("--area").SingleOrDefault(),
            Cell = cell,
            Thresholds = [.. (session.Numbers(_thresholds) ?? []).Distinct()],
            Realizations = session.Has(_realizations) ? session.Count(_realizations, usual: 1) : null,
            Stem = Path.GetFileNameWithoutExtension(session.Out!).TrimStart('-'),
        };
    }

    private static IEnumerable<Setting> SettingsOf(Session session, Option option)
    {
        if (option is Option<bool> flag)
            return session.Get(flag) ? [new Setting(flag.Name)] : [];
        return session.TypedFor(option).Select(value => new Setting(option.Name, value));
    }

    private Option Named(string name) => _verb.Options.Single(option => option.Name == name);

    /// <summary>Samples that are predicted from their own hole would flatter the model.</summary>
    private Setting[] FoundHoles(Session session, Survey survey)
    {
        bool isGrid = GridFile.Recognizes(_data.Tables.RequiredPathIn(session));
        if (survey.Dimension < 3 || isGrid || _data.HasHoles(session))
            return [];
        if (_data.Tables.Read(session).FindHoleColumn() is not { } column)
            return [];
        session.Messages.Inform($"'{column}' is taken to name each sample's hole. --hole chooses another column.");
        return [new Setting("--hole", column)];
    }

    private void CheckModel(Session session, ValueKind kind)
    {
        if (session.Get(_trend) is { } trend and not ("linear" or "quadratic"))
            throw OptionValues.NoSuchChoice(_trend, trend, ["linear", "quadratic"]);

        ModelSource source = ModelSource.Of(session.Get(_model));
        bool isOfOtherKind = kind switch
        {
            ValueKind.Classes => source.Saved is { Text: null, Facies: null },
            ValueKind.Joint => source.Saved is { Text: null, Joint: null },
            _ => source.Saved is { Text: null, Field: null },
        };
        if (isOfOtherKind)
            throw ModelSource.OfOtherKind("these values");

        switch (kind)
        {
            case ValueKind.Classes:
                session.Refuse("concerns numbers, and these are classes. Drop it", _marginal, _trend, _thresholds);
                FaciesSpec.Parse(source.Text);
                break;
            case ValueKind.Joint:
                JointSpec.Parse(source.Text, session.Get(_marginal));
                break;
            default:
                ModelSpec.Parse(source.Text, session.Get(_marginal));
                break;
        }
    }
}
