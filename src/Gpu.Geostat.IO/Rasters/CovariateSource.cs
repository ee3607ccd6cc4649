using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Facies;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.Joint;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.IO.Rasters;

/// <summary>
/// Gives samples and targets the covariates of a trend: from a table's own column if it has one, and else from a
/// raster.
/// </summary>
public sealed class CovariateSource
{
    private readonly IReadOnlyList<string> _names;
    private readonly Dictionary<string, Raster> _rasters;
    private readonly NoteList _notes = new();

    /// <summary>Names are compared in any letter case.</summary>
    /// <param name="names">The covariates that are needed.</param>
    /// <param name="rasters">Rasters of some of them, by name.</param>
    public CovariateSource(IReadOnlyList<string> names, IReadOnlyDictionary<string, Raster>? rasters = null)
    {
        _names = [.. names];
        _rasters = new Dictionary<string, Raster>(
            rasters ?? new Dictionary<string, Raster>(),
            StringComparer.OrdinalIgnoreCase
        );
    }

    /// <summary>Warnings of nodes that a raster leaves without a value.</summary>
    public IReadOnlyList<Note> TypedNotes => _notes.ToArray();

    /// <summary>As <see cref="Table.Samples"/>, with the covariates.</summary>
    public SampleSet Samples(Table table, string value, IReadOnlyList<string>? coordinates = null)
    {
        SampleSet samples = table.Samples(value, coordinates, ColumnsOf(table));
        return samples.At(AddRasters(samples.Points, table));
    }

    /// <summary>As <see cref="Table.Variables"/>, with the covariates.</summary>
    public JointSamples Variables(
        Table table,
        IReadOnlyList<string> values,
        IReadOnlyList<string>? coordinates = null,
        IReadOnlyList<string?>? errors = null
    ) =>
        table
            .Variables(values, coordinates, ColumnsOf(table), errors)
            .With((samples, _) => samples.At(AddRasters(samples.Points, table)));

    /// <summary>As <see cref="Table.Classes"/>, with the covariates.</summary>
    public ClassSamples Classes(Table table, IReadOnlyList<string>? coordinates = null)
    {
        ClassSamples samples = table.Classes(coordinates, ColumnsOf(table));
        return new ClassSamples(samples.Classes, samples.Codes.At(AddRasters(samples.Codes.Points, table)));
    }

    /// <summary>As <see cref="Table.SamplesByClass"/>, with the covariates.</summary>
    public IReadOnlyDictionary<string, SampleSet> SamplesByClass(
        Table table,
        string value,
        IReadOnlyList<string>? coordinates = null
    ) =>
        table
            .SamplesByClass(value, coordinates, ColumnsOf(table))
            .ToDictionary(own => own.Key, own => own.Value.At(AddRasters(own.Value.Points, table)));

    /// <summary>As <see cref="Table.Points"/>, with the covariates.</summary>
    public PointSet Points(Table table, IReadOnlyList<string>? coordinates = null, int? dimension = null) =>
        AddRasters(table.Points(coordinates, ColumnsOf(table), dimension), table);

    /// <summary>The grid with every raster's values. Nodes that a raster does not cover are masked.</summary>
    /// <exception cref="InvalidInputException">A covariate has no raster, or that lies elsewhere.</exception>
    public Grid AddTo(Grid grid)
    {
        foreach ((string name, Raster raster) in _rasters)
        {
            double[] values = raster.At(grid);
            int lacking = values.Count(double.IsNaN);
            if (lacking == values.Length)
            {
                throw new InvalidInputException(
                    $"The raster for {Described(name)} has no value at any target. "
                        + "Check that both use the same coordinates."
                );
            }

            if (lacking > 0)
            {
                _notes.Warn(
                    NoteKind.MissingValues,
                    $"{Described(name)} is missing at {lacking} of {values.Length} nodes, which are written as "
                        + $"no-data."
                );
            }

            grid = grid.WithCovariate(name, values);
        }

        // Better to fail now than after a long fit.
        foreach (string name in _names)
            grid.RequireCovariate(name);
        return grid;
    }

    /// <summary>The names that a model gives its own covariates say what they are.</summary>
    private static string Described(string name) =>
        name == JointModel.SecondaryCovariate || name.StartsWith(Proportions.CovariateOf(""), StringComparison.Ordinal)
            ? $"the {name}"
            : $"the drift '{name}'";

    /// <summary>
    /// The covariates that a table must supply. If it lacks one that has no raster either, reading it says so.
    /// </summary>
    private string[] ColumnsOf(Table table) =>
        [.. _names.Where(name => table.Has(name) || !_rasters.ContainsKey(name))];

    private PointSet AddRasters(PointSet points, Table table)
    {
        foreach (string name in _names.Except(ColumnsOf(table)))
        {
            double[] values = _rasters[name].At(points);
            int[] lacking = Arrays.IndicesWhere(values.Length, point => double.IsNaN(values[point]));
            if (lacking is [var first, ..])
            {
                string example = points.PlaceText(first);
                throw InvalidInputException.Because(
                    $"The raster for {Described(name)} has no value at {lacking.Length} point(s), such as "
                        + $"{example}. Extend it, or remove them."
                );
            }
            points = points.WithCovariate(name, values);
        }
        return points;
    }
}
