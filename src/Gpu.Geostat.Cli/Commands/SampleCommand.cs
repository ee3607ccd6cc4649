using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.Plots;
using Gpu.Geostat.Resampling;

namespace Gpu.Geostat.Cli.Commands;

internal sealed class SampleCommand : Verb
{
    private const long MostRows = 1_000_000_000_000;

    /// <summary>Rows with given columns are drawn all at once, so they must fit in memory.</summary>
    private const long MostGivenRows = 100_000_000;

    private readonly TableInput _data;
    private readonly ColumnInput _columns;
    private readonly Option<long?> _count;
    private readonly CopulaInput _copula;
    private readonly Option<bool> _copulas;
    private readonly Option<string?> _given;
    private readonly Option<string[]> _marginals;
    private readonly Option<string[]> _bounds;

    public SampleCommand()
        : base(
            "sample",
            "New rows with the margins and the dependence of a table.",
            "sample --data meuse.csv --columns zinc,copper,elev --count 10000 --out rows.csv --plot rows.png"
        )
    {
        _data = new TableInput(this, "The measured rows; - is standard input.", required: true);
        _columns = new ColumnInput(this);
        _count = Option<long?>(
            "--count",
            "N",
            "How many rows. Default: as many as the data, or the given table, have."
        );
        _copula = new CopulaInput(this);
        _copulas = Flag("--copulas", "Instead of rows, list each copula's held-out log-likelihood, pair by pair.");
        _given = Option<string?>(
            "--given",
            "FILE",
            "A table with some of the columns; the others are drawn for each of its rows, in turn."
        );
        _marginals = Option<string[]>(
            "--marginal",
            "COLUMN=F",
            "A parametric margin, such as length=lognormal or \"azimuth=vonmises + vonmises\"; may be repeated."
        );
        _bounds = Option<string[]>(
            "--bounds",
            "COLUMN=LOW:HIGH",
            "Lets a column reach beyond the data's extremes, toward these; either may be left out."
        );
    }

    protected override string[] Leading => ["--data", "--columns", "--count", "--out", "--plot", "--seed"];

    protected override void Run(Session session)
    {
        long? asked = session.Get(_count);
        if (asked is < 1 or > MostRows)
            throw new InvalidInputException(Invariant($"--count is {asked}; give from 1 to a trillion rows."));

        TableColumn[] columns = _data.Use(session, table => _columns.Read(session, table, _marginals, _bounds));
        string[] names = Array.ConvertAll(columns, column => column.Name);
        Dictionary<string, double[]>? given = null;
        if (session.Has(_given))
            given = _data.Use(session, table => ReadGiven(table, names, asked), _given);

        if (session.Get(_copulas))
        {
            CompareCopulas(session, columns);
            return;
        }

        var model = new TableModel(columns, _copula.Read(session), session.Backend);
        session.Tell(model.TypedNotes);
        TableWriter output = session.OpenTable().Header(names);

        long count = given?.Values.First().Length ?? asked ?? columns[0].Values.Count;
        IEnumerable<double[][]> Parts() =>
            given is null ? model.SampleInParts(count, session.Seed) : [model.SampleGiven(given, session.Seed)];
        double[][] lastPart = session.Messages.WithProgress("Sampling", progress =>
            Write(output, Parts(), count, progress)
        );

        session.Tell(model.TypedNotes);
        session.Finish(() => TableFigures.ScatterMatrix(model.Columns, lastPart));
    }

    private void CompareCopulas(Session session, TableColumn[] columns)
    {
        session.Refuse("is for new rows, and --copulas draws none. Drop one of the two", _count, _given);
        ResampleOptions options = _copula.Read(session);
        TableWriter table = session.OpenTable().Header(["pair", "copula", "held_out_log_likelihood"]);
        var model = new TableModel(columns, options with { Copula = options.Copula ?? "auto" }, session.Backend);
        if (model.CopulaScores.Count == 0)
        {
            throw new InvalidInputException(
                "--copulas compares parametric copulas of two or more columns. Give more columns, or drop --copula."
            );
        }

        session.Tell(model.TypedNotes);
        foreach (CopulaScore score in model.CopulaScores)
            table.Add(score.Pair).Add(score.Copula).Add(score.HeldOutLogLikelihood);
        session.Finish();
    }

    /// <summary>Writes parts, each an array per column, and returns the last.</summary>
    private static double[][] Write(
        TableWriter output,
        IEnumerable<double[][]> parts,
        long count,
        IProgress<double>? progress
    )
    {
        double[][] last = [];
        long written = 0;
        foreach (double[][] part in parts)
        {
            int rows = part[0].Length;
            for (int row = 0; row < rows; row++)
            {
                foreach (double[] column in part)
                    output.Add(column[row]);
            }
            last = part;
            written += rows;
            progress?.Report((double)written / count);
        }
        return last;
    }

    /// <summary>
    /// Those of the columns that a table has. With a count, its rows are taken in turn, and again from the top.
    /// </summary>
    private static Dictionary<string, double[]> ReadGiven(Table table, string[] columns, long? count)
    {
        string[] names = Array.FindAll(columns, table.Has);
        if (names.Length == 0 || names.Length == columns.Length)
        {
            string wanted = string.Join(", ", columns);
            throw new InvalidInputException(
                $"--given needs a table with some, but not all, of the columns {wanted}. It has: "
                    + $"{TableInput.ListColumns(table)}."
            );
        }
        if (count > MostGivenRows)
        {
            throw new InvalidInputException(
                "With --given, --count is at most 100 million. Split the run, with another --seed for each part."
            );
        }

        Dictionary<string, double[]> given = [];
        foreach ((string name, double[] values) in names.Zip(table.Numbers(names)))
        {
            var repeated = new double[count ?? values.Length];
            for (int row = 0; row < repeated.Length; row++)
                repeated[row] = values[row % values.Length];
            given[name] = repeated;
        }
        return given;
    }
}
