using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Parsing;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Resampling;

/// <summary>
/// New rows with the margins and the dependence of a measured table. Rows come as one array per column.
/// </summary>
public sealed class TableModel
{
    /// <summary>Cross-validation needs a row for each of its five folds.</summary>
    internal const int FewestRows = 5;

    /// <summary>
    /// A part takes 2 MB per column. Each has its own random stream, so this size is part of every result.
    /// </summary>
    private const int RowsPerPart = 1 << 18;

    private const int RowsPerWorkItem = 4096;

    private readonly ColumnMargin[] _margins;
    private readonly NoteList _notes = new();
    private readonly Processor _processor;
    private readonly TableCopula _copula;

    /// <summary>Fits the margins and the copula.</summary>
    public TableModel(
        IReadOnlyList<TableColumn> columns,
        ResampleOptions? options = null,
        ComputeBackend? backend = null
    )
    {
        _processor = ComputeBackend.ProcessorOf(backend, CancellationToken.None);
        double[][] values = EmpiricalCopula.CheckedCopy([.. columns.Select(column => column.Values)]);
        Columns = [.. columns.Zip(values, Prepare)];
        _margins = [.. Columns.Select(column => ColumnMargin.Fit(column, _processor, _notes))];
        _copula = new TableCopula(Columns, options ?? new ResampleOptions(), backend, _notes);
    }

    /// <summary>The data, with angles wrapped into their period.</summary>
    public IReadOnlyList<TableColumn> Columns { get; }

    /// <summary>
    /// Each parametric copula that was tried, beside the Bernstein copula of the best degree: pair by pair, the best
    /// first. It is empty unless <see cref="ResampleOptions.Copula"/> asks for one.
    /// </summary>
    public IReadOnlyList<CopulaScore> CopulaScores => _copula.Scores;

    /// <summary>What was fitted or found suspicious so far.</summary>
    public IReadOnlyList<string> Notes => NoteList.Texts(TypedNotes);

    /// <summary>The <see cref="Notes"/>, each with its kind and severity.</summary>
    public IReadOnlyList<Note> TypedNotes => _notes.ToArray();

    /// <summary>
    /// Draws rows. Each <paramref name="part"/> of one seed is an independent set, so that many rows can be streamed.
    /// </summary>
    public double[][] Sample(int count, long seed = 0, long part = 0)
    {
        Require.Between(count, 0, Array.MaxLength, "The number of rows");
        return ToValues(_copula.Draw(count, Streams.Key(seed, Purpose.Rows, part)));
    }

    /// <summary>Draws any number of rows in bounded memory, a part at a time.</summary>
    public IEnumerable<double[][]> SampleInParts(long count, long seed = 0)
    {
        for (long done = 0; done < count; done += RowsPerPart)
            yield return Sample((int)Math.Min(RowsPerPart, count - done), seed, part: done / RowsPerPart);
    }

    /// <summary>
    /// Draws one row for each row of the given columns, which are named as in <see cref="Columns"/> and returned as
    /// they are.
    /// </summary>
    public double[][] SampleGiven(IReadOnlyDictionary<string, double[]> given, long seed = 0)
    {
        string[] names = [.. Columns.Select(column => column.Name)];
        if (given.Keys.Except(names).FirstOrDefault() is { } unknown)
            throw Spelling.Unknown("There is no column", unknown, names);
        int count = EmpiricalCopula.CheckedCopy([.. given.Values])[0].Length;

        RandomStream random = Streams.Open(seed, Purpose.Conditioning);
        double[]?[] values = Array.ConvertAll(names, name => given.GetValueOrDefault(name));
        double[]?[] knownRanks = Arrays.From(names.Length, column => RanksOfGiven(column, values[column], random));
        double[][] ranks = _copula.DrawGiven(knownRanks, count, Streams.Key(seed, Purpose.Rows), random);
        double[][] drawn = ToValues(ranks);
        return Arrays.From(names.Length, column => values[column]?.ToArray() ?? drawn[column]);
    }

    private TableColumn Prepare(TableColumn column, double[] values)
    {
        double[] wrapped = Array.ConvertAll(values, column.Wrap);
        Require.Varied(wrapped, FewestRows, "Resampling", $"The values of '{column.Name}'");
        if (column.IsAngle && values.All(value => Math.Abs(value) <= 2 * Math.PI))
        {
            _notes.Warn(
                NoteKind.Units,
                $"all angles of '{column.Name}' lie within 2π. Degrees are expected; convert them if they are radians."
            );
        }

        return column with
        {
            Values = wrapped,
        };
    }

    private double[]? RanksOfGiven(int index, double[]? values, RandomStream random)
    {
        if (values is null)
            return null;
        TableColumn column = Columns[index];
        bool extrapolates = values.Min() < column.Values.Min() || values.Max() > column.Values.Max();
        if (extrapolates && !column.IsAngle)
        {
            _notes.Warn(
                NoteKind.Extrapolation,
                $"some given values of '{column.Name}' lie outside the data's range; "
                    + $"the other columns are drawn as at its ends."
            );
        }

        return Array.ConvertAll(values, value => _margins[index].Rank(column.Wrap(value), random.NextDouble()));
    }

    /// <summary>Replaces each rank by its value.</summary>
    private double[][] ToValues(double[][] columns)
    {
        void Convert(int start, int count)
        {
            foreach ((double[] column, ColumnMargin margin) in columns.Zip(_margins))
            {
                for (int row = start; row < start + count; row++)
                    column[row] = margin.Quantile(column[row]);
            }
        }

        _processor.ForBlocks(columns[0].Length, RowsPerWorkItem, Convert);
        return columns;
    }
}
