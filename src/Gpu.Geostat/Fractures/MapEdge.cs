using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fractures;

/// <summary>What a map's boundary does to its traces: whether it cuts them, and how well each is exposed.</summary>
internal sealed class MapEdge
{
    /// <summary>A bounding box touches its traces once on each side, whether or not it cuts any.</summary>
    private const int ForcedEnds = 4;

    /// <summary>
    /// With less than these shares of the ends on the boundary that the traces' density implies, the boundary is not
    /// the map's edge, or only in part. Chance must not explain that either.
    /// </summary>
    private const double ShareOfNoEdge = 0.25;
    private const double ShareOfPartialEdge = 0.6;
    private const double ByChance = 1e-4;

    /// <summary>With more than this share of cut traces, or fewer whole ones than these, the tail is a guess.</summary>
    private const double MostCutShare = 0.5;
    private const int FewestWhole = 10;

    /// <summary>With a minimum length, exposures are tabulated by whole degrees.</summary>
    private const int Degrees = 180;

    private readonly Window _window;
    private readonly double _minimum;
    private readonly Exposure?[] _byDegree = new Exposure?[Degrees];
    private readonly double _cutDistance;
    private readonly int _cutEnds;
    private readonly double _expectedEnds;

    public MapEdge(FractureNetwork map)
    {
        _window = map.Window;
        _minimum = map.MinimumLength;
        _cutDistance = map.IsMap ? CutDistance.Of(map) : map.EdgeTolerance;
        _cutEnds = EndsNearEdge(map).Sum(ends => ends);
        for (int trace = 0; trace < map.Count; trace++)
        {
            // A chord's two ends are each covered with a probability that is the length per unit area.
            Exposure exposure = OfWindow(map.Azimuths[trace]);
            _expectedEnds += 2 * exposure.Width * (map.Lengths[trace] - _minimum) / exposure.Area;
        }

        bool isOnlyTouched = _window.IsBoundingBox && _cutEnds <= ForcedEnds;
        Cuts = !isOnlyTouched && !AreFewerThan(ShareOfNoEdge);
    }

    /// <summary>If not, the traces are taken as whole, and all as equally likely to be mapped.</summary>
    public bool Cuts { get; }

    public Exposure ExposureAt(double azimuth) => Cuts ? OfWindow(azimuth) : new Exposure(_window.Area, Width: 0);

    /// <summary>How many ends are cut of each trace of the map, or of one of its sets.</summary>
    public byte[] CutEndsOf(FractureNetwork traces) => Cuts ? EndsNearEdge(traces) : new byte[traces.Count];

    /// <summary>Says whether lengths are corrected, and warns where that is doubtful.</summary>
    public void Tell(FractureNetwork map, NoteList notes)
    {
        if (!Cuts && _window.IsBoundingBox)
        {
            notes.Inform(
                NoteKind.CutTraces,
                $"No outline is given, so the traces are taken as whole. With the outcrop's, their lengths "
                    + $"are corrected for its edge."
            );
            return;
        }

        if (AreFewerThan(ShareOfPartialEdge))
        {
            string outcome = Cuts ? "corrected lengths may be too short" : "lengths are not corrected";
            notes.Warn(
                NoteKind.CutTraces,
                $"{_cutEnds} ends of traces lie on the boundary, where about {_expectedEnds:F0} would if it were the "
                    + $"map's edge, so {outcome}. Give an outline that the cut traces reach."
            );
        }
        int cut = CutEndsOf(map).Count(ends => ends > 0);
        if (cut == 0)
            return;
        if (cut > map.CutCount)
        {
            notes.Inform(
                NoteKind.CutTraces,
                $"Far more ends lie within {_cutDistance:G2} of the boundary than chance would put "
                    + $"there, so they count as cut."
            );
        }

        if (cut > MostCutShare * map.Count || map.Count - cut < FewestWhole)
        {
            notes.Warn(
                NoteKind.CutTraces,
                $"the boundary cuts {cut} of {map.Count} traces, which leaves too few whole ones to know how "
                    + $"long the long fractures are. Corrected lengths are uncertain; map a larger area."
            );
        }
        else
        {
            notes.Inform(
                NoteKind.CutTraces,
                $"The boundary cuts {cut} of {map.Count} traces. Corrected statistics and simulated "
                    + $"fractures allow for that."
            );
        }
    }

    private byte[] EndsNearEdge(FractureNetwork traces)
    {
        if (_cutDistance == traces.EdgeTolerance)
            return [.. traces.CutEnds];
        int CutAt(int trace, int end) => _window.DistanceToEdge(traces.ChordOf(trace).At(end)) <= _cutDistance ? 1 : 0;
        return Arrays.From(traces.Count, trace => (byte)(CutAt(trace, 0) + CutAt(trace, 1)));
    }

    private bool AreFewerThan(double share) =>
        _cutEnds < share * _expectedEnds
        && MathNet.Numerics.Distributions.Poisson.CDF(_expectedEnds, _cutEnds) < ByChance;

    private Exposure OfWindow(double azimuth)
    {
        if (_minimum == 0)
            return Exposure.Of(_window, azimuth);

        Exposure At(int degree) => _byDegree[degree % Degrees] ??= Exposure.Of(_window, degree, _minimum);
        int below = (int)azimuth;
        double share = azimuth - below;
        double area = double.Lerp(At(below).Area, At(below + 1).Area, share);
        double width = double.Lerp(At(below).Width, At(below + 1).Width, share);

        // A bent trace can be longer than every chord, and must not count without bound for that.
        const double LeastAreaShare = 0.01;
        return new Exposure(Math.Max(area, LeastAreaShare * _window.Area), width + Tiny.Value);
    }
}
