using Gpu.Geostat.Covariance;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Inference;

/// <summary>
/// The gaps of a covariance as numbers of order 1 for an optimizer: each structure's range and shape, and then an
/// anisotropy that all structures share. The sills are left to the caller.
/// </summary>
internal sealed class ModelTemplate
{
    /// <summary>A fitted range lies between the typical length over the one and times the other.</summary>
    private const double Narrowest = 300;
    private const double Widest = 10;

    /// <summary>A range beyond this share of its upper bound has run into it.</summary>
    private const double NearLimit = 0.7;

    /// <summary>Data cannot tell shapes apart outside these bounds.</summary>
    private const double LeastShape = 0.1;
    private const double MostShape = 10;

    /// <summary>The optimizer's unit of the azimuth, so that 0, 1, 2 and 3 go around a half turn.</summary>
    private const double DegreesPerUnit = 45;

    /// <summary>The structure of a gap that all share.</summary>
    private const int Shared = -1;

    /// <summary>Searches start from short, middle and long ranges, in typical lengths.</summary>
    private static readonly double[] StartLengths = [0.1, 0.4, 1.2];

    private readonly StructureSpec[] _structures;
    private readonly List<Gap> _gaps = [];
    private readonly double _typicalLength;
    private readonly double? _verticalLength;

    /// <param name="spec">The structures.</param>
    /// <param name="dimension">That of the samples.</param>
    /// <param name="anisotropic">Whether to fit an anisotropy even if the structures give no part of one.</param>
    /// <param name="typicalLength">The longest lag that the data inform.</param>
    /// <param name="verticalLength">The same down holes, if the samples lie in such.</param>
    public ModelTemplate(
        CovarianceSpec spec,
        int dimension,
        bool anisotropic,
        double typicalLength,
        double? verticalLength = null
    )
    {
        _verticalLength = verticalLength;
        _structures = spec.Structures;
        _typicalLength = typicalLength;
        FreeSills = Arrays.IndicesWhere(_structures.Length, index => _structures[index].Sill is null);
        foreach ((int index, StructureSpec structure) in _structures.Index())
        {
            if (structure.LacksLength)
                _gaps.Add(new Gap(index, GapKind.Range, typicalLength / Narrowest, typicalLength * Widest));
            if (structure is { LacksShape: true, Family.Shape: { } shape })
            {
                double least = shape.LeastIn?.Invoke(dimension) ?? LeastShape;
                _gaps.Add(new Gap(index, GapKind.Shape, least, Math.Min(shape.Most, MostShape)));
            }
        }

        int gapsOfStructures = Count;
        if (dimension > 1 && (anisotropic || _structures.Any(structure => structure.GivesAnisotropy)))
            AddAnisotropyGaps(dimension, anisotropic);

        // Angles and ratios that only spell out isotropy change nothing.
        bool IsStretched(StructureSpec structure)
        {
            bool hasMinorAxis = (structure.MinorRatio ?? 1) != 1;
            bool hasVerticalAxis = (structure.VerticalRatio ?? 1) != 1;
            bool isTilted = (structure.Dip ?? 0) != 0 || (structure.Rake ?? 0) != 0;
            return hasMinorAxis || (hasVerticalAxis && (dimension == 3 || isTilted));
        }
        IsAnisotropic = dimension > 1 && (Count > gapsOfStructures || _structures.Any(IsStretched));

        foreach (CovarianceStructure structure in Structures(new double[Count]))
            structure.RequireValidIn(dimension);
    }

    private enum GapKind
    {
        Range,
        Shape,
        Azimuth,
        MinorRatio,
        VerticalRatio,
    }

    /// <summary>The number of gaps, sills aside.</summary>
    public int Count => _gaps.Count;

    public bool IsAnisotropic { get; }

    /// <summary>The structures whose sill is a gap.</summary>
    public int[] FreeSills { get; }

    /// <summary>Each structure's sill, with 0 in the gaps.</summary>
    public double[] GivenSills() => Array.ConvertAll(_structures, structure => structure.Sill ?? 0);

    /// <summary>Points to search from: three lengths, each at four azimuths if that is free.</summary>
    public IEnumerable<double[]> Starts()
    {
        int azimuths = _gaps.Exists(gap => gap.Kind == GapKind.Azimuth) ? 4 : 1;
        foreach (double share in StartLengths)
        {
            for (int turn = 0; turn < azimuths; turn++)
                yield return Arrays.From(Count, index => StartOf(index, _typicalLength * share, turn));
        }
    }

    /// <summary>Whether a structure that matters has a range that only its bound holds back.</summary>
    public bool RangeIsAtItsLimit(double[] point, double[] sills)
    {
        bool IsAtLimit(Gap gap, double x) =>
            gap.Kind == GapKind.Range && sills[gap.Structure] > 0 && gap.ValueAt(x) > NearLimit * gap.High;

        return _gaps.Zip(point, IsAtLimit).Contains(true);
    }

    /// <summary>The structures at a point of the search, with their given sills, and 1 for the others.</summary>
    public CovarianceStructure[] Structures(double[] point) => Fill(_gaps.Zip(point, (gap, x) => gap.ValueAt(x)));

    /// <summary>The model at the best point, with fitted numbers that are short enough to print.</summary>
    public CovarianceModel Finish(double[] point, double[] sills)
    {
        CovarianceStructure[] structures = Fill(_gaps.Zip(point, (gap, x) => Rounding.ToSixDigits(gap.ValueAt(x))));
        foreach (int index in FreeSills)
            structures[index] = structures[index].WithSill(Rounding.ToSixDigits(sills[index]));
        return new CovarianceModel(structures);
    }

    /// <summary>Whether it has an azimuth or a ratio of horizontal ranges to fit.</summary>
    public bool FitsEllipse => _gaps.Exists(gap => gap.Kind is GapKind.Azimuth or GapKind.MinorRatio);

    /// <summary>A shared gap fills only the structures that lack that number.</summary>
    private static StructureSpec Filled(StructureSpec spec, GapKind kind, double value) =>
        kind switch
        {
            GapKind.Range => spec with { Range = value },
            GapKind.Shape => spec with { Shape = value },
            GapKind.Azimuth => spec with { Azimuth = spec.Azimuth ?? value },
            GapKind.MinorRatio => spec with { MinorRatio = spec.MinorRatio ?? value },
            _ => spec with { VerticalRatio = spec.VerticalRatio ?? value },
        };

    private void AddAnisotropyGaps(int dimension, bool isAskedFor)
    {
        // Ranges may differ fiftyfold within a layer, and a thousandfold across layers.
        const double MostElongation = 50;
        const double LeastVerticalRatio = 1e-3;
        const double MostVerticalRatio = 10;

        bool Lacks(Func<StructureSpec, double?> part) =>
            _structures.Any(structure => !structure.IsNugget && part(structure) is null);
        bool isRound = _structures.All(structure =>
            structure.IsNugget || (structure.MinorRatio == 1 && (structure.Dip ?? 0) == 0)
        );
        bool givesHorizontal = _structures.Any(structure => (structure.Azimuth ?? structure.MinorRatio) is not null);
        bool isHorizontal = !isRound && (isAskedFor || givesHorizontal);
        bool lacksAzimuth = Lacks(structure => structure.Azimuth);
        if (isHorizontal && lacksAzimuth)
            _gaps.Add(new Gap(Shared, GapKind.Azimuth, Low: 0, High: 180));

        // A free azimuth can turn to the longer axis, but a given one may be the shorter.
        if (isHorizontal && Lacks(structure => structure.MinorRatio))
            _gaps.Add(new Gap(Shared, GapKind.MinorRatio, 1 / MostElongation, lacksAzimuth ? 1 : MostElongation));
        // Holes show a range of a small part of their length, however long the horizontal one is.
        double least = Math.Min(
            LeastVerticalRatio,
            (_verticalLength ?? double.PositiveInfinity) / Narrowest / _typicalLength
        );
        if (dimension == 3 && Lacks(structure => structure.VerticalRatio))
            _gaps.Add(new Gap(Shared, GapKind.VerticalRatio, least, MostVerticalRatio));
    }

    private double StartOf(int index, double longestRange, int turn)
    {
        // Nested structures start a factor of four apart, the last one longest.
        Gap gap = _gaps[index];
        int laterRanges = _gaps.Skip(index + 1).Count(later => later.Kind == GapKind.Range);
        return gap.Kind switch
        {
            GapKind.Range => gap.CoordinateOf(longestRange / Math.Pow(4, Math.Min(2, laterRanges))),
            GapKind.Shape => 0,
            GapKind.Azimuth => turn,
            GapKind.VerticalRatio when _verticalLength is { } length => gap.CoordinateOf(
                Math.Clamp(length / 2 / longestRange, gap.Low, gap.High)
            ),
            _ => gap.CoordinateOf(0.5),
        };
    }

    private CovarianceStructure[] Fill(IEnumerable<double> values)
    {
        StructureSpec[] specs = [.. _structures];
        foreach ((Gap gap, double value) in _gaps.Zip(values))
        {
            for (int index = 0; index < specs.Length; index++)
            {
                bool applies = gap.Structure == Shared ? !specs[index].IsNugget : gap.Structure == index;
                if (applies)
                    specs[index] = Filled(specs[index], gap.Kind, value);
            }
        }
        return Array.ConvertAll(specs, spec => spec.ToStructure());
    }

    /// <summary>
    /// A free number between two bounds. Its logarithm follows a sine of the optimizer's coordinate, which so needs no
    /// bounds.
    /// </summary>
    private sealed record Gap(int Structure, GapKind Kind, double Low, double High)
    {
        public double ValueAt(double x)
        {
            if (Kind == GapKind.Azimuth)
                return (DegreesPerUnit * x % High + High) % High;
            double share = 0.5 + 0.5 * Math.Sin(x / 2);
            return Math.Clamp(Low * Math.Pow(High / Low, share), Low, High);
        }

        /// <summary>The inverse of <see cref="ValueAt"/>.</summary>
        public double CoordinateOf(double value) => 2 * Math.Asin(2 * Math.Log(value / Low) / Math.Log(High / Low) - 1);
    }
}
