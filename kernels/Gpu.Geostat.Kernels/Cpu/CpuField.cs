using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Simd;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kernels.Trees;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>
/// A batch of realizations on the CPU, computed straight into the caller's memory when it is asked for.
/// </summary>
internal sealed unsafe class CpuField(Processor processor, FieldTerms terms, Nodes nodes) : IPendingField
{
    /// <summary>The noise and the map run over 64 KB at a time, so the second finds its values in the cache.</summary>
    private const int NodesPerWorkItem = 16384;

    private delegate void GridSum(Processor processor, WaveSet waves, float* field, float? constant);

    public void Finish(Span<float> destination)
    {
        destination = destination[..(terms.Count * nodes.Count)];
        if (destination.IsEmpty)
            return;
        fixed (float* fields = destination)
            Compute(fields);
    }

    public void Dispose() { }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddTrend(float[] alongAxes, Lattice lattice, Span<float> field)
    {
        int columns = lattice[0].Count;
        int rows = lattice[1].Count;
        for (int rowsBefore = 0; rowsBefore < rows * lattice[2].Count; rowsBefore++)
        {
            float ofRow = alongAxes[columns + rowsBefore % rows];
            float ofLevel = alongAxes[columns + rows + rowsBefore / rows];
            Span<float> row = field.Slice(rowsBefore * columns, columns);
            for (int column = 0; column < row.Length; column++)
                row[column] += alongAxes[column] + ofRow + ofLevel;
        }
    }

    private void Compute(float* fields)
    {
        float* FieldOf(int realization) => fields + (long)realization * nodes.Count;

        // If the transform has nothing but the mean to add to, it writes both, and spares a pass over the memory.
        GridSum? transform = CreateTransform();
        bool transformWritesMean = transform is not null && terms is { Trend: null, Offsets: null, Residual: null };
        if (!transformWritesMean)
        {
            processor.For(terms.Count, realization =>
                Initialize(realization, new Span<float>(FieldOf(realization), nodes.Count))
            );
        }

        if (terms.Residual is TreeSum hierarchical)
            hierarchical.AddTo(processor, nodes, fields);
        else if (terms.Residual is not null)
            DualKrigingSum.Add(processor, terms.Residual, nodes, fields);

        NodeCodes? codes = terms.Noise?.Positions.Of(nodes);
        void Complete(Processor team, int realization)
        {
            float* field = FieldOf(realization);
            float? mean = transformWritesMean ? (float)terms.Means[realization] : null;
            if (transform is not null)
                transform(team, terms.Waves![realization], field, mean);
            else if (terms.Waves is not null)
                DirectWaveSum.Add(team, terms.Waves[realization], nodes, field);
            if (terms.Noise is not null || terms.Map is not null)
            {
                team.ForBlocks(nodes.Count, NodesPerWorkItem, (start, count) =>
                    AddNoiseAndMap(realization, codes, start, new Span<float>(field + start, count))
                );
            }
        }

        processor.ForTeams(terms.Count, Complete);
    }

    private GridSum? CreateTransform()
    {
        if (!terms.UsesTransform(nodes))
            return null;
        var lattice = (Lattice)nodes;
        return processor.Wide
            ? new GridWaveSum<WideLanes<float>>(lattice).Run
            : new GridWaveSum<PortableLanes<float>>(lattice).Run;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Initialize(int realization, Span<float> field)
    {
        float mean = (float)terms.Means[realization];
        if (terms.Offsets is null)
        {
            field.Fill(mean);
        }
        else
        {
            Span<float> offsets = terms.Offsets.AsSpan(realization * field.Length, field.Length);
            for (int node = 0; node < field.Length; node++)
                field[node] = offsets[node] + mean;
        }

        if (terms.Trend is { } trend)
            AddTrend(trend.AlongAxes(realization, (Lattice)nodes), (Lattice)nodes, field);
    }

    private void AddNoiseAndMap(int realization, NodeCodes? codes, int start, Span<float> block)
    {
        if (terms.Noise is { } noise)
            NuggetNoise.Add(noise.Keys[realization], noise.StandardDeviation, codes!, start, block);
        if (terms.Map is not null)
            ValueMapping.Apply(terms.Map, block);
    }
}
