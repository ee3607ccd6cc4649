using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Geometry;

/// <summary>
/// Samples with those at one place averaged, in an order that does not depend on the order of the rows.
/// </summary>
internal sealed class Sites
{
    /// <summary>A survey spans at least this many cells, or else its unit is so large that they must shrink.</summary>
    private const double FewestCellsAcross = 1e4;
    private const double CellsAcrossSmallSurvey = 1e7;

    /// <summary>
    /// Field duplicates are a tenth of a survey or so. Where more is merged, a coordinate may be lacking.
    /// </summary>
    private const double LargeShareMerged = 0.2;

    private readonly Lazy<Dictionary<Place, int>> _siteAt;

    public Sites(SampleSet samples, PositionCode positions, NoteList notes)
    {
        double diameter = samples.Points.Diameter;
        if (diameter > 0 && samples.Count > 2 && diameter < FewestCellsAcross * positions.Resolution)
            positions = new PositionCode(diameter / CellsAcrossSmallSurvey);
        Positions = positions;
        PointCloud cloud = samples.Points.Cloud;
        int[] order = CanonicalOrder(samples);

        // In that order the samples of one place follow each other, and the first of them stands for the site.
        List<int> firstSamples = [];
        Place? previous = null;
        OfSample = new int[samples.Count];
        foreach (int sample in order)
        {
            Place place = positions.PlaceOf(cloud, sample);
            if (place != previous)
                firstSamples.Add(sample);
            OfSample[sample] = firstSamples.Count - 1;
            previous = place;
        }

        Copies = new int[firstSamples.Count];
        foreach (int site in OfSample)
            Copies[site]++;

        SampleSet firsts = samples.Select([.. firstSamples]);
        PointSet points = firsts.Points;
        foreach ((string name, double[] values) in samples.Points.Covariates)
            points = points.WithCovariate(name, MeansBySite(values, order));
        Merged = firsts.At(points).WithValues(MeansBySite(samples.Data, order));
        if (!samples.AreExact)
            Merged = UnequalSamples.Merge(samples, order, OfSample, Merged);

        _siteAt = new(() => Enumerable.Range(0, Count).ToDictionary(site => positions.PlaceOf(Cloud, site)));
        if (Count < samples.Count)
            WarnOfDuplicates(notes);
    }

    /// <summary>What counts as one place.</summary>
    public PositionCode Positions { get; }

    /// <summary>One sample per site.</summary>
    public SampleSet Merged { get; }

    public PointSet Points => Merged.Points;

    public PointCloud Cloud => Points.Cloud;

    public int Count => Copies.Length;

    /// <summary>How many samples each site stands for.</summary>
    public int[] Copies { get; }

    /// <summary>The site of each of the original samples.</summary>
    public int[] OfSample { get; }

    public static InvalidInputException OtherDimension(Locations samples, Locations targets) =>
        InvalidInputException.Because(
            $"The samples have {samples.Dimension} coordinate(s), but the targets have {targets.Dimension}. "
                + $"Choose the same coordinates for both."
        );

    /// <summary>The error variance of a site's value: its own, or that of the mean of samples that share one.</summary>
    public double ErrorAt(int site, double ofEverySample) => Merged.Errors?[site] ?? ofEverySample / Copies[site];

    /// <summary>Whether a site's number is its value, if the samples share no error.</summary>
    public bool IsExactAt(int site) => Merged.IsMeasured(site) && ErrorAt(site, ofEverySample: 0) == 0;

    /// <summary>The value of each site that is exact, by the node that lies on it.</summary>
    public Dictionary<int, double> ExactValuesAt(Nodes nodes) =>
        Under(nodes)
            .Where(under => IsExactAt(under.Value))
            .ToDictionary(under => under.Key, under => Merged.Data[under.Value]);

    public void RequireSameDimension(Locations targets)
    {
        if (targets.Dimension != Points.Dimension)
            throw OtherDimension(Points, targets);
    }

    /// <summary>For each node that lies on a site, that site.</summary>
    public Dictionary<int, int> Under(Nodes nodes)
    {
        Dictionary<int, int> siteOfNode = [];
        if (nodes is Lattice lattice)
        {
            // A lattice has far more nodes than there are sites, so each site looks for its node.
            for (int site = 0; site < Count; site++)
            {
                if (NodeAt(site, lattice) is { } node)
                    siteOfNode[node] = site;
            }
            return siteOfNode;
        }

        PointCloud points = nodes.ToPoints();
        for (int node = 0; node < points.Count; node++)
        {
            if (_siteAt.Value.TryGetValue(Positions.PlaceOf(points, node), out int site))
                siteOfNode[node] = site;
        }
        return siteOfNode;
    }

    /// <summary>
    /// The samples by y, x and z, and then by value, so that even the rounding of a mean ignores the rows' order.
    /// </summary>
    private int[] CanonicalOrder(SampleSet samples)
    {
        var keys = new (long Y, long X, long Z, double Value)[samples.Count];
        for (int sample = 0; sample < keys.Length; sample++)
        {
            Place place = Positions.PlaceOf(samples.Points.Cloud, sample);
            keys[sample] = (place.Y, place.X, place.Z, samples.Data[sample]);
        }
        int[] order = [.. Enumerable.Range(0, samples.Count)];
        Array.Sort(keys, order);
        return order;
    }

    private double[] MeansBySite(double[] values, int[] order)
    {
        var means = new double[Count];
        foreach (int sample in order)
        {
            int site = OfSample[sample];
            means[site] += values[sample] / Copies[site];
        }
        return means;
    }

    private void WarnOfDuplicates(NoteList notes)
    {
        int[] shared = Arrays.IndicesWhere(Count, site => Copies[site] > 1);
        int samples = Copies.Pick(shared).Sum();
        string example = Points.PlaceText(shared[0]);
        string statement = Invariant(
            $"{samples} samples share {shared.Length} duplicate location(s), such as {example}; those at one "
                + $"location were averaged."
        );
        if (OfSample.Length - Count < LargeShareMerged * OfSample.Length)
        {
            notes.Warn(NoteKind.DuplicateLocations, $"{statement}");
            return;
        }

        var remedy = new Remedy(
            RemedyKind.NameThirdCoordinate,
            "If a depth or a height tells them apart, make it the third coordinate."
        );
        notes.Warn(
            NoteKind.DuplicateLocations,
            $"{statement} That leaves only {Count} of {OfSample.Length} samples.",
            Points.AsGiven.Dimension < 3 ? remedy : null
        );
    }

    private int? NodeAt(int site, Lattice lattice)
    {
        int node = 0;
        for (int axis = 2; axis >= 0; axis--)
        {
            LatticeAxis line = lattice[axis];
            double coordinate = Cloud[axis][site];
            double nearest = Math.Round((coordinate - line[0]) / line.Step);
            if (nearest < 0 || nearest >= line.Count)
                return null;
            if (Positions.Cell(line[(int)nearest]) != Positions.Cell(coordinate))
                return null;
            node = node * line.Count + (int)nearest;
        }
        return node;
    }
}
