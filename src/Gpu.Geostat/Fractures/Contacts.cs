namespace Gpu.Geostat.Fractures;

/// <summary>
/// Finds the pieces that come within a distance of each other, by a uniform grid of buckets. The cost is linear in the
/// pieces and their contacts.
/// </summary>
internal sealed class Contacts
{
    /// <summary>
    /// Buckets of this share of a piece's mean length balance the cells that it visits against the pieces in each.
    /// </summary>
    private const double BucketPerLength = 0.7;

    private readonly double _distance;

    /// <param name="bounds">The box that the pieces lie in.</param>
    /// <param name="pieces">Their number.</param>
    /// <param name="totalLength">The sum of their lengths.</param>
    /// <param name="distance">How near counts as meeting.</param>
    public Contacts(Box bounds, int pieces, double totalLength, double distance)
    {
        double byLength = BucketPerLength * totalLength / pieces;

        // There are hardly more buckets than pieces, even in a long and narrow window.
        double byNumber = Math.Max(Math.Sqrt(bounds.Area / pieces), (bounds.Width + bounds.Height) / pieces);
        double size = Math.Max(Math.Max(byLength, distance), byNumber);
        int columns = (int)(bounds.Width / size) + 1;
        int rows = (int)(bounds.Height / size) + 1;
        Buckets = new CellWalk(bounds.West, bounds.South, size, size, columns, rows);
        _distance = distance;
    }

    public CellWalk Buckets { get; }

    /// <summary>Reports each pair that meets once, as a piece and an earlier one, in the order of the later.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ForEach(Segment[] pieces, Action<int, int> meet)
    {
        int[] starts = BucketStarts(pieces);
        int[] ends = [.. starts];
        var members = new int[starts[^1]];

        // A pair may share several buckets, so each piece remembers the last later one that met it.
        var lastMetBy = new int[pieces.Length];
        List<int> near = [];
        double distance = _distance;
        for (int piece = 0; piece < pieces.Length; piece++)
        {
            Buckets.ListNear(pieces[piece], distance, near);
            foreach (int bucket in near)
            {
                foreach (int earlier in members.AsSpan(starts[bucket]..ends[bucket]))
                {
                    if (!pieces[piece].Meets(pieces[earlier], distance) || lastMetBy[earlier] == piece)
                        continue;
                    lastMetBy[earlier] = piece;
                    meet(piece, earlier);
                }
                members[ends[bucket]++] = piece;
            }
        }
    }

    /// <summary>Where each bucket starts in one array of all their members, and then that array's length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] BucketStarts(Segment[] pieces)
    {
        var starts = new int[Buckets.Count + 1];
        List<int> near = [];
        foreach (Segment piece in pieces)
        {
            Buckets.ListNear(piece, _distance, near);
            foreach (int bucket in near)
                starts[bucket + 1]++;
        }
        for (int bucket = 1; bucket < starts.Length; bucket++)
            starts[bucket] = checked(starts[bucket] + starts[bucket - 1]);
        return starts;
    }
}
