using Gpu.Geostat.Circular;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Resampling;

namespace Gpu.Geostat.Fractures;

/// <summary>
/// The fractures behind a map, as they are before its edge favors the long ones and cuts them: their margins, and a
/// table of equally weighted rows that has their dependence. The columns are azimuth, length and the attributes.
/// </summary>
internal sealed class MapEstimate
{
    public const int Azimuth = 0;
    public const int Length = 1;

    /// <summary>The table has this many rows for each trace, so that it follows the weights, up to a limit.</summary>
    private const int RowsPerTrace = 8;
    private const int MostRepeatedRows = 1 << 15;

    /// <summary>So many traces choose the tail's law, in a tenth of a second.</summary>
    private const int MostTracesForTail = 4000;

    /// <summary>With more of all length beyond the longest whole trace, the tail's law decides the result.</summary>
    private const double MostLengthInTail = 1.0 / 3;

    /// <summary>These place that share to half a percent.</summary>
    private const int StepsPerSd = 100;

    /// <summary>Of fractures this many diagonals long, one in a hundred that cross the window ends in it.</summary>
    private const int DiagonalsIfUnknown = 100;

    private readonly FractureNetwork _map;
    private readonly NoteList _notes;

    /// <summary>Null if the traces are taken as whole.</summary>
    private readonly TrueLengths? _lengths;

    /// <summary>The law of all lengths if there is one, and that of the tail.</summary>
    private readonly Marginal? _law;
    private readonly Marginal? _tailLaw;

    /// <summary><paramref name="lengthLaw"/> is marginal text, whose gaps are fitted.</summary>
    public MapEstimate(FractureNetwork map, string? lengthLaw, NoteList notes)
    {
        _map = map;
        _notes = notes;
        MarginalSpec? asked = lengthLaw is null ? null : MarginalSpec.Parse(lengthLaw);
        IsCutThroughout = Sample.Intensity == 0 && asked is not { GivesAll: true };
        _law = asked is null || IsCutThroughout ? null : new LengthLaws(Sample).Complete(asked);
        TableColumn[] mapped =
        [
            new("azimuth", map.Azimuths, Periodicity.Axial),
            new("length", map.Lengths),
            .. map.AttributeNames.Zip(map.Attributes, (name, values) => new TableColumn(name, values)),
        ];
        Mapped = mapped;
        Rows = mapped;
        if (!Sample.IsCorrected || IsCutThroughout)
            return;

        _tailLaw = _law ?? new LengthLaws(Sample, MostTracesForTail).Compare()[0].Law;
        if (Sample.Whole.Length < LengthLaws.FewestWhole)
            _law = _tailLaw;
        _lengths = new TrueLengths(map, Sample, _tailLaw);

        int count = Math.Clamp(MostRepeatedRows, map.Count, RowsPerTrace * map.Count);
        List<(int Trace, double Length)> rows = _lengths.Resample(count);
        int[] traces = [.. rows.Select(row => row.Trace)];
        Rows = Array.ConvertAll(mapped, column => column with { Values = column.Values.Pick(traces) });
        Rows[Length] = Rows[Length] with { Values = rows.ConvertAll(row => row.Length) };
        DistinctRows = OneOfEach(traces);
    }

    public TraceSample Sample => _map.Sample;

    /// <summary>
    /// Whether no trace has an end inside the window, and no law is given. The lengths are then unknown.
    /// </summary>
    public bool IsCutThroughout { get; }

    /// <summary>The traces as they are on the map.</summary>
    public TableColumn[] Mapped { get; }

    public TableColumn[] Rows { get; }

    /// <summary>
    /// One of the <see cref="Rows"/> for each trace that has any; null if they are the traces themselves.
    /// </summary>
    public int[]? DistinctRows { get; }

    /// <summary>How many fractures each trace stands for, in any unit.</summary>
    public double[] Weights => field ??= _lengths?.Weights ?? Arrays.Filled(Sample.Count, 1.0);

    /// <summary>The quantile function of the true lengths, with a note of where it comes from.</summary>
    public Func<double, double> LengthQuantiles()
    {
        if (IsCutThroughout)
        {
            double length = DiagonalsIfUnknown * _map.Window.Bounds.Diagonal;
            _notes.Warn(
                NoteKind.CutTraces,
                $"no trace ends inside the window, so the map says nothing of the lengths, and all are taken as "
                    + $"{length:G3}. Map a larger area, or give the law of lengths with all its parameters."
            );
            return _ => length;
        }
        if (_law is not null)
        {
            _notes.Inform(NoteKind.ModelChoice, $"Marginal of 'length': {_law}");
            return GrainSizes.Of(_law, "length", _notes, Sample.Minimum);
        }
        if (_lengths is null)
            return new WeightedQuantile(Sample.Lengths, Weights).At;

        LengthMargin margin = _lengths.Margin();
        TellOfTail(margin);
        return margin.At;
    }

    /// <summary>The quantile function of the azimuths, or of a von Mises mixture that is fitted to them.</summary>
    public Func<double, double> AzimuthQuantiles(string? mixture)
    {
        if (mixture is null)
            return SmoothedAzimuths.Of(_map.Azimuths, Weights);
        var fitted = VonMises.Fit(mixture, Rows[Azimuth].Values, Periodicity.Axial);
        _notes.Inform(NoteKind.ModelChoice, $"Marginal of 'azimuth': {fitted}");
        return fitted.Tabulate();
    }

    /// <summary>The quantile function of an attribute's column, or of a marginal that is fitted to it.</summary>
    public Func<double, double> AttributeQuantiles(int column, string? marginal)
    {
        (string name, IReadOnlyList<double> values, _) = Mapped[column];
        if (marginal is null)
            return new WeightedQuantile(values, Weights).At;

        var observed = new Observations([.. values], weights: Weights);
        Marginal fitted = MarginalFitting.Fit(MarginalSpec.Parse(marginal).WithZerosInBulk(observed), observed, _notes);
        _notes.Inform(NoteKind.ModelChoice, $"Marginal of '{name}': {fitted}");
        return rank => fitted.Quantile(Math.Clamp(rank, GrainSizes.Tail, 1 - GrainSizes.Tail));
    }

    /// <summary>The middle one of each trace's rows, which have ascending lengths.</summary>
    private static int[] OneOfEach(int[] traces) =>
        [
            .. Enumerable
                .Range(0, traces.Length)
                .GroupBy(row => traces[row])
                .Select(rows => rows.ElementAt(rows.Count() / 2)),
        ];

    private void TellOfTail(LengthMargin margin)
    {
        // A tail that holds less would be printed as 0 %.
        const double LeastToTell = 5e-4;
        if (margin.TailShare < LeastToTell)
            return;

        double longestWhole = Sample.WholeLengths.Max();
        double LengthIfUnseen(double rank)
        {
            double length = margin.At(rank);
            return length > longestWhole ? length : 0;
        }

        double share = GrainSizes.Mean(LengthIfUnseen, StepsPerSd) / GrainSizes.Mean(margin.At, StepsPerSd);
        _notes.Inform(
            NoteKind.Extrapolation,
            $"The longest {margin.TailShare:P1} of the fractures, from {margin.Tail.Start:G4} on, follow {_tailLaw}, "
                + $"the best law by AIC. Those beyond {longestWhole:G4}, the longest whole trace, have {share:P0} of "
                + $"all length."
        );

        // The map's own warning covers that of most traces being cut.
        if (share > MostLengthInTail && 2 * Sample.Whole.Length >= Sample.Count)
        {
            _notes.Warn(
                NoteKind.CutTraces,
                $"{share:P0} of the fractures' length is in those that are longer than any whole trace, where the "
                    + $"law is extrapolated. Results for a larger window are uncertain; map a larger area."
            );
        }
    }
}
