namespace Gpu.Geostat.IO.Tables;

/// <summary>One column as numbers. Its first text is remembered, and is an error only if the column is used.</summary>
internal sealed class Column(string name, TableOptions options)
{
    private readonly List<double> _values = [];
    private readonly List<CellKind> _kinds = [];
    private readonly (int Row, string Text)?[] _examples = new (int, string)?[(int)CellKind.CommaOrThousands + 1];
    private readonly string[] _noDataTexts = [.. options.NoData.Where(text => !Cell.Parse(text).IsNumber).Select(text => text.Trim())];

    public string Name => name;

    public bool HasNumbers { get; private set; }

    public bool HasText => Has(CellKind.Text);

    /// <summary>The decimal mark that the column proves, if just one.</summary>
    public char? DecimalMark => Has(CellKind.Point) == Has(CellKind.Comma) ? null : Has(CellKind.Point) ? '.' : ',';

    public void Add(ReadOnlySpan<char> text, int row)
    {
        var cell = Cell.Parse(text);
        foreach (string noData in _noDataTexts)
            cell = text.Equals(noData, StringComparison.OrdinalIgnoreCase) ? new(CellKind.Missing) : cell;
        _values.Add(cell.Value);
        _kinds.Add(cell.Kind);
        _examples[(int)cell.Kind] ??= (row, text.Length > 40 ? $"{text[..40]}..." : text.ToString());
        HasNumbers |= cell.IsNumber;
    }

    /// <summary>The values, NaN where missing. <paramref name="fileMark"/> is the decimal mark that the other columns prove.</summary>
    public double[] Read(string file, char? fileMark, char delimiter)
    {
        InvalidInputException Fault(CellKind kind, string problem) =>
            new(Invariant($"{file}, row {_examples[(int)kind]!.Value.Row}, column '{name}': '{_examples[(int)kind]!.Value.Text}' {problem}"));
        if (HasText)
            throw Fault(CellKind.Text, HasNumbers ? "is not a number. Replace it by one, or name it with --nodata to drop such rows." : "is not a number, nor is anything else in this column. Choose a numeric column.");

        char? mark = options.DecimalMark ?? DecimalMark ?? fileMark;
        if (options.DecimalMark is { } given && Has(given == '.' ? CellKind.Comma : CellKind.Point))
            throw Fault(given == '.' ? CellKind.Comma : CellKind.Point, $"does not use the decimal mark '{given}'. Correct it, or drop --decimal.");
        const string Settle = "Give --decimal point or --decimal comma to say which is the decimal mark.";
        if (Has(CellKind.CommaOrThousands) && (mark is null || options.DecimalMark is null && Has(CellKind.Point) && Has(CellKind.Comma)))
            throw Fault(CellKind.CommaOrThousands, $"may have a decimal comma or a thousands separator. {Settle}");
        bool doubtful = options.DecimalMark is null && (Has(CellKind.Comma) ? Has(CellKind.Point) : mark is null && delimiter == ';' && Has(CellKind.Whole));
        if (Has(CellKind.PointOrThousands) && doubtful)
            throw Fault(CellKind.PointOrThousands, $"may have a decimal point or a thousands separator. {Settle}");

        var thousands = mark == ',' ? CellKind.PointOrThousands : CellKind.CommaOrThousands;
        double[] noData = [.. options.NoData.Select(text => Cell.Parse(text).Value)], values = [.. _values];
        for (int i = 0; i < values.Length; i++)
        {
            double value = _kinds[i] == thousands ? Math.Round(1000 * values[i]) : values[i];
            values[i] = noData.Contains(value) ? double.NaN : value;
        }
        return values;
    }

    private bool Has(CellKind kind) => _examples[(int)kind] is not null;
}
