using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Cli.Reporting;

/// <summary>A column of values.</summary>
/// <param name="Name">As the file spells it.</param>
/// <param name="Typed">How the user referred to it; null for a grid's only one.</param>
/// <param name="Samples">Its samples. Those of classes hold their codes.</param>
internal sealed record Variable(string Name, string? Typed, SampleSet Samples);

/// <summary>The samples that a report is about, and the sizes that its defaults follow from.</summary>
internal sealed class Survey
{
    /// <summary>Over more metres than this, north turns too much for a direction to be one.</summary>
    private const double WidestWithDirections = 2.5e6;

    private const int MostClassSamples = 2000;

    public Survey(ValueKind kind, Loaded data, Variable[] variables)
    {
        bool IsConstant(int axis) => data.Points.Axis(axis).Min() == data.Points.Axis(axis).Max();
        if (Enumerable.Range(0, data.Points.Dimension).All(IsConstant))
        {
            throw new InvalidInputException(
                "All samples lie at one place, so there is nothing to map. Check the coordinate columns."
            );
        }

        Kind = kind;
        Data = data;
        Variables = variables;

        double[] sides =
        [
            .. Enumerable.Range(0, Dimension).Select(axis => Points.Axis(axis).Max() - Points.Axis(axis).Min()),
        ];
        if (IsInDegrees)
        {
            (double west, double south, double east, double north) = DegreeCells.BoundsOf(Points);
            sides[0] = east - west;
            LengthOfLongitude = double.CosPi((south + north) / 2 / 180);
        }
        Sides = sides;

        double[] lengths = [.. sides];
        if (IsInDegrees)
        {
            lengths[0] *= DegreeCells.MetresPerDegree * LengthOfLongitude;
            lengths[1] *= DegreeCells.MetresPerDegree;
        }
        Diagonal = Math.Sqrt(lengths.Sum(length => length * length));
        Spacing = StepThatGives(Count, lengths);
    }

    public ValueKind Kind { get; }

    public Loaded Data { get; }

    public Variable[] Variables { get; }

    /// <summary>The names of the classes; none for numbers.</summary>
    public IReadOnlyList<string> Classes => (Data as Loaded<ClassSamples>)?.Samples.Classes ?? [];

    public PointSet Points => Data.Points;

    public int Dimension => Points.Dimension;

    /// <summary>The number of samples of the variable that has the most.</summary>
    public int Count => Variables.Max(variable => variable.Samples.Count);

    public bool IsInDegrees => Points.Surface != Surface.Plane;

    /// <summary>For degrees, the length of one of longitude over that of one of latitude.</summary>
    public double LengthOfLongitude { get; } = 1;

    /// <summary>Those of the bounding box, in the coordinates' own units.</summary>
    public IReadOnlyList<double> Sides { get; }

    /// <summary>That of the bounding box, in the unit of distances.</summary>
    public double Diagonal { get; }

    /// <summary>The distance between neighbors, if the samples filled that box evenly.</summary>
    public double Spacing { get; }

    /// <summary>
    /// The probabilities of classes take many draws at every sample, which beyond this number is slow.
    /// </summary>
    public bool HasManyClassSamples => Kind == ValueKind.Classes && Count > MostClassSamples;

    public bool HasDirections =>
        Dimension > 1 && Points.Surface != Surface.Sphere && (!IsInDegrees || Diagonal < WidestWithDirections);

    /// <summary>
    /// Twice a model's range shows its sill. Beyond a third of the diagonal, only the rims are paired.
    /// </summary>
    public double CutoffFor(ChosenModel? model)
    {
        const int FewestSpacings = 8;
        double range = model is null ? double.PositiveInfinity : model.Longest?.Range ?? 0;
        return Math.Min(Diagonal / 3, Math.Max(2 * range, FewestSpacings * Spacing));
    }

    /// <summary>
    /// The step of a lattice of so many nodes in a box. A side that is shorter than a step has one node.
    /// </summary>
    public static double StepThatGives(double nodes, IEnumerable<double> sides)
    {
        double[] longestFirst = [.. sides.OrderDescending()];
        double StepOver(int axes) => Math.Pow(longestFirst[..axes].Aggregate((a, b) => a * b) / nodes, 1.0 / axes);
        double step = Enumerable.Range(1, longestFirst.Length).Max(StepOver);
        return step > 0 ? step : 1;
    }

    /// <summary>The nearest of 1, 2, 2.5 and 5 times a power of ten.</summary>
    public static double Round(double size)
    {
        double[] steps = [1, 2, 2.5, 5, 10];
        double power = Math.Pow(10, Math.Floor(Math.Log10(size)));
        return power * steps.MinBy(step => Math.Abs(Math.Log(step * power / size)));
    }
}
