using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Flow;

/// <summary>The permeabilities and flowing shares of realizations, and how they spread.</summary>
public sealed class FlowSummary
{
    private const int FewestForPercentiles = 20;

    private static readonly int[] Percentiles = [10, 50, 90];

    private readonly List<double[]> _rows = [];
    private readonly List<Note> _firstOfEachKind = [];
    private double _imbalance;

    /// <summary>The names of the numbers in each of the <see cref="Rows"/>.</summary>
    public static IReadOnlyList<string> Columns { get; } =
    ["permeability_x", "permeability_y", "flowing_share_x", "flowing_share_y"];

    /// <summary>One for each realization.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Rows => _rows;

    /// <summary>
    /// The mean of each of the <see cref="Columns"/>, followed by its <c>_p10</c>, <c>_p50</c> and <c>_p90</c>, of
    /// which the first is the low one; and then the largest <c>imbalance</c>. Realizations with no flow count as 0.
    /// </summary>
    public IReadOnlyList<(string Name, double Value)> Statistics
    {
        get
        {
            List<(string Name, double Value)> statistics = [("realizations", _rows.Count)];
            if (_rows.Count == 0)
                return statistics;
            foreach ((int column, string name) in Columns.Index())
            {
                double[] sorted = SortedColumn(column);
                statistics.Add((name, sorted.Average()));
                foreach (int percent in Percentiles)
                    statistics.Add((Invariant($"{name}_p{percent}"), Sorted.Quantile(sorted, percent / 100.0)));
            }
            statistics.Add(("imbalance", _imbalance));
            return statistics;
        }
    }

    /// <summary>The first note of each kind from the realizations, and whether they are too few.</summary>
    public IReadOnlyList<Note> TypedNotes
    {
        get
        {
            var notes = new NoteList();
            notes.Add(_firstOfEachKind);
            if (_rows.Count is > 1 and < FewestForPercentiles)
            {
                notes.Inform(
                    NoteKind.Subsample,
                    $"Percentiles of {_rows.Count} realizations say little; 100 or more give a fair P10 and P90."
                );
            }
            return notes.ToArray();
        }
    }

    /// <summary>Adds the next realization.</summary>
    public void Add(NetworkFlow flow)
    {
        _rows.Add([flow.PermeabilityX, flow.PermeabilityY, flow.FlowingShareX, flow.FlowingShareY]);
        _imbalance = Math.Max(_imbalance, flow.Imbalance);
        foreach (Note note in flow.TypedNotes)
        {
            if (!_firstOfEachKind.Exists(earlier => earlier.Kind == note.Kind))
                _firstOfEachKind.Add(note);
        }
    }

    internal double[] SortedColumn(int column) => Sorted.Copy(_rows.Select(row => row[column]));
}
