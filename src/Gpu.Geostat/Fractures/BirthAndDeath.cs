using Gpu.Geostat.Basics;
using Gpu.Geostat.Kernels.Arithmetic;

namespace Gpu.Geostat.Fractures;

/// <summary>
/// The grains that meet a probe which must be hit, by a birth-and-death chain in continuous time. Births are proposed around
/// those probes and accepted if they miss all free ones; a grain dies at rate 1, unless that would uncover a probe.
/// </summary>
internal sealed class BirthAndDeath(BooleanModel model, (Func<double, double, double> At, double Peak) intensity, IReadOnlyList<Condition> conditions, ulong key)
{
    private const int MostAttempts = 1_000_000, PilotBirths = 5, Renewals = 20;
    private const double MostProposals = 2e7;

    private readonly Segment[] _hit = [.. conditions.Where(c => c.IsHit).Select(c => c.Probe)], _free = [.. conditions.Where(c => !c.IsHit).Select(c => c.Probe)];
    private readonly RandomStream _random = new(key);

    public IEnumerable<Grain> Run()
    {
        using var shapes = model.Shapes(RandomStream.Key((long)key)).GetEnumerator();
        List<(Grain Grain, int[] Probes)> alive = [];
        var covers = new int[_hit.Length];
        void Change(int[] probes, int by) => Array.ForEach(probes, probe => covers[probe] += by);
        void Add((Grain Grain, int[] Probes) born)
        {
            alive.Add(born);
            Change(born.Probes, 1);
        }

        // A pilot finds a first grain for each probe, and how long the slowest one takes to get a new one.
        double slowest = 1, births = 0;
        for (int probe = 0; probe < _hit.Length; probe++)
        {
            int attempts = 0, found = 0;
            for (; attempts < MostAttempts && found < PilotBirths && ProposalRate(probe) > 0 && shapes.MoveNext(); attempts++)
            {
                if (Propose(probe, shapes.Current) is { } born && ++found > 0 && covers[probe] == 0)
                    Add(born);
            }

            slowest = found > 0 ? Math.Min(slowest, ProposalRate(probe) * found / attempts) : throw InvalidInputException.Because(
                $"The conditions cannot be met: no object of the model was found that hits ({_hit[probe].X0}, {_hit[probe].Y0}) and misses all that must be free. Check the conditions and the sizes{(model.AreDiscs ? "" : ", and give each crossing a stretch of some length")}.");
        }

        double[] below = [.. _hit.Select((_, probe) => births += ProposalRate(probe))];
        for (double left = Math.Min(Renewals / slowest, MostProposals / births); _hit.Length > 0;)
        {
            int[] mortal = [.. Enumerable.Range(0, alive.Count).Where(i => alive[i].Probes.All(probe => covers[probe] > 1))];
            for (bool changed = false; !changed;)
            {
                double rate = births + mortal.Length, pick = rate * _random.NextDouble();
                if ((left += Math.Log(_random.NextDouble()) / rate) < 0)
                    return alive.Select(each => each.Grain);
                if (changed = pick >= births)
                {
                    int dying = mortal[_random.Next(mortal.Length)];
                    Change(alive[dying].Probes, -1);
                    alive.RemoveAt(dying);
                }
                else if (shapes.MoveNext() && Propose(Sample.CountUpTo(below, pick), shapes.Current) is { } born && (changed = _random.Next(born.Probes.Length) == 0))
                {
                    // A grain that meets several probes is proposed by each, so it is kept that much less often.
                    Add(born);
                }
            }
        }

        return [];
    }

    /// <summary>The peak intensity times the largest area of centers from which a grain can meet the probe.</summary>
    private double ProposalRate(int probe) => intensity.Peak * (model.AreDiscs ? Math.Pow(_hit[probe].Length + 2 * model.Reach, 2) : 2 * model.Reach * _hit[probe].Length);

    /// <summary>A disc's center falls in a square about the probe; a segment's, in the parallelogram of the two.</summary>
    private (Grain Grain, int[] Probes)? Propose(int index, Grain shape)
    {
        var (probe, axis) = (_hit[index], shape.Axis);
        double side = probe.Length + 2 * shape.Radius, area = model.AreDiscs ? side * side : Math.Abs(probe.Dx * axis.Dy - probe.Dy * axis.Dx);
        var (x, y) = probe.At(model.AreDiscs ? 0.5 : _random.NextDouble());
        var (dx, dy) = model.AreDiscs ? new Box(-side / 2, -side / 2, side, side).Draw(_random) : axis.At(_random.NextDouble());
        var grain = shape.At(x + dx, y + dy);
        return _random.NextDouble() * ProposalRate(index) < area * intensity.At(x + dx, y + dy) && grain.Hits(probe) && !_free.Any(free => grain.Hits(free))
            ? (grain, [.. Enumerable.Range(0, _hit.Length).Where(other => grain.Hits(_hit[other]))])
            : null;
    }
}
