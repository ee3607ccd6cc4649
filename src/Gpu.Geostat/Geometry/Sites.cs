using Gpu.Geostat.Basics;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Geometry;

/// <summary>Samples with those at one place averaged, in an order that does not depend on the order of the rows.</summary>
internal sealed class Sites
{
    private readonly PositionCode _positions;
    private readonly Lazy<Dictionary<(long, long, long), int>> _byPlace;

    public Sites(SampleSet samples, PositionCode positions, NoteList notes)
    {
        _positions = positions;
        var keys = new (long Y, long X, long Z, double Value)[samples.Count];
        int[] order = [.. Enumerable.Range(0, samples.Count)];
        for (int i = 0; i < keys.Length; i++)
            keys[i] = (Place(samples.Points.Cloud, i) is var (x, y, z) ? (y, x, z, samples.Data[i]) : default);
        Array.Sort(keys, order);

        List<int> firsts = [];
        OfSample = new int[samples.Count];
        for (int i = 0; i < keys.Length; i++)
        {
            if (i == 0 || keys[i] with { Value = 0 } != keys[i - 1] with { Value = 0 })
                firsts.Add(order[i]);
            OfSample[order[i]] = firsts.Count - 1;
        }
        Copies = new int[firsts.Count];
        foreach (int site in OfSample)
            Copies[site]++;

        double[] Average(double[] values)
        {
            var means = new double[Copies.Length];
            foreach (int i in order)
                means[OfSample[i]] += values[i] / Copies[OfSample[i]];
            return means;
        }
        var points = new PointSet(samples.Points.Cloud.Select([.. firsts]), samples.Points.Dimension);
        Merged = new(samples.Points.Covariates.Aggregate(points, (set, c) => set.WithCovariate(c.Key, Average(c.Value))), Average(samples.Data));
        _byPlace = new(() => Enumerable.Range(0, Count).ToDictionary(i => Place(Cloud, i)));
        if (Count < samples.Count)
        {
            string example = string.Join(", ", Enumerable.Range(0, points.Dimension).Select(axis => FormattableString.Invariant($"{Cloud[axis][Array.FindIndex(Copies, c => c > 1)]}")));
            notes.Add($"Warning: {Copies.Where(c => c > 1).Sum()} samples share {Copies.Count(c => c > 1)} duplicate location(s), such as ({example}); those at one location were averaged.");
        }
    }

    public SampleSet Merged { get; }

    public PointCloud Cloud => Merged.Points.Cloud;

    public int Count => Copies.Length;

    /// <summary>How many samples each site stands for.</summary>
    public int[] Copies { get; }

    /// <summary>The site of each of the original samples.</summary>
    public int[] OfSample { get; }

    public void RequireSameDimension(Locations targets)
    {
        if (targets.Dimension != Merged.Points.Dimension)
            throw InvalidInputException.Because($"The samples have {Merged.Points.Dimension} coordinate(s), but the targets have {targets.Dimension}. Choose the same coordinates for both.");
    }

    /// <summary>The nodes that lie on a site, and which.</summary>
    public Dictionary<int, int> Under(Nodes nodes)
    {
        Dictionary<int, int> found = [];
        if (nodes is not Lattice lattice)
        {
            var points = nodes.ToPoints();
            for (int i = 0; i < points.Count; i++)
            {
                if (_byPlace.Value.TryGetValue(Place(points, i), out int site))
                    found[i] = site;
            }
            return found;
        }

        for (int site = 0; site < Count; site++)
        {
            int node = 0;
            for (int axis = 2; axis >= 0 && node >= 0; axis--)
            {
                LatticeAxis line = lattice[axis];
                double index = Math.Round((Cloud[axis][site] - line[0]) / line.Step);
                node = index >= 0 && index < line.Count && _positions.Cell(line[(int)index]) == _positions.Cell(Cloud[axis][site]) ? node * line.Count + (int)index : -1;
            }
            if (node >= 0)
                found[node] = site;
        }
        return found;
    }

    private (long, long, long) Place(PointCloud points, int i) => (_positions.Cell(points.X[i]), _positions.Cell(points.Y[i]), _positions.Cell(points.Z[i]));
}
