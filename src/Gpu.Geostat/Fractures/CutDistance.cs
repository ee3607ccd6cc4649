namespace Gpu.Geostat.Fractures;

/// <summary>
/// How near the boundary an end must be to count as cut. Digitized or rounded traces stop a little short of it, which
/// shows as far more ends in a narrow rim than the rest of the map has in such an area.
/// </summary>
internal static class CutDistance
{
    /// <summary>The rim may be up to 2⁶ times the usual distance, which is 0.64 % of the window.</summary>
    private const int MostDoublings = 6;

    /// <summary>Chance gives a rim this log-likelihood ratio less than once in ten thousand maps.</summary>
    private const double LeastEvidence = 9;

    /// <summary>The width of the rim whose ends are the least likely by chance, or else the usual distance.</summary>
    public static double Of(FractureNetwork map)
    {
        double usual = map.EdgeTolerance;
        double widest = usual * (1 << MostDoublings);
        List<double> gaps = [];
        int inside = 0;
        for (int trace = 0; trace < map.Count; trace++)
        {
            Segment chord = map.ChordOf(trace);
            for (int end = 0; end <= 1; end++)
            {
                double gap = map.Window.DistanceToEdge(chord.At(end));
                if (gap > widest)
                    inside++;
                else if (gap > usual)
                    gaps.Add(gap);
            }
        }

        // One more end keeps a map with none inside from making any rim certain.
        double endsPerWidth = (inside + 1) / map.Window.Area * map.Window.Edges.Sum(edge => edge.Length);
        double best = usual;
        double strongest = LeastEvidence;
        foreach ((int before, double gap) in gaps.Order().Index())
        {
            int found = before + 1;
            double expected = endsPerWidth * gap;
            double evidence = found * Math.Log(found / expected) - (found - expected);
            if (found > expected && evidence > strongest)
            {
                best = gap;
                strongest = evidence;
            }
        }
        return best;
    }
}
