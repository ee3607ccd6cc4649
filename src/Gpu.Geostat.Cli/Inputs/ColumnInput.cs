using Gpu.Geostat.Circular;
using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.Resampling;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>The options that choose the columns to resample, and say which are angles.</summary>
internal sealed class ColumnInput(Verb verb)
{
    private readonly Option<string[]> _columns = verb.Option<string[]>(
        "--columns",
        "A,B[,C...]",
        "The columns to resample, by name or number."
    );
    private readonly Option<string[]> _axial = verb.Option<string[]>(
        "--axial",
        "A",
        "Columns of angles that repeat after 180 degrees."
    );
    private readonly Option<string[]> _circular = verb.Option<string[]>(
        "--circular",
        "A",
        "Columns of angles that repeat after 360 degrees."
    );

    /// <summary>The chosen columns of a table.</summary>
    /// <param name="session">The run.</param>
    /// <param name="table">The measured rows.</param>
    /// <param name="marginals">An option of items <c>COLUMN=F</c>.</param>
    /// <param name="bounds">An option of items <c>COLUMN=LOW:HIGH</c>.</param>
    public TableColumn[] Read(Session session, Table table, Option<string[]> marginals, Option<string[]> bounds)
    {
        string[] names = Array.ConvertAll(session.List(_columns), table.NameOf);
        if (names.Length == 0 || names.Distinct().Count() < names.Length)
        {
            throw new InvalidInputException(
                $"Give --columns A,B with different columns. The table has: {TableInput.ListColumns(table)}."
            );
        }

        var chosen = new ChosenColumns(session, table, names);
        Dictionary<string, Periodicity> periodicities = ReadPeriodicities(chosen);
        Dictionary<string, string> marginalTexts = chosen.Settings(marginals);
        Dictionary<string, string> boundTexts = chosen.Settings(bounds);

        List<TableColumn> columns = [];
        foreach ((string name, double[] values) in names.Zip(table.Numbers(names)))
        {
            Periodicity periodicity = periodicities.GetValueOrDefault(name, Periodicity.Linear);
            (double? min, double? max) = ParseBounds(name, boundTexts.GetValueOrDefault(name, ":"));
            columns.Add(
                new TableColumn(name, values, periodicity)
                {
                    Marginal = marginalTexts.GetValueOrDefault(name),
                    Min = min,
                    Max = max,
                }
            );
        }
        return [.. columns];
    }

    private static (double? Min, double? Max) ParseBounds(string name, string text)
    {
        InvalidInputException Unreadable() =>
            new($"The bounds of '{name}' cannot be read. Write them like {name}=0:100 or {name}=0:.");

        double? ParseEnd(string end)
        {
            if (end.Length == 0)
                return null;
            if (!OptionValues.TryParseNumber(end, out double bound))
                throw Unreadable();
            return bound;
        }

        if (text.Split(':', StringSplitOptions.TrimEntries) is not [var low, var high])
            throw Unreadable();
        return (ParseEnd(low), ParseEnd(high));
    }

    private Dictionary<string, Periodicity> ReadPeriodicities(ChosenColumns chosen)
    {
        string[] axial = chosen.Listed(_axial);
        string[] circular = chosen.Listed(_circular);
        if (axial.Intersect(circular).FirstOrDefault() is { } both)
            throw new InvalidInputException($"'{both}' is given as both --axial and --circular. Choose one.");
        return axial
            .Union(circular)
            .ToDictionary(name => name, name => axial.Contains(name) ? Periodicity.Axial : Periodicity.Circular);
    }

    /// <summary>Reads options that refer to the columns of --columns, by name or by number.</summary>
    private sealed class ChosenColumns(Session session, Table table, string[] names)
    {
        public string[] Listed(Option<string[]> option) =>
            Array.ConvertAll(session.List(option), column => NameOf(option, column));

        /// <summary>Items <c>COLUMN=TEXT</c>. The last for a column holds.</summary>
        public Dictionary<string, string> Settings(Option<string[]> option)
        {
            Dictionary<string, string> settings = [];
            foreach (string item in session.Get(option) ?? [])
            {
                if (item.Split('=', 2) is not [var column, var text])
                    throw new InvalidInputException($"{option.Name} is '{item}'. Write it as {option.HelpName}.");
                settings[NameOf(option, column)] = text;
            }
            return settings;
        }

        private string NameOf(Option option, string column)
        {
            string name = table.NameOf(column);
            if (!names.Contains(name))
            {
                throw new InvalidInputException(
                    $"{option.Name} names '{column}', which is not among --columns. Add it there."
                );
            }

            return name;
        }
    }
}
