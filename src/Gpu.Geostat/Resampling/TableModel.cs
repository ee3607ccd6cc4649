using Gpu.Geostat.Basics;
using Gpu.Geostat.Circular;
using Gpu.Geostat.Kernels.Cpu;

namespace Gpu.Geostat.Resampling;

/// <summary>How the columns of a table are joined.</summary>
public enum Coupling
{
    /// <summary>One Bernstein copula of all columns.</summary>
    Joint,

    /// <summary>A D-vine of Bernstein pair copulas, in the columns' order.</summary>
    Vine,

    /// <summary>That vine with conditional independence: each column depends only on its neighbors.</summary>
    Chain,

    /// <summary>Not at all: each column is drawn on its own.</summary>
    Independent,
}

/// <summary>The copula of a <see cref="TableModel"/>.</summary>
public sealed record ResampleOptions
{
    /// <summary>The structure; one joint copula by default.</summary>
    public Coupling Coupling { get; init; }

    /// <summary>One degree for all columns, or one each. The default is the number of rows, at most 5,000.</summary>
    public IReadOnlyList<int>? Degrees { get; init; }

    /// <summary>Chooses a smoother degree by cross-validation instead.</summary>
    public bool CrossValidate { get; init; }
}

/// <summary>New rows with the margins and the dependence of a measured table. Rows come as one array per column.</summary>
public sealed class TableModel
{
    private const int FewestRows = 5;

    private readonly (Func<double, double> Quantile, Func<double, double, double> Rank)[] _margins;
    private readonly NoteList _notes = new();
    private readonly Processor _processor;
    private readonly BernsteinVine? _vine;

    /// <summary>Fits the margins and the copula.</summary>
    public TableModel(IReadOnlyList<TableColumn> columns, ResampleOptions? options = null, ComputeBackend? backend = null)
    {
        (options, _processor) = (options ?? new(), (backend ?? ComputeBackend.Default).Processor);
        Columns = [.. EmpiricalCopula.Checked([.. columns.Select(c => c.Values)]).Zip(columns, Prepare)];
        _margins = [.. Columns.Select(column => column.FitMargin(_processor, _notes))];
        var random = Streams.Open(0, Purpose.Permutations);
        var ranks = new EmpiricalCopula([.. Columns.Select(column => EmpiricalCopula.RanksOf(column.Values, random))]);
        int[] degrees = [.. new BernsteinCopula(ranks, options.Coupling == Coupling.Independent ? [1] : options.Degrees).Degrees];
        BernsteinCopula Fit(EmpiricalCopula own, params int[] axes)
        {
            int[] periodic = [.. Enumerable.Range(0, axes.Length).Where(a => Columns[axes[a]].Periodicity != Periodicity.Linear)];
            bool validate = options.CrossValidate && options.Coupling != Coupling.Independent;
            return new(own, validate ? [BernsteinCopula.CrossValidatedDegree(own, periodic, backend)] : Array.ConvertAll(axes, axis => degrees[axis]), periodic, backend);
        }

        if (options.Coupling is Coupling.Vine or Coupling.Chain)
            _vine = new(ranks, options.Coupling == Coupling.Chain, (pair, a, b) => Fit(pair, a, b));
        else
            Joint = Fit(ranks, [.. Enumerable.Range(0, Columns.Count)]);
        if (options.Coupling != Coupling.Independent)
            _notes.Add($"Bernstein degree {string.Join(", ", (Joint?.Degrees ?? _vine!.Degrees).Distinct())}{(options.CrossValidate ? ", by cross-validation" : "")}, from {ranks.Count} rows.");
    }

    /// <summary>The data, with angles wrapped into their period.</summary>
    public IReadOnlyList<TableColumn> Columns { get; }

    /// <summary>What was fitted or found suspicious so far.</summary>
    public IReadOnlyList<string> Notes => _notes.ToArray();

    private BernsteinCopula? Joint { get; }

    /// <summary>Draws rows. Each <paramref name="part"/> of one seed is an independent set, so that many rows can be streamed.</summary>
    public double[][] Sample(int count, long seed = 0, long part = 0) => Draw(Require.Between(count, 0, Array.MaxLength, "The number of rows"), Streams.Key(seed, Purpose.Rows, part));

    /// <summary>Draws one row for each row of the given columns, which are named as in <see cref="Columns"/> and returned as they are.</summary>
    public double[][] SampleGiven(IReadOnlyDictionary<string, double[]> given, long seed = 0)
    {
        string[] names = [.. Columns.Select(column => column.Name)];
        if (given.Keys.Except(names).FirstOrDefault() is { } unknown)
            throw Spelling.Unknown("There is no column", unknown, names);
        int count = EmpiricalCopula.Checked([.. given.Values])[0].Length;
        var random = Streams.Open(seed, Purpose.Conditioning);
        double[]?[] known = [.. Columns.Select((column, c) => given.GetValueOrDefault(column.Name)?.Select(value => _margins[c].Rank(column.Wrap(value), random.NextDouble())).ToArray())];
        foreach (var column in Columns.Where(c => c.Periodicity == Periodicity.Linear && given.TryGetValue(c.Name, out double[]? values) && (values.Min() < c.Values.Min() || values.Max() > c.Values.Max())))
            _notes.Add($"Warning: some given values of '{column.Name}' lie outside the data's range; the other columns are drawn as at its ends.");
        double[][] rows = ToValues(Joint?.Cells.Draw(_processor, known, Streams.Key(seed, Purpose.Rows)) ?? _vine!.Draw(known, count, random));
        return [.. names.Select((name, c) => given.GetValueOrDefault(name)?.ToArray() ?? rows[c])];
    }

    internal double[][] Draw(int count, ulong key) => ToValues(Joint?.Cells.Draw(_processor, count, key) ?? _vine!.Draw(new double[Columns.Count][], count, new(key)));

    private TableColumn Prepare(double[] values, TableColumn column)
    {
        double[] wrapped = Array.ConvertAll(values, column.Wrap);
        Require.Varied(wrapped, FewestRows, "Resampling", $"The values of '{column.Name}'");
        if (column.Periodicity != Periodicity.Linear && values.All(v => Math.Abs(v) <= 2 * Math.PI))
            _notes.Add($"Warning: all angles of '{column.Name}' lie within 2π. Degrees are expected; convert them if they are radians.");
        return column with { Values = wrapped };
    }

    private double[][] ToValues(double[][] ranks)
    {
        _processor.ForBlocks(ranks[0].Length, 4096, (start, count) =>
        {
            foreach (var (column, margin) in ranks.Zip(_margins))
            {
                foreach (ref double value in column.AsSpan(start, count))
                    value = margin.Quantile(value);
            }
        });
        return ranks;
    }
}
