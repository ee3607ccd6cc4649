using Gpu.Geostat.Copulas;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Fields;

/// <summary>
/// A property within classes: each class has a field of its own, and a node takes the value of the class that a map has
/// there. Realization r lies in map r, or in the one map if there is only one.
/// </summary>
public sealed class FieldsByClass
{
    private const byte NoClass = byte.MaxValue;

    private readonly NoteList _notes = new();

    /// <param name="grid">The nodes.</param>
    /// <param name="maps">Realizations of classes on them, as codes from 0, x fastest. NaN leaves a node out.</param>
    /// <param name="fields">
    /// By code. Their seeds must differ from each other and from the maps', as <see cref="SeedOf"/> does.
    /// </param>
    public FieldsByClass(Grid grid, IReadOnlyList<double[]> maps, IReadOnlyList<RandomField> fields)
    {
        Require.Between(fields.Count, 1, ClassSamples.MostClasses, "The number of classes");
        Require.Between(maps.Count, 1, Ensemble.MostRealizations, "The number of maps of classes");
        if (fields.DistinctBy(field => field.Seed).Count() < fields.Count)
        {
            throw new InvalidInputException(
                "Two classes' fields have one seed, and so would be alike. Give each its own, with "
                    + "FieldsByClass.SeedOf."
            );
        }
        if (fields.Any(field => field.Options.Block is not null))
        {
            throw new InvalidInputException(
                "A map of classes does not say which classes a block holds. Drop the block, and use the totals of "
                    + "zones."
            );
        }

        Grid = grid;
        Fields = [.. fields];
        Maps = [.. maps.Select(CodesOf)];

        // The values may leave out a center only if all classes lie far from 0, on one side.
        double[] centers = Array.ConvertAll(Fields, field => field.Scale.Center);
        double center = centers.Min() > 0 || centers.Max() < 0 ? centers.MinBy(Math.Abs) : 0;
        var usual = new Interval(
            Fields.Min(field => field.Scale.Usual.Low),
            Fields.Max(field => field.Scale.Usual.High)
        );
        Quantity = new Quantity(new ValueScale(center, Fields.Min(field => field.Scale.Sd), usual), ExactValuesAt);
    }

    /// <summary>What was decided or repaired so far, apart from the fields' own notes.</summary>
    public IReadOnlyList<Note> TypedNotes => _notes.ToArray();

    internal Grid Grid { get; }

    internal RandomField[] Fields { get; }

    internal byte[][] Maps { get; }

    internal Quantity Quantity { get; }

    /// <summary>
    /// A seed for one class's field that is independent of all others, and of classes made with the run's own.
    /// </summary>
    public static long SeedOf(long seed, int code) => (long)Streams.Key(seed, Purpose.WithinClasses, code);

    /// <summary>Streams many realizations, or their statistics, tile by tile. Layer i lies in map i.</summary>
    public void Simulate(
        Ensemble ensemble,
        ComputeBackend? backend = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ensemble.RefuseJointTotals();
        if (Maps.Length > 1 && ensemble.Count > Maps.Length)
        {
            throw InvalidInputException.Because(
                $"There are {Maps.Length} maps of classes for {ensemble.Count} realizations. Give one map, or one for "
                    + $"each."
            );
        }

        var bare = new Ensemble(ensemble.Count, ensemble.First)
        {
            MemoryBytes = Math.Max(MemoryBudget.Least, ensemble.MemoryBytes / Fields.Length),
        };
        Simulation[] runs = Array.ConvertAll(Fields, field => new Simulation(field, Grid, bare, backend, cancellation));
        void Compute(KernelRunner kernels, Processor processor, FieldBatch batch, Span<float> values)
        {
            int length = batch.Realizations.Length * batch.Nodes.Count;
            int[] layers = Array.ConvertAll(batch.Realizations, realization => realization - ensemble.First);
            byte[][] codes = Array.ConvertAll(layers, layer =>
                batch.Tile.CutFrom(Grid.Whole, Maps[layer % Maps.Length])
            );
            values[..length].Fill(float.NaN);
            for (int code = 0; code < runs.Length; code++)
            {
                runs[code].Compute(batch.Tile, layers, values.Slice(length, length));
                Take(code, codes, values.Slice(length, length), values);
            }
        }

        // One field holds the result, and another each class's own in turn.
        RunCost[] costs = Array.ConvertAll(Fields, field => field.Cost);
        RunCost cost = costs.MaxBy(own => own.Sites)! with
        {
            Fields = 2,
            BytesPerNode = costs.Sum(own => own.BytesPerNode),
            Notes = _notes,
        };
        ensemble.Totals?.Begin(Quantity, Grid, ensemble);
        var job = new JointJob(Grid, [Quantity], cost, Compute)
        {
            Totals = ensemble.Totals is { } totals ? [totals] : [],
        };
        new JointSimulation(job, ensemble, backend, cancellation).Run(progress);
    }

    private byte[] CodesOf(double[] map)
    {
        if (map.Length != Grid.Count)
        {
            throw InvalidInputException.Because(
                $"A map of classes has {map.Length} values for {Grid.Count} nodes; give one each."
            );
        }
        byte CodeOf(double value)
        {
            if (double.IsNaN(value))
                return NoClass;
            if (!double.IsInteger(value) || value < 0 || value >= Fields.Length)
            {
                throw InvalidInputException.Because(
                    $"A map of classes holds {value}, which is no code from 0 to {Fields.Length - 1}. Give a map of "
                        + $"classes."
                );
            }
            return (byte)value;
        }
        return Array.ConvertAll(map, CodeOf);
    }

    /// <summary>Every sample, whatever its class. The nodes are in degrees if the grid is.</summary>
    private Dictionary<int, double> ExactValuesAt(Nodes nodes)
    {
        Nodes InMetres(RandomField field) => field.Data?.Sites.Points.Projection?.Apply(nodes.ToPoints()) ?? nodes;
        return Fields
            .SelectMany(field => field.ExactValuesAt(InMetres(field)))
            .DistinctBy(exact => exact.Key)
            .ToDictionary();
    }

    /// <summary>Copies one class's values to the nodes that have it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Take(int code, byte[][] codes, ReadOnlySpan<float> own, Span<float> values)
    {
        float betweenCenters = (float)(Fields[code].Scale.Center - Quantity.Scale.Center);
        foreach ((int member, byte[] map) in codes.Index())
        {
            for (int node = 0, at = member * map.Length; node < map.Length; node++, at++)
                values[at] = map[node] == code ? own[at] + betweenCenters : values[at];
        }
    }
}
