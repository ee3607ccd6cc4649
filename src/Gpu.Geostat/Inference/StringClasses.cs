using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Inference;

/// <summary>
/// The lag classes of samples in strings. Those along the strings start at one step and grow wider. Those across
/// upright holes pair each sample with the one at its own level in another hole. Each class keeps some of its pairs'
/// lags, so that holes may lean and bend.
/// </summary>
internal sealed class StringClasses
{
    /// <summary>
    /// The first classes along a string are one step wide, and from here on each is this much wider than the last.
    /// </summary>
    private const int SingleSteps = 8;
    private const double Growth = 1.25;

    /// <summary>A sample's partners along its string are the next so many, and then ever farther apart.</summary>
    private const int NextPartners = 16;
    private const double PartnerGrowth = 1.1;

    private const int Sectors = 4;

    /// <summary>Two holes give at most so many pairs, since more say little that is new.</summary>
    private const int MostPairsOfTwoHoles = 64;

    /// <summary>
    /// Holes within this many spacings are all paired, and of farther ones about as many in each octave.
    /// </summary>
    private const double AlwaysPairedSpacings = 8;

    private readonly LatentValues _values;
    private readonly SampleStrings _strings;
    private readonly PointCloud _points;
    private readonly Estimator _estimator;

    public StringClasses(LatentValues values, SampleStrings strings, Estimator estimator)
    {
        _values = values;
        _strings = strings;
        _points = values.Samples.Points.Cloud;
        _estimator = estimator;
    }

    public FitClass[] Along(double cutoff)
    {
        static int After(int ahead) => ahead < NextPartners ? ahead + 1 : (int)(ahead * PartnerGrowth);

        SortedDictionary<int, Sums> classes = [];
        foreach (int[] members in _strings.Members)
        {
            for (int ahead = 1; ahead < members.Length; ahead = After(ahead))
            {
                for (int tail = 0; tail + ahead < members.Length; tail++)
                {
                    double distance = _points.Between(members[tail + ahead], members[tail]).Length;
                    if (distance > 0 && distance <= cutoff * (1 + Sector.Slack))
                        Add(classes, ClassAlong(distance / _strings.Step), members[tail], members[tail + ahead]);
                }
            }
        }

        int[] longest = _strings.Members.MaxBy(members => members.Length)!;
        Direction direction = DirectionOf(_points.Between(longest[^1], longest[0]));
        return
        [
            .. classes.Values.Select(sums =>
                ClassOf(sums, direction) with
                {
                    IsAlongStrings = true,
                    LeastDistance = _strings.Step,
                }
            ),
        ];
    }

    /// <summary>The classes between upright holes, in four sectors.</summary>
    /// <param name="width">That of a class.</param>
    /// <param name="cutoff">The longest lag.</param>
    /// <param name="up">The unit vector across the layers, along which levels are measured.</param>
    public FitClass[] Across(double width, double cutoff, Displacement up)
    {
        double[] levelOf = Arrays.From(_points.Count, sample => _points.Between(sample, 0).Dot(up));
        int[][] holes = [.. _strings.Members.Select(members => members.OrderBy(sample => levelOf[sample]).ToArray())];
        double[][] levels = Array.ConvertAll(holes, levelOf.Pick);
        int perSector = (int)Math.Ceiling(cutoff / width) + 1;
        SortedDictionary<int, Sums> classes = [];

        void Pair(int first, int second)
        {
            int stride = Multiples.Groups(holes[first].Length, MostPairsOfTwoHoles);
            for (int place = 0; place < holes[first].Length; place += stride)
            {
                int tail = holes[first][place];
                int head = holes[second][NearestIndex(levels[second], levelOf[tail])];
                Displacement lag = _points.Between(head, tail);
                if (Math.Abs(levelOf[head] - levelOf[tail]) > _strings.Step || lag.Length == 0 || lag.Length > cutoff)
                    continue;
                int sector = (int)Math.Round(Sectors * double.Atan2Pi(lag.X, lag.Y) + Sectors) % Sectors;
                Add(classes, sector * perSector + (int)(lag.Length / width), tail, head);
            }
        }

        foreach ((int first, int second) in HolesToPair(holes, cutoff + _strings.Length))
            Pair(first, second);
        return
        [
            .. classes.Select(each =>
                ClassOf(each.Value, new Direction(Azimuth: 180.0 / Sectors * (each.Key / perSector))) with
                {
                    LeastDistance = _strings.Spacing,
                }
            ),
        ];
    }

    private static int ClassAlong(double steps)
    {
        const double LastSingle = SingleSteps + 0.5;
        return steps < LastSingle
            ? (int)Math.Round(steps)
            : SingleSteps + 1 + (int)Math.Log(steps / LastSingle, Growth);
    }

    private static int NearestIndex(double[] sorted, double level)
    {
        int above = Math.Min(Sorted.CountUpTo(sorted, level), sorted.Length - 1);
        return above > 0 && level - sorted[above - 1] <= sorted[above] - level ? above - 1 : above;
    }

    /// <summary>In whole degrees, and upward or eastward.</summary>
    private static Direction DirectionOf(Displacement lag)
    {
        if (lag.Z < 0 || (lag.Z == 0 && lag.X < 0))
            lag = lag.Times(-1);
        double dip = Math.Round(180 * double.Atan2Pi(lag.Z, double.Hypot(lag.X, lag.Y)));
        double azimuth = dip == 90 ? 0 : Math.Round(180 * double.Atan2Pi(lag.X, lag.Y) + 360) % 360;
        return new Direction(azimuth, dip, Tolerance: 0);
    }

    private IEnumerable<(int First, int Second)> HolesToPair(int[][] holes, double reach)
    {
        int[] middles = Array.ConvertAll(holes, members => members[members.Length / 2]);
        double always = AlwaysPairedSpacings * _strings.Spacing + _strings.Length;
        for (int first = 0; first < holes.Length; first++)
        {
            // A farther hole adds (always / distance)² to a credit, and is taken whenever that passes 1.
            double credit = 0;
            for (int second = first + 1; second < holes.Length; second++)
            {
                double distance = _points.Between(middles[first], middles[second]).Length;
                if (distance > reach)
                    continue;
                credit += Math.Min(1, always * always / (distance * distance));
                if (credit < 1)
                    continue;
                credit--;
                yield return (first, second);
            }
        }
    }

    private void Add(SortedDictionary<int, Sums> classes, int index, int tail, int head)
    {
        if (!classes.TryGetValue(index, out Sums? sums))
        {
            sums = new Sums();
            classes[index] = sums;
        }

        double squares = 0;
        double roots = 0;
        foreach (double[] draw in _values.Draws)
        {
            double difference = Math.Abs(draw[head] - draw[tail]);
            squares += difference * difference;
            roots += Math.Sqrt(difference);
        }

        Displacement lag = _points.Between(head, tail);
        sums.Keep(lag);
        sums.Pairs += new PairSums(Count: 1, lag.Length, squares / _values.Draws.Length, roots / _values.Draws.Length);
        sums.Errors += _values.Samples.Errors is { } own ? (own[head] + own[tail]) / 2 : _values.MeanError;
    }

    private FitClass ClassOf(Sums sums, Direction direction)
    {
        double gamma =
            _estimator == Estimator.Cressie ? Semivariance.Cressie(sums.Pairs) : Semivariance.Classical(sums.Pairs);
        return new FitClass(Semivariance.Of(sums.Pairs, gamma), direction, sums.Errors / sums.Pairs.Count)
        {
            Lags = [.. sums.Lags],
        };
    }

    private sealed class Sums
    {
        private const int MostLags = 16;

        private long _stride = 1;

        public PairSums Pairs { get; set; }

        public double Errors { get; set; }

        /// <summary>The lag of every so-many-th pair. When they are too many, every other one goes.</summary>
        public List<Displacement> Lags { get; private set; } = [];

        public void Keep(Displacement lag)
        {
            if ((long)Pairs.Count % _stride != 0)
                return;
            Lags.Add(lag);
            if (Lags.Count <= MostLags)
                return;
            Lags = [.. Lags.Where((_, index) => index % 2 == 0)];
            _stride *= 2;
        }
    }
}
