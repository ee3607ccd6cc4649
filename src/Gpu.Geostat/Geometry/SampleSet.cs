using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Geometry;

/// <summary>Measured values and where they were taken, with whatever else is known of each.</summary>
public sealed class SampleSet
{
    /// <summary>Copies one finite value per point.</summary>
    public SampleSet(PointSet points, IReadOnlyList<double> values)
    {
        Points = points;
        RequireOneEach(values.Count, "values");
        Data = Require.AllFinite(values as double[] ?? [.. values], "A sample's value");
    }

    /// <summary>The sample sites, with any covariates.</summary>
    public PointSet Points { get; private set; }

    /// <summary>The measurements. A censored sample has its limit here.</summary>
    public IReadOnlyList<double> Values => Data;

    /// <summary>The number of samples.</summary>
    public int Count => Data.Length;

    /// <summary>Which values are only limits; null if none is.</summary>
    public IReadOnlyList<Censoring>? Censoring => Limits;

    internal double[] Data { get; private set; }

    internal Censoring[]? Limits { get; private set; }

    /// <summary>The user's own weights, in any unit.</summary>
    internal double[]? Weights { get; private set; }

    /// <summary>The variance of each sample's error.</summary>
    internal double[]? Errors { get; private set; }

    /// <summary>Each sample's hole, as a number from 0. Some numbers may be unused.</summary>
    internal int[]? Holes { get; private set; }

    /// <summary>By number, what each hole was called. Other variables' samples number the same holes otherwise.</summary>
    private object[]? HoleNames { get; set; }

    /// <summary>Whether none is a limit, and none has an error of its own.</summary>
    internal bool AreExact => Limits is null && Errors is null;

    /// <summary>
    /// These samples, of which some are non-detects: their value is only known to lie beyond their number.
    /// </summary>
    public SampleSet WithCensoring(IReadOnlyList<Censoring> censoring)
    {
        RequireOneEach(censoring.Count, "kinds of censoring");
        Censoring[] limits = [.. censoring.Select(kind => Require.Defined(kind, "A sample's censoring"))];
        if (!limits.Contains(Geometry.Censoring.None))
        {
            throw InvalidInputException.Because(
                $"All {Count} values are non-detects, so they say nothing of a distribution's level or spread. "
                    + $"Give samples of which some were measured, or choose another column."
            );
        }
        return With(copy => copy.Limits = IfAnyCensored(limits));
    }

    /// <summary>These samples with weights, in any unit, which take the place of declustering in a marginal.</summary>
    public SampleSet WithWeights(IReadOnlyList<double> weights)
    {
        double[] copied = NonNegativeEach(weights, "weight");
        if (copied.Count(weight => weight > 0) < 2)
        {
            throw new InvalidInputException(
                "Fewer than two samples have a weight above 0. Give each the share of the area that it stands for."
            );
        }
        return With(copy => copy.Weights = copied);
    }

    /// <summary>
    /// These samples, each with the variance of its own error, in the unit of <c>KrigingOptions.MeasurementError</c>.
    /// </summary>
    public SampleSet WithErrorVariances(IReadOnlyList<double> variances)
    {
        double[] copied = NonNegativeEach(variances, "error variance");
        return With(copy => copy.Errors = copied.Any(variance => variance > 0) ? copied : null);
    }

    /// <summary>These samples, each with the name or number of its drillhole, well or survey line.</summary>
    public SampleSet WithHoles<T>(IReadOnlyList<T> holes)
        where T : notnull
    {
        RequireOneEach(holes.Count, "holes");
        Dictionary<T, int> numbers = [];
        List<object> names = [];
        foreach (T hole in holes)
        {
            bool isNew = numbers.TryAdd(hole, numbers.Count);
            if (isNew)
                names.Add(hole);
        }
        return With(copy =>
        {
            copy.Holes = [.. holes.Select(hole => numbers[hole])];
            copy.HoleNames = [.. names];
        });
    }

    /// <summary>What a sample's hole was called; null if the holes are not known.</summary>
    internal object? HoleNameOf(int sample) => Holes is null ? null : HoleNames![Holes[sample]];

    internal Censoring LimitOf(int sample) => Limits?[sample] ?? Geometry.Censoring.None;

    internal bool IsMeasured(int sample) => LimitOf(sample) == Geometry.Censoring.None;

    /// <summary>The same samples at other coordinates, or with more covariates.</summary>
    internal SampleSet At(PointSet points) => With(copy => copy.Points = points);

    /// <summary>The same samples with other numbers, such as scores, none of which is a limit.</summary>
    internal SampleSet WithValues(double[] values) =>
        With(copy =>
        {
            copy.Data = Require.AllFinite(values, "A sample's value");
            copy.Limits = null;
        });

    internal SampleSet WithLimits(Censoring[]? limits) => With(copy => copy.Limits = IfAnyCensored(limits));

    internal SampleSet WithoutWeights() => With(copy => copy.Weights = null);

    internal SampleSet WithErrors(double[]? variances) => With(copy => copy.Errors = variances);

    /// <summary>For work that takes numbers as they stand, which would read a limit as a measurement.</summary>
    internal void RefuseCensored(string purpose)
    {
        if (Limits is null)
            return;
        int censored = Limits.Count(limit => limit != Geometry.Censoring.None);
        throw new InvalidInputException(
            Invariant(
                $"{censored} of {Count} samples are non-detects, and {purpose} needs a marginal to tell what lies beyond a limit."
            ),
            new Remedy(RemedyKind.GiveMarginal, "Give one, such as lognormal.")
        );
    }

    internal SampleSet Select(int[] indices) =>
        new(Points.Select(indices), Data.Pick(indices))
        {
            Limits = IfAnyCensored(Limits?.Pick(indices)),
            Weights = Weights?.Pick(indices),
            Errors = Errors?.Pick(indices),
            Holes = Holes?.Pick(indices),
            HoleNames = HoleNames,
        };

    /// <summary>These samples and some more, with the covariates that both have. They share no hole.</summary>
    internal SampleSet Concat(SampleSet more)
    {
        if (more.Points.Dimension != Points.Dimension)
        {
            throw InvalidInputException.Because(
                $"The earlier samples have {Points.Dimension} coordinate(s), but these have {more.Points.Dimension}. "
                    + $"Choose the same coordinates for both."
            );
        }
        Points.RequireSameUnit(more.Points, "the further samples");

        var points = new PointSet(
            Arrays.From<double[]>(Points.Dimension, axis => [.. Points.Axis(axis), .. more.Points.Axis(axis)])
        );
        foreach (string name in Points.Covariates.Keys.Where(more.Points.Covariates.ContainsKey))
            points = points.WithCovariate(name, [.. Points.Covariate(name), .. more.Points.Covariate(name)]);

        T[]? Joined<T>(T[]? own, T[]? theirs) =>
            (own ?? theirs) is null ? null : [.. own ?? new T[Count], .. theirs ?? new T[more.Count]];

        var both = new SampleSet(points.On(Points.Surface), [.. Data, .. more.Data])
        {
            Limits = Joined(Limits, more.Limits),
            Errors = Joined(Errors, more.Errors),
        };
        if ((Holes ?? more.Holes) is null)
            return both;

        // A sample with no hole is one of its own.
        IEnumerable<(int Set, int Hole)> HolesOf(SampleSet samples, int set) =>
            (samples.Holes ?? Enumerable.Range(0, samples.Count)).Select(hole => (set, hole));
        return both.WithHoles([.. HolesOf(this, set: 0), .. HolesOf(more, set: 1)]);
    }

    private static Censoring[]? IfAnyCensored(Censoring[]? limits) =>
        limits is not null && Array.Exists(limits, limit => limit != Geometry.Censoring.None) ? limits : null;

    private SampleSet With(Action<SampleSet> change)
    {
        var copy = (SampleSet)MemberwiseClone();
        change(copy);
        return copy;
    }

    private void RequireOneEach(int count, string plural)
    {
        if (count != Points.Count)
        {
            throw InvalidInputException.Because(
                $"There are {count} {plural} for {Points.Count} points; give one each."
            );
        }
    }

    private double[] NonNegativeEach(IReadOnlyList<double> numbers, string name)
    {
        RequireOneEach(numbers.Count, $"{name}s");
        double[] copied = Require.AllFinite([.. numbers], $"A sample's {name}");
        int[] negative = Arrays.IndicesWhere(Count, sample => copied[sample] < 0);
        if (negative is [var first, ..])
        {
            throw InvalidInputException.Because(
                $"{negative.Length} sample(s) have a negative {name}, such as {copied[first]} at {Points.PlaceText(first)}. "
                    + $"Give numbers from 0 up, or declare a code such as -999 as missing."
            );
        }
        return copied;
    }
}
