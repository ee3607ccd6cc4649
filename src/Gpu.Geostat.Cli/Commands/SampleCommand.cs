using System.Globalization;
using Gpu.Geostat.Circular;
using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.Plots;
using Gpu.Geostat.Resampling;

namespace Gpu.Geostat.Cli.Commands;

internal sealed class SampleCommand : Verb
{
    private const int RowsPerPart = 1 << 18;

    private readonly TableInput _data;
    private readonly CopulaInput _copula;
    private readonly Option<string[]> _columns, _axial, _circular, _marginals, _bounds;
    private readonly Option<long?> _count;
    private readonly Option<string?> _given;

    public SampleCommand()
        : base("sample", "New rows with the margins and the dependence of a table.", "sample --data meuse.csv --columns zinc,copper,elev --count 10000 --out rows.csv --plot rows.png")
    {
        _data = new(this, "The measured rows; - is standard input.", required: true);
        _columns = Option<string[]>("--columns", "A,B[,C...]", "The columns to resample, by name or number.");
        _axial = Option<string[]>("--axial", "A", "Columns of angles that repeat after 180 degrees.");
        _circular = Option<string[]>("--circular", "A", "Columns of angles that repeat after 360 degrees.");
        _count = Option<long?>("--count", "N", "How many rows. Default: as many as the data, or the given table, have.");
        _copula = new(this);
        _given = Option<string?>("--given", "FILE", "A table with some of the columns; the others are drawn for each of its rows, in turn.");
        _marginals = Option<string[]>("--marginal", "COLUMN=F", "A parametric margin, such as length=lognormal or \"azimuth=vonmises + vonmises\"; may be repeated.");
        _bounds = Option<string[]>("--bounds", "COLUMN=LOW:HIGH", "Lets a column reach beyond the data's extremes, toward these; either may be left out.");
    }

    protected override void Run(Session session)
    {
        if (session.Get(_count) is < 1 or > 1_000_000_000_000)
            throw new InvalidInputException(Invariant($"--count is {session.Get(_count)}; give from 1 to a trillion rows."));
        var columns = _data.Use(session, _data.PathIn(session)!, table => ReadColumns(session, table));
        var given = session.Get(_given) is { } path ? _data.Use(session, path, table => ReadGiven(table, columns, session.Get(_count))) : null;
        var model = new TableModel(columns, _copula.Read(session), session.Backend);
        session.Tell(model.Notes);
        var output = session.OpenTable().Header(columns.Select(column => column.Name));
        long count = given?.First().Value.Length ?? session.Get(_count) ?? columns[0].Values.Count;
        double[][] rows = [];
        session.WithProgress("Sampling", progress =>
        {
            for (long done = 0; done < count; done += rows[0].Length, progress?.Report((double)done / count))
            {
                rows = given is null ? model.Sample((int)Math.Min(RowsPerPart, count - done), session.Seed, done / RowsPerPart) : model.SampleGiven(given, session.Seed);
                for (int row = 0; row < rows[0].Length; row++)
                {
                    foreach (double[] column in rows)
                        output.Add(column[row]);
                }
            }
        });
        session.Tell(model.Notes);
        session.Finish(stream => TableFigures.ScatterMatrix(model.Columns, rows).SavePng(stream));
    }

    private static Dictionary<string, double[]> ReadGiven(Table table, TableColumn[] columns, long? count)
    {
        string[] names = [.. columns.Select(column => column.Name).Where(table.Has)];
        if (names.Length == 0 || names.Length == columns.Length)
            throw new InvalidInputException($"--given needs a table with some, but not all, of the columns {string.Join(", ", columns.Select(c => c.Name))}. It has: {string.Join(", ", table.Columns.Take(60))}.");
        if (count > 100_000_000)
            throw new InvalidInputException("With --given, --count is at most 100 million. Split the run, with another --seed for each part.");
        return names.Zip(table.Numbers(names)).ToDictionary(c => c.First, c => Enumerable.Range(0, (int?)count ?? c.Second.Length).Select(row => c.Second[row % c.Second.Length]).ToArray());
    }

    private TableColumn[] ReadColumns(Session session, Table table)
    {
        string[] names = [.. session.List(_columns).Select(table.NameOf)];
        if (names.Length == 0 || names.Distinct().Count() < names.Length)
            throw new InvalidInputException($"Give --columns A,B with different columns. The table has: {string.Join(", ", table.Columns.Take(60))}.");
        string Chosen(Option option, string column) => table.NameOf(column) is var name && names.Contains(name) ? name : throw new InvalidInputException($"{option.Name} names '{column}', which is not among --columns. Add it there.");
        ILookup<string, string> Settings(Option<string[]> option) => (session.Get(option) ?? []).Select(item => item.Split('=', 2))
            .Select(parts => parts.Length == 2 ? parts : throw new InvalidInputException($"{option.Name} is '{parts[0]}'. Write it as {option.HelpName}.")).ToLookup(parts => Chosen(option, parts[0]), parts => parts[1]);
        string[] axial = [.. session.List(_axial).Select(c => Chosen(_axial, c))], circular = [.. session.List(_circular).Select(c => Chosen(_circular, c))];
        if (axial.Intersect(circular).FirstOrDefault() is { } both)
            throw new InvalidInputException($"'{both}' is given as both --axial and --circular. Choose one.");
        var (marginals, bounds) = (Settings(_marginals), Settings(_bounds));
        double? Bound(string name, int side) => (bounds[name].LastOrDefault() ?? ":").Split(':') is [_, _] ends && ends[side].Trim() is var text && (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double bound) || text.Length == 0)
            ? text.Length == 0 ? null : bound
            : throw new InvalidInputException($"The bounds of '{name}' cannot be read. Write them like {name}=0:100 or {name}=0:.");
        return [.. names.Zip(table.Numbers(names), (name, values) => new TableColumn(name, values, axial.Contains(name) ? Periodicity.Axial : circular.Contains(name) ? Periodicity.Circular : Periodicity.Linear)
        {
            Marginal = marginals[name].LastOrDefault(),
            Min = Bound(name, 0),
            Max = Bound(name, 1),
        })];
    }
}
