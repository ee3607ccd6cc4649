using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Copulas;

/// <summary>
/// A Markov chain on the Gaussian values g at the sites. Both of its moves leave their exact distribution unchanged.
/// </summary>
internal sealed class LatentChain
{
    /// <summary>
    /// An event with a lower log-probability, 1e-13, is taken not to happen, and uses no random number.
    /// </summary>
    private const double NegligibleLog = -30;

    /// <summary>
    /// With less probability than this in its pieces, a site's draw would underflow, and it keeps its value.
    /// </summary>
    private const double LeastMass = 1e-290;

    private readonly LatentSampler _problem;
    private readonly RandomStream _random;

    /// <summary>Each site's value and its twin on the other arm of the V.</summary>
    private readonly Preimages[] _branches;

    /// <summary>C⁻¹g, kept up to date.</summary>
    private readonly double[] _pull;

    /// <summary>What a flip would add to each value of the cluster under test; 0 at all other sites.</summary>
    private readonly double[] _change;

    /// <summary>Clusters as a forest, in which each site points toward its cluster's root.</summary>
    private readonly int[] _parent;

    /// <summary>Clusters as rings, in which each site points to the next member.</summary>
    private readonly int[] _next;

    private readonly List<Bond>[] _bondsOf;

    public LatentChain(LatentSampler problem, double[] start, RandomStream random)
    {
        int count = start.Length;
        _problem = problem;
        _random = random;
        _branches = [.. problem.Branches];
        _pull = new double[count];
        _change = new double[count];
        _parent = new int[count];
        _next = new int[count];

        _bondsOf = Arrays.From(count, _ => new List<Bond>());
        foreach (Bond bond in problem.Bonds)
        {
            _bondsOf[bond.A].Add(bond);
            _bondsOf[bond.B].Add(bond);
        }

        Values = new double[count];
        for (int site = 0; site < count; site++)
            Set(site, start[site]);
    }

    public double[] Values { get; }

    /// <summary>Gibbs: each interval's value given all others is a normal variable cut to its pieces.</summary>
    public void RedrawIntervals()
    {
        for (int site = 0; site < Values.Length; site++)
        {
            if (_problem.Pieces[site] is { } pieces)
                Redraw(site, pieces);
        }
    }

    /// <summary>
    /// Swendsen and Wang (1987), with part of the energy. Neighbors on the same branch bond with the probability
    /// 1 − exp(−2 s J), for the strength s and their coupling J. Each cluster then flips by a heat bath on the exact
    /// energy less that of those couplings.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FlipClusters(double strength)
    {
        for (int site = 0; site < Values.Length; site++)
        {
            _parent[site] = site;
            _next[site] = site;
        }
        if (strength > 0)
            FormClusters(strength);

        for (int site = 0; site < Values.Length; site++)
        {
            if (_parent[site] == site)
                TryFlip(site, strength);
        }
    }

    /// <summary>Given the others, a value has the variance 1 / C⁻¹ᵢᵢ and the mean gᵢ − (C⁻¹g)ᵢ / C⁻¹ᵢᵢ.</summary>
    private void Redraw(int site, Interval[] pieces)
    {
        double sd = 1 / Math.Sqrt(_problem.Density.Diagonal[site]);
        double mean = Values[site] - _pull[site] * sd * sd;
        double firstMass = Gauss.Mass(pieces[0].Standardized(mean, sd));
        double secondMass = pieces.Length > 1 ? Gauss.Mass(pieces[1].Standardized(mean, sd)) : 0;
        double totalMass = firstMass + secondMass;
        if (!(totalMass > LeastMass))
            return;

        Interval piece = _random.NextDouble() * totalMass <= firstMass ? pieces[0] : pieces[1];
        double standardized = Gauss.Within(piece.Standardized(mean, sd), _random.NextDouble());
        Set(site, mean + sd * standardized);
        if (_problem.Transform is { } v)
            _branches[site] = v.OfGaussian(Values[site]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FormClusters(double strength)
    {
        foreach ((int a, int b, double coupling) in _problem.Bonds)
        {
            if (IsUpper(a) != IsUpper(b) || RootOf(a) == RootOf(b))
                continue;
            double logOfStayingApart = -2 * strength * coupling;
            if (logOfStayingApart > NegligibleLog && _random.NextDouble() < Math.Exp(logOfStayingApart))
                continue;

            // Swapping two successors joins two rings of members.
            _parent[RootOf(a)] = RootOf(b);
            (_next[a], _next[b]) = (_next[b], _next[a]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryFlip(int root, double strength)
    {
        foreach (int site in MembersOf(root))
            _change[site] = TwinOf(site) - Values[site];

        double logOdds = LogOddsOfFlip(root, strength);
        bool flips = logOdds > NegligibleLog && _random.NextDouble() * (1 + Math.Exp(-logOdds)) < 1;
        foreach (int site in MembersOf(root))
        {
            if (flips)
                Set(site, TwinOf(site));
            _change[site] = 0;
        }
    }

    /// <summary>
    /// A change d raises the energy ½ gᵀC⁻¹g by dᵀ(C⁻¹g + ½ C⁻¹d), and it swaps each member's Jacobian.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LogOddsOfFlip(int root, double strength)
    {
        double logOdds = 0;
        foreach (int site in MembersOf(root))
        {
            double logJacobian = IsUpper(site) ? -_branches[site].LogJacobian : _branches[site].LogJacobian;
            double energy = _change[site] * (_pull[site] + 0.5 * PullOfChange(site));
            logOdds += logJacobian - energy;

            // The bonding has already accounted for the couplings that cross the cluster's border.
            foreach ((int a, int b, double coupling) in _bondsOf[site])
            {
                if (RootOf(a) != RootOf(b))
                    logOdds += (IsUpper(a) == IsUpper(b) ? 2 : -2) * strength * coupling;
            }
        }
        return logOdds;
    }

    /// <summary>(C⁻¹d)ᵢ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double PullOfChange(int site)
    {
        bool isAlone = _next[site] == site;
        if (isAlone)
            return _problem.Density.Diagonal[site] * _change[site];

        (int[] others, double[] precision) = _problem.Density.Precision[site];
        double sum = 0;
        for (int j = 0; j < others.Length; j++)
            sum += precision[j] * _change[others[j]];
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsUpper(int site) => Values[site] > _problem.Transform!.M;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double TwinOf(int site) => IsUpper(site) ? _branches[site].Lower : _branches[site].Upper;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int RootOf(int site) => Forest.RootOf(_parent, site);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Set(int site, double value)
    {
        (int[] others, double[] precision) = _problem.Density.Precision[site];
        double change = value - Values[site];
        for (int j = 0; j < others.Length; j++)
            _pull[others[j]] += precision[j] * change;
        Values[site] = value;
    }

    private Ring MembersOf(int root) => new(_next, root);

    /// <summary>Goes once around a cluster in a <c>foreach</c>, with no allocation.</summary>
    private struct Ring(int[] next, int first)
    {
        public int Current { get; private set; } = -1;

        public readonly Ring GetEnumerator() => this;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            bool isStart = Current < 0;
            Current = isStart ? first : next[Current];
            return isStart || Current != first;
        }
    }
}
