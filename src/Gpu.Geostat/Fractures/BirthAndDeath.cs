using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fractures;

/// <summary>
/// The grains that meet a probe which must be hit, by a birth-and-death chain in continuous time (Lantuéjoul 2002).
/// Births are proposed around those probes and accepted if they miss all free ones; a grain dies at rate 1, unless that
/// would uncover a probe.
/// </summary>
internal sealed class BirthAndDeath : IDisposable
{
    /// <summary>A pilot proposes grains for each probe until it has found a few, or gives up.</summary>
    private const int PilotBirths = 5;
    private const int MostPilotAttempts = 1_000_000;

    /// <summary>
    /// The chain runs until the slowest probe has had about this many new grains, or for some seconds.
    /// </summary>
    private const int Renewals = 20;
    private const double MostProposals = 2e7;

    private readonly BooleanModel _model;
    private readonly IntensityField _intensity;
    private readonly Segment[] _hit;
    private readonly Segment[] _free;
    private readonly RandomStream _random;
    private readonly IEnumerator<Grain> _shapes;
    private readonly List<Placed> _alive = [];

    /// <summary>How many living grains meet each probe that must be hit.</summary>
    private readonly int[] _covers;

    private BirthAndDeath(BooleanModel model, IntensityField intensity, IReadOnlyList<Condition> conditions, ulong key)
    {
        _model = model;
        _intensity = intensity;
        _hit = [.. conditions.Where(condition => condition.IsHit).Select(condition => condition.Probe)];
        _free = [.. conditions.Where(condition => !condition.IsHit).Select(condition => condition.Probe)];
        _random = new RandomStream(key);
        _shapes = model.Shapes(RandomStream.Key((long)key)).GetEnumerator();
        _covers = new int[_hit.Length];
    }

    public static List<Grain> Run(
        BooleanModel model,
        IntensityField intensity,
        IReadOnlyList<Condition> conditions,
        ulong key
    )
    {
        using var chain = new BirthAndDeath(model, intensity, conditions, key);
        if (chain._hit.Length > 0)
            chain.Evolve();
        return chain._alive.ConvertAll(placed => placed.Grain);
    }

    public void Dispose() => _shapes.Dispose();

    private void Evolve()
    {
        // No probe renews faster than its grains die, at rate 1.
        double slowestRate = Math.Min(1, Arrays.From(_hit.Length, Pilot).Min());
        double[] ratesUpTo = Vectors.RunningSums(Arrays.From(_hit.Length, ProposalRate));
        double proposalRate = ratesUpTo[^1];
        double timeLeft = Math.Min(Renewals / slowestRate, MostProposals / proposalRate);

        int[] mortal = MortalGrains();
        while (true)
        {
            // Gillespie's method: the next event comes after an exponential wait, and is picked by its rate.
            double totalRate = proposalRate + mortal.Length;
            double pick = totalRate * _random.NextDouble();
            timeLeft += Math.Log(_random.NextDouble()) / totalRate;
            if (timeLeft < 0)
                return;

            if (pick >= proposalRate)
                Remove(mortal[_random.Next(mortal.Length)]);
            else if (!TryBirth(probe: Sorted.CountUpTo(ratesUpTo, pick)))
                continue;
            mortal = MortalGrains();
        }
    }

    /// <summary>Gives a probe its first grain if it has none, and returns the rate at which it gets new ones.</summary>
    private double Pilot(int probe)
    {
        int attempts = 0;
        int found = 0;
        while (attempts < MostPilotAttempts && found < PilotBirths && ProposalRate(probe) > 0)
        {
            attempts++;
            if (Propose(probe) is not { } placed)
                continue;
            found++;
            if (_covers[probe] == 0)
                Add(placed);
        }
        if (found > 0)
            return ProposalRate(probe) * found / attempts;

        string aboutLength = _model.AreDiscs ? "" : ", and give each crossing a stretch of some length";
        throw InvalidInputException.Because(
            $"The conditions cannot be met: no object of the model was found that hits ({_hit[probe].X0}, "
                + $"{_hit[probe].Y0}) and misses all that must be free. "
                + $"Check the conditions and the sizes{aboutLength}."
        );
    }

    private bool TryBirth(int probe)
    {
        if (Propose(probe) is not { } placed)
            return false;

        // A grain that meets several probes is proposed by each, so it is kept that much less often.
        bool isKept = _random.Next(placed.Probes.Length) == 0;
        if (isKept)
            Add(placed);
        return isKept;
    }

    private void Add(Placed placed)
    {
        _alive.Add(placed);
        foreach (int probe in placed.Probes)
            _covers[probe]++;
    }

    private void Remove(int index)
    {
        foreach (int probe in _alive[index].Probes)
            _covers[probe]--;
        _alive.RemoveAt(index);
    }

    /// <summary>The living grains that no probe depends on alone.</summary>
    private int[] MortalGrains() =>
        Arrays.IndicesWhere(_alive.Count, index => _alive[index].Probes.All(probe => _covers[probe] > 1));

    /// <summary>The peak intensity times the largest area of centers from which a grain can meet the probe.</summary>
    private double ProposalRate(int probe)
    {
        double length = _hit[probe].Length;
        double diameter = 2 * _model.Reach;
        double largestArea = _model.AreDiscs ? Math.Pow(length + diameter, 2) : diameter * length;
        return _intensity.Peak * largestArea;
    }

    /// <summary>
    /// A new grain around a probe, thinned to its own area of centers and to the intensity there; or null.
    /// </summary>
    private Placed? Propose(int index)
    {
        Segment probe = _hit[index];
        Grain shape = _shapes.Next();
        (double x, double y, double area) = _model.AreDiscs
            ? DrawDiscCenter(probe, shape.Radius)
            : DrawSegmentCenter(probe, shape.Axis);
        if (!(_random.NextDouble() * ProposalRate(index) < area * _intensity.At(x, y)))
            return null;

        Grain grain = shape.MovedTo(x, y);
        if (!grain.Hits(probe) || _free.Any(free => grain.Hits(free)))
            return null;
        return new Placed(grain, Arrays.IndicesWhere(_hit.Length, other => grain.Hits(_hit[other])));
    }

    /// <summary>A point of a square about the probe, and that square's area.</summary>
    private (double X, double Y, double Area) DrawDiscCenter(Segment probe, double radius)
    {
        double side = probe.Length + 2 * radius;
        (double x, double y) = probe.At(0.5);
        (double dx, double dy) = new Box(-side / 2, -side / 2, side, side).Draw(_random);
        return (x + dx, y + dy, side * side);
    }

    /// <summary>A point of the parallelogram that the two segments span, and its area.</summary>
    private (double X, double Y, double Area) DrawSegmentCenter(Segment probe, Segment axis)
    {
        (double x, double y) = probe.At(_random.NextDouble());
        (double dx, double dy) = axis.At(_random.NextDouble());
        return (x + dx, y + dy, Math.Abs(probe.Dx * axis.Dy - probe.Dy * axis.Dx));
    }

    /// <summary>A grain, and those of the probes that must be hit which it meets.</summary>
    private sealed record Placed(Grain Grain, int[] Probes);
}
