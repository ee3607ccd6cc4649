using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fractures;

/// <summary>
/// Repairs a map in which traces run along each other, as when one was digitized twice. That would double its length
/// and its flow. A shared stretch stays with the longer trace, or with the earlier of two equal ones.
/// </summary>
internal static class Overlaps
{
    /// <summary>
    /// Traces overlap where they stay within the snapping distance for this many such distances. A crossing does that
    /// only at an angle below 1°, and then leaves both sides.
    /// </summary>
    private const int LeastStretch = 100;

    /// <summary>For each trace, the stretches that are left of it. Most have one, which is the whole.</summary>
    public static Segment[][][] Remove(Segment[][] traces, NoteList notes)
    {
        double[] lengths = Array.ConvertAll(traces, trace => trace.Sum(piece => piece.Length));
        double tolerance = NetworkSummary.SnapShare * lengths.DefaultIfEmpty().Average();
        Dictionary<(int Trace, int Piece), List<Interval>> covered = FindCovered(traces, lengths, tolerance);
        HashSet<int> touched = [.. covered.Keys.Select(place => place.Trace)];
        Segment[][] StretchesOf(int trace)
        {
            if (!touched.Contains(trace))
                return [traces[trace]];
            IEnumerable<Segment> left = traces[trace]
                .SelectMany((piece, index) => Uncovered(piece, covered.GetValueOrDefault((trace, index)), tolerance));
            return Joined(left, leastLength: LeastStretch * tolerance);
        }

        Segment[][][] repaired = Arrays.From(traces.Length, StretchesOf);
        if (touched.Count > 0)
        {
            int dropped = touched.Count(trace => repaired[trace].Length == 0);
            WarnOfRepairs(dropped, shortened: touched.Count - dropped, first: traces[touched.Min()][0], notes);
        }
        return repaired;
    }

    private static void WarnOfRepairs(int dropped, int shortened, Segment first, NoteList notes)
    {
        List<string> repairs = [];
        if (dropped > 0)
            repairs.Add(Invariant($"dropped {dropped} duplicate trace(s)"));
        if (shortened > 0)
            repairs.Add(Invariant($"shortened {shortened} trace(s) where they overlap a longer one"));
        notes.Warn(
            NoteKind.SkippedInput,
            $"{string.Join(", and ", repairs)}; the first starts at ({first.X0}, {first.Y0}). Where two are parts of "
                + $"one fracture, join them in the file."
        );
    }

    /// <summary>For each piece that has any, the shares of the way along it that other traces cover.</summary>
    private static Dictionary<(int Trace, int Piece), List<Interval>> FindCovered(
        Segment[][] traces,
        double[] lengths,
        double near
    )
    {
        Dictionary<(int Trace, int Piece), List<Interval>> covered = [];
        Segment[] pieces = [.. traces.SelectMany(trace => trace)];
        if (traces.Length < 2 || pieces.Length == 0)
            return covered;

        (int Trace, int Piece)[] places =
        [
            .. traces.SelectMany((trace, number) => Enumerable.Range(0, trace.Length).Select(piece => (number, piece))),
        ];
        void Compare(int later, int earlier)
        {
            int laterTrace = places[later].Trace;
            int earlierTrace = places[earlier].Trace;
            bool laterWins = lengths[laterTrace] > lengths[earlierTrace] + near;
            int loser = laterWins ? earlier : later;
            int winner = laterWins ? later : earlier;
            if (laterTrace == earlierTrace || SharedPart(pieces[loser], pieces[winner], near) is not { } shared)
                return;
            covered.TryAdd(places[loser], []);
            covered[places[loser]].Add(shared);
        }

        new Contacts(Box.Around(pieces), pieces.Length, lengths.Sum(), near).ForEach(pieces, Compare);
        return covered;
    }

    /// <summary>The part of a piece that lies beside another, if all of that part is near it.</summary>
    private static Interval? SharedPart(in Segment piece, in Segment other, double near)
    {
        double atStart = piece.NearestShare(other.X0, other.Y0);
        double atEnd = piece.NearestShare(other.X1, other.Y1);
        var beside = new Interval(Math.Min(atStart, atEnd), Math.Max(atStart, atEnd));
        Segment part = piece.Part(beside.Low, beside.High);

        // A piece that is short itself counts if it is the other's twin.
        bool isTwin = beside.High - beside.Low > 0.5 && part.Length > other.Length / 2;
        bool isNear = Math.Max(other.SquaredGap(part.X0, part.Y0), other.SquaredGap(part.X1, part.Y1)) <= near * near;
        return isNear && (isTwin || part.Length > LeastStretch * near) ? beside : null;
    }

    private static IEnumerable<Segment> Uncovered(Segment piece, List<Interval>? covered, double tolerance)
    {
        if (covered is null)
        {
            yield return piece;
            yield break;
        }

        double from = 0;
        foreach (Interval cover in covered.OrderBy(cover => cover.Low).Append(Interval.At(1)))
        {
            if ((cover.Low - from) * piece.Length > tolerance)
                yield return piece.Part(from, cover.Low);
            from = Math.Max(from, cover.High);
        }
    }

    /// <summary>The runs of pieces that lead into each other, without the crumbs.</summary>
    private static Segment[][] Joined(IEnumerable<Segment> pieces, double leastLength)
    {
        List<List<Segment>> runs = [];
        foreach (Segment piece in pieces)
        {
            if (runs.Count == 0 || !runs[^1][^1].LeadsInto(piece))
                runs.Add([]);
            runs[^1].Add(piece);
        }
        return [.. runs.Where(run => run.Sum(piece => piece.Length) > leastLength).Select(run => run.ToArray())];
    }
}
