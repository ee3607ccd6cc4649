using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>A batch of realizations on the CPU, computed straight into the caller's memory when it is asked for.</summary>
internal sealed unsafe class CpuField(Processor processor, FieldTerms terms, Nodes nodes) : IPendingField
{
    private delegate void GridSum(Processor processor, WaveSet waves, float* field, float? constant);

    public void Finish(Span<float> destination)
    {
        destination = destination[..(terms.Count * nodes.Count)];
        if (destination.IsEmpty)
            return;
        fixed (float* fields = destination)
            Compute(fields);
    }

    public void Dispose()
    {
    }

    private void Compute(float* fields)
    {
        GridSum? transform = !terms.UsesTransform(nodes) ? null
            : processor.Wide ? new GridWaveSum<WideLanes<float>>((Lattice)nodes).Run : new GridWaveSum<PortableLanes<float>>((Lattice)nodes).Run;
        bool wavesComeFirst = transform is not null && terms.Offsets is null && terms.Residual is null;
        if (!wavesComeFirst)
            processor.For(terms.Count, r => Initialize(r, new Span<float>(fields + (long)r * nodes.Count, nodes.Count)));
        if (terms.Residual is not null)
            DualKrigingSum.Add(processor, terms.Residual, nodes, fields);

        var codes = terms.Noise?.Positions.Of(nodes) ?? ([], []);
        void Realize(Processor team, int r)
        {
            float* field = fields + (long)r * nodes.Count;
            if (transform is not null)
                transform(team, terms.Waves![r], field, wavesComeFirst ? (float)terms.Means[r] : null);
            else if (terms.Waves is not null)
                DirectWaveSum.Add(team, terms.Waves[r], nodes, field);
            if (terms.Noise is null && terms.Map is null)
                return;
            team.ForBlocks(nodes.Count, 16384, (start, count) =>
            {
                var block = new Span<float>(field + start, count);
                if (terms.Noise is { } noise)
                    NuggetNoise.Add(noise.Keys[r], noise.StandardDeviation, codes.Columns, codes.Rows, start, block);
                if (terms.Map is not null)
                    ValueMapping.Apply(terms.Map, block);
            });
        }

        // Whole realizations per thread need no waiting; the threads share those that are left over.
        int whole = terms.Count - terms.Count % processor.Threads;
        processor.For(whole, r => Realize(processor.Serial, r));
        for (int r = whole; r < terms.Count; r++)
            Realize(processor, r);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Initialize(int realization, Span<float> field)
    {
        float mean = (float)terms.Means[realization];
        if (terms.Offsets is null)
        {
            field.Fill(mean);
            return;
        }
        var offsets = terms.Offsets.AsSpan(realization * field.Length, field.Length);
        for (int i = 0; i < field.Length; i++)
            field[i] = offsets[i] + mean;
    }
}
