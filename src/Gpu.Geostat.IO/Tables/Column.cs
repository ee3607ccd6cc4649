using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.IO.Tables;

/// <summary>One column as numbers. Its first text is remembered, and is an error only if the column is used.</summary>
/// <param name="name">Its name in the file.</param>
/// <param name="options">How the file is read.</param>
/// <param name="number">Its place in the file, from 1, if it has one.</param>
internal sealed class Column(string name, TableOptions options, int number = 0)
{
    /// <summary>An error quotes at most this much of a cell.</summary>
    private const int LongestExample = 40;

    private readonly List<double> _values = [];
    private readonly List<CellKind> _kinds = [];

    /// <summary>The first cell of each kind, by the kind's number.</summary>
    private readonly Example?[] _examples = new Example?[Enum.GetValues<CellKind>().Length];

    /// <summary>
    /// The user's marks of missing values that are not numbers. Numbers are compared once the decimal mark is known.
    /// </summary>
    private readonly string[] _noDataTexts =
    [
        .. options.NoData.Where(text => !Cell.Parse(text).IsNumber).Select(text => text.Trim()),
    ];

    /// <summary>In a column of holes or wells, a number for each name, and each row's.</summary>
    private readonly Dictionary<string, int>? _holeNumbers =
        ColumnNames.IsHole(name) || MayBe(options.HoleColumn, name, number) ? [] : null;
    private readonly List<double> _holes = [];

    /// <summary>In a column of classes, each row's text.</summary>
    private readonly List<string>? _texts = MayBe(options.ClassColumn, name, number) ? [] : null;

    /// <summary>The rows whose number is only a limit, counted from 0, and the first of those cells.</summary>
    private readonly Dictionary<int, Censoring> _limits = [];
    private Example? _firstLimit;

    private bool _isGslib;

    public string Name => name;

    /// <summary>In a GSLIB file, the name without the unit or the remark after it.</summary>
    public string ShortName => _isGslib ? GslibHeader.FirstWord(name) : name;

    /// <summary>What its name states, unless a row beneath the header says more; null if neither does.</summary>
    public string? Unit
    {
        get => field ?? UnitNames.InName(name);
        set;
    }

    /// <summary>False where a header leaves the column out, which then goes by its number.</summary>
    public bool IsNamed { get; init; } = true;

    /// <summary>Which of several tables side by side it belongs to; 0 is the main one.</summary>
    public int Block { get; init; }

    /// <summary>The number of each row's hole, if the column names holes; else null.</summary>
    public IReadOnlyList<double>? Holes => _holeNumbers is null ? null : _holes;

    /// <summary>The values as far as they are plain numbers, for a look that must not fail.</summary>
    public IReadOnlyList<double> RoughValues =>
        HasLimits ? [.. _values.Select((value, row) => _limits.ContainsKey(row) ? double.NaN : value)] : _values;

    public bool HasNumbers { get; private set; }

    public bool HasFractions => Has(CellKind.Point) || Has(CellKind.Comma) || Has(CellKind.PointOrThousands);

    public bool HasLimits => _firstLimit is not null;

    /// <summary>A limit is text to all but a survey's value.</summary>
    public bool HasText => Has(CellKind.Text) || HasLimits;

    /// <summary>The decimal mark that the column proves, if just one.</summary>
    public char? DecimalMark =>
        (Has(CellKind.Point), Has(CellKind.Comma)) switch
        {
            (true, false) => '.',
            (false, true) => ',',
            _ => null,
        };

    /// <summary>Numbers that need no parsing, with NaN where they are missing.</summary>
    public static Column OfNumbers(string name, double[] numbers, TableOptions options)
    {
        var column = new Column(name, options) { HasNumbers = Array.Exists(numbers, double.IsFinite) };
        column._values.AddRange(numbers);
        column._kinds.AddRange(
            Array.ConvertAll(numbers, number => double.IsNaN(number) ? CellKind.Missing : CellKind.Whole)
        );
        return column;
    }

    /// <summary>Coordinates from a geometry or a grid, to which no code for no data applies.</summary>
    public static Column OfCoordinates(string name, double[] numbers) => OfNumbers(name, numbers, new TableOptions());

    /// <summary>The format's own codes then mean no data, and the name may go on with a remark.</summary>
    public void TakeAsGslib() => _isGslib = true;

    public bool IsEmptyAt(int row) => _kinds[row] == CellKind.Missing;

    public Censoring LimitAt(int row) => _limits.GetValueOrDefault(row);

    /// <summary>Only the measured values of a survey can be limits.</summary>
    public void RequireNoLimits(string file)
    {
        if (_firstLimit is { } example)
        {
            throw new InvalidInputException(
                Invariant(
                    $"{file}, row {example.Row}, column '{name}': '{example.Text}' is not a number but a limit, which only the value of a spatial survey can be."
                ),
                Remedies.ReplaceText
            );
        }
    }

    /// <summary>Adds a cell. A label such as <c>#4</c> is neither a number nor a fault.</summary>
    public void Add(ReadOnlySpan<char> text, int row, bool isLabel)
    {
        if (_holeNumbers is not null)
            AddHole(_holeNumbers, text);
        _texts?.Add(text.Trim().ToString());
        Cell cell = isLabel || IsNoDataText(text) ? new Cell(CellKind.Missing) : Cell.Parse(text);
        HasNumbers |= cell.IsNumber;
        if (cell.IsText && Cell.ParseLimit(text) is var (side, limit))
        {
            cell = limit;
            _limits[_values.Count] = side;
            _firstLimit ??= new Example(row, text.ToString());
        }

        _values.Add(cell.Value);
        _kinds.Add(cell.Kind);
        _examples[(int)cell.Kind] ??= new Example(
            row,
            text.Length > LongestExample ? $"{text[..LongestExample]}..." : text.ToString()
        );
    }

    /// <summary>Adds a value that comes typed.</summary>
    public void Add(object? value, int row)
    {
        if (value is not (double or long) || _holeNumbers is not null || _texts is not null)
        {
            Add(Cell.TextOf(value), row, isLabel: false);
            return;
        }

        // The kind says that no decimal mark is in doubt.
        double number = value is long whole ? whole : (double)value;
        bool isNumber = double.IsFinite(number);
        _values.Add(isNumber ? number : double.NaN);
        _kinds.Add(isNumber ? CellKind.Whole : CellKind.Missing);
        HasNumbers |= isNumber;
    }

    /// <summary>
    /// The values, NaN where missing. <paramref name="fileMark"/> is the decimal mark that the other columns prove.
    /// </summary>
    public double[] Read(string file, char? fileMark, char delimiter)
    {
        RequireNoText(file);
        char? mark = options.DecimalMark ?? DecimalMark ?? fileMark;
        if (options.DecimalMark is { } given)
            RequireGivenMark(file, given);
        else
            RequireClearMark(file, mark, delimiter);

        // A doubtful cell was read with three decimals. If its mark is not the decimal one, they are units.
        CellKind withThousandsMark = mark == ',' ? CellKind.PointOrThousands : CellKind.CommaOrThousands;
        double[] noData = NoDataNumbers();
        var values = new double[_values.Count];
        for (int row = 0; row < values.Length; row++)
        {
            double value = _kinds[row] == withThousandsMark ? Math.Round(1000 * _values[row]) : _values[row];
            bool isCode = noData.Contains(value) || (_isGslib && GslibHeader.IsNoData(value));
            values[row] = isCode && !_limits.ContainsKey(row) ? double.NaN : value;
        }
        return values;
    }

    /// <summary>
    /// Each row's class, or null where it has none. A column that came as numbers has those as its names.
    /// </summary>
    public string?[] Labels(string file)
    {
        if (_texts is null || _texts.Count < _values.Count)
        {
            return Array.ConvertAll(Read(file, fileMark: null, Row.TypedCells), value =>
                double.IsNaN(value) ? null : Invariant($"{value}")
            );
        }

        // Among classes, "None" is a name like any other.
        double[] noData = NoDataNumbers();
        string? LabelOf(string text, int row)
        {
            bool isCode = noData.Contains(_values[row]) || (_isGslib && GslibHeader.IsNoData(_values[row]));
            bool isName = text.Equals("None", StringComparison.OrdinalIgnoreCase) || Row.IsComment(text);
            bool isMissing =
                _kinds[row] == CellKind.Missing
                    ? !isName || IsNoDataText(text)
                    : _kinds[row] != CellKind.Text && isCode;
            return isMissing ? null : Cell.AsShown(text);
        }
        return [.. _texts.Select(LabelOf)];
    }

    /// <summary>Whether a reference to a column may mean this one, by any of the readings that a table has.</summary>
    private static bool MayBe(string? reference, string name, int number)
    {
        if (reference is null)
            return false;
        string[] readings =
        [
            ColumnNames.Loose(name),
            ColumnNames.Key(name),
            ColumnNames.Key(GslibHeader.FirstWord(name)),
            Invariant($"{number}"),
        ];
        return readings.Contains(ColumnNames.Loose(reference));
    }

    private double[] NoDataNumbers() =>
        Arrays.From(options.NoData.Count, index => Cell.Parse(options.NoData[index]).Value);

    private bool Has(CellKind kind) => _examples[(int)kind] is not null;

    private void AddHole(Dictionary<string, int> numbers, ReadOnlySpan<char> text)
    {
        var byText = numbers.GetAlternateLookup<ReadOnlySpan<char>>();
        byText.TryAdd(text, numbers.Count);
        _holes.Add(text.IsEmpty ? double.NaN : byText[text]);
    }

    private bool IsNoDataText(ReadOnlySpan<char> text)
    {
        foreach (string noData in _noDataTexts)
        {
            if (text.Equals(noData, StringComparison.OrdinalIgnoreCase))
                return true;
        }
        return false;
    }

    /// <summary>The start of an error about the first cell of a kind.</summary>
    private string Quote(string file, CellKind kind)
    {
        Example example = _examples[(int)kind]!;
        return Invariant($"{file}, row {example.Row}, column '{name}': '{example.Text}'");
    }

    private void RequireNoText(string file)
    {
        if (!Has(CellKind.Text))
            return;
        string cell = Quote(file, CellKind.Text);
        if (HasNumbers)
            throw new InvalidInputException($"{cell} is not a number.", Remedies.ReplaceText);
        throw new InvalidInputException(
            $"{cell} is not a number, nor is anything else in this column.",
            Remedies.ReadAsClasses
        );
    }

    private void RequireGivenMark(string file, char given)
    {
        CellKind contrary = given == '.' ? CellKind.Comma : CellKind.Point;
        if (Has(contrary))
        {
            throw new InvalidInputException(
                $"{Quote(file, contrary)} does not use the decimal mark '{given}'.",
                Remedies.DropDecimalMark
            );
        }
    }

    private void RequireClearMark(string file, char? mark, char delimiter)
    {
        bool hasBothMarks = Has(CellKind.Point) && Has(CellKind.Comma);
        if (Has(CellKind.CommaOrThousands) && (mark is null || hasBothMarks))
        {
            throw new InvalidInputException(
                $"{Quote(file, CellKind.CommaOrThousands)} may have a decimal comma or a thousands separator.",
                Remedies.GiveDecimalMark
            );
        }

        // A point is the usual decimal mark. But semicolons go with decimal commas, and there 1.234 beside 987 may be
        // thousands.
        bool hintsAtCommas = mark is null && delimiter == ';' && Has(CellKind.Whole);
        if (Has(CellKind.PointOrThousands) && (hasBothMarks || hintsAtCommas))
        {
            throw new InvalidInputException(
                $"{Quote(file, CellKind.PointOrThousands)} may have a decimal point or a thousands separator.",
                Remedies.GiveDecimalMark
            );
        }
    }

    private sealed record Example(int Row, string Text);
}
