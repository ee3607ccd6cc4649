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

    /// <summary>Exactly one of the two joins the columns.</summary>
    private readonly BernsteinCopula? _joint;
    private readonly BernsteinVine? _vine;

    /// <summary>Fits the margins and the copula.</summary>
    public TableModel(
        IReadOnlyList<TableColumn> columns,
        ResampleOptions? options = null,
        ComputeBackend? backend = null
    )
    {
        options ??= new ResampleOptions();
        _processor = ComputeBackend.ProcessorOf(backend, CancellationToken.None);
        double[][] values = EmpiricalCopula.CheckedCopy([.. columns.Select(column => column.Values)]);
        Columns = [.. columns.Zip(values, Prepare)];
        _margins = [.. Columns.Select(column => ColumnMargin.Fit(column, _processor, _notes))];

        RandomStream tieBreaker = Streams.Open(seed: 0, Purpose.Permutations);
        var ranks = new EmpiricalCopula([
            .. Columns.Select(column => EmpiricalCopula.RanksOf(column.Values, tieBreaker)),
        ]);

        // A copula of degree 1 is the independent one.
        bool isIndependent = options.Coupling == Coupling.Independent;
        int[] degrees = BernsteinCopula.DegreesFor(ranks, isIndependent ? [1] : options.Degrees);
        BernsteinCopula Fit(EmpiricalCopula ownRanks, params int[] ownColumns)
        {
            int[] periodic = Arrays.IndicesWhere(ownColumns.Length, axis => Columns[ownColumns[axis]].IsAngle);
            int[] ownDegrees = degrees.Pick(ownColumns);
            if (options.CrossValidate && !isIndependent)
                ownDegrees = [BernsteinCopula.CrossValidatedDegree(ownRanks, periodic, backend)];
            return new BernsteinCopula(ownRanks, ownDegrees, periodic, backend);
        }

        if (options.Coupling is Coupling.Vine or Coupling.Chain)
        {
            _vine = new BernsteinVine(ranks, isChain: options.Coupling == Coupling.Chain, (pair, a, b) =>
                Fit(pair, a, b)
            );
        }
        else
        {
            _joint = Fit(ranks, [.. Enumerable.Range(0, Columns.Count)]);
        }

        if (!isIndependent)
            NoteDegrees(options.CrossValidate, ranks.Count);
    }

    /// <summary>The data, with angles wrapped into their period.</summary>
    public IReadOnlyList<TableColumn> Columns { get; }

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
        return Draw(count, Streams.Key(seed, Purpose.Rows, part));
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
        double[][] ranks = _joint is not null
            ? _joint.Cells.Draw(_processor, knownRanks, Streams.Key(seed, Purpose.Rows))
            : _vine!.Draw(knownRanks, count, random);
        double[][] drawn = ToValues(ranks);
        return Arrays.From(names.Length, column => values[column]?.ToArray() ?? drawn[column]);
    }

    internal double[][] Draw(int count, ulong key)
    {
        if (_joint is not null)
            return ToValues(_joint.Cells.Draw(_processor, count, key));
        return ToValues(_vine!.Draw(known: new double[]?[Columns.Count], count, new RandomStream(key)));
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

    private void NoteDegrees(bool wereValidated, int rows)
    {
        string degrees = string.Join(", ", (_joint?.Degrees ?? _vine!.Degrees).Distinct());
        string how = wereValidated ? ", by cross-validation" : "";
        _notes.Inform(NoteKind.ModelChoice, $"Bernstein degree {degrees}{how}, from {rows} rows.");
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
