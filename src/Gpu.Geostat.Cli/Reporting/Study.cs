using System.Reflection;
using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Cli.Pages;
using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Cli.Terminal;

namespace Gpu.Geostat.Cli.Reporting;

/// <summary>The order of a report's sections, and what they share.</summary>
internal sealed class Study(Survey survey, Request request, StepRunner runner, FigureUnits units)
{
    private const int NeighborsOfClasses = 24;

    /// <summary>From so many samples on, a report is long enough to tell how far it has got.</summary>
    private const int FewestForProgress = 2000;

    public Survey Survey => survey;

    public Request Request => request;

    public StepRunner Runner => runner;

    public FigureUnits Units => units;

    /// <summary>Is told what is under way.</summary>
    public required Action<string> Announce { get; init; }

    public Page Page { get; } =
        new(TitleOf(survey, request))
        {
            Footer =
                $"Made by geostat {Version}. The commands are written for {Step.Shell}. Run them in the order of the "
                + "page and in the folder where the report was run, since later ones "
                + "read the model file of an earlier one.",
        };

    /// <summary>Each variable's statistics, once its samples are described.</summary>
    public Dictionary<Variable, Outcome> Descriptions { get; } = [];

    /// <summary>What keeps the predictions of many samples of classes quick.</summary>
    public Setting[] Neighbors => survey.HasManyClassSamples ? [Setting.Of("--neighbors", NeighborsOfClasses)] : [];

    private static string Version => Assembly.GetExecutingAssembly().GetName().Version!.ToString(fieldCount: 3);

    /// <summary>The standard deviation of a variable's samples; 0 if they could not be described.</summary>
    public double SpreadOf(Variable variable) => Descriptions.GetValueOrDefault(variable)?.Table["sd"] ?? 0;

    public Page Compose(IReadOnlyList<Message> ofReading)
    {
        var samples = new SampleSections(this);
        var marginals = new MarginalSection(this);
        var models = new ModelSection(this, marginals);
        Add("read", "What was read", section => new ReadingSection(this).Fill(section, ofReading));
        Add("samples", "The samples", samples.Describe);
        Add("declustering", "Declustering", samples.Decluster);
        Add("marginal", "The marginal", marginals.Fill);
        Add("model", "The model", section => models.Fill(section));

        ChosenModel? model = models.Chosen;
        Add("variograms", "Variograms by direction", new VariogramSection(this, model, marginals.Chosen).Fill);
        Add("asymmetry", "Asymmetry", new AsymmetrySection(this, model).Fill);

        var grid = new MapGrid(survey, request);
        void AddOfModel(string id, string title, Action<Section, ChosenModel> fill) => Add(id, title, section =>
            {
                if (model is null)
                    section.Say("This needs a model, and none could be fitted; the section on the model says why.");
                else
                    fill(section, model);
            });

        var maps = new MapSections(this, grid);
        AddOfModel("validation", "Cross-validation", new ValidationSection(this).Fill);
        AddOfModel("maps", "The estimate and its uncertainty", maps.Estimate);
        AddOfModel("realizations", "Realizations", maps.Realizations);
        if (request.Thresholds.Length > 0)
            AddOfModel("probabilities", "Probabilities", maps.Probabilities);
        if (request.Thresholds.Length > 0 || request.Area is not null)
            AddOfModel("totals", "Totals", new TotalsSection(this, grid).Fill);
        return Page;
    }

    /// <summary>Does a part of the study. If it fails, its section says why, and the rest goes on.</summary>
    public void Attempt(Section section, string what, Action work)
    {
        try
        {
            work();
        }
        catch (Exception error)
        {
            section.Fail($"{what} could not be done. {ReasonOf(error)}");
        }
    }

    /// <summary>The same for each variable, so that one that fails does not take the others with it.</summary>
    public void AttemptEach(Section section, Action<Variable, int> work)
    {
        foreach ((int index, Variable variable) in survey.Variables.Index())
        {
            string what = survey.Kind == ValueKind.Joint ? $"For {variable.Name}, this" : "This";
            Attempt(section, what, () => work(variable, index));
        }
    }

    public string ReasonOf(Exception error) => runner.InUsersTerms(Errors.Explain(error));

    /// <summary>The name of a step's file, which for several variables has the variable's number.</summary>
    public string Numbered(string name, int variable) =>
        survey.Kind == ValueKind.Joint ? Invariant($"{name}-{variable + 1}") : name;

    /// <summary>For several variables, a sentence starts with the name of the one that it is about.</summary>
    public string About(Variable variable, string sentence) =>
        survey.Kind == ValueKind.Joint ? $"{variable.Name}: {sentence}" : sentence;

    private static string TitleOf(Survey survey, Request request)
    {
        string path = request.Reading[0].Value!;
        string file = path == "-" ? "standard input" : Path.GetFileName(Path.TrimEndingDirectorySeparator(path));
        return $"{string.Join(", ", survey.Variables.Select(variable => variable.Name))} in {file}";
    }

    private void Add(string id, string title, Action<Section> fill)
    {
        var section = new Section(id, title);
        Page.Sections.Add(section);
        if (survey.Count >= FewestForProgress)
            Announce($"{title}...");
        Attempt(section, "This", () => fill(section));
    }
}
