using Gpu.Geostat.Basics;
using Gpu.Geostat.Kernels.Arithmetic;

namespace Gpu.Geostat.Copulas;

/// <summary>A Markov chain on the Gaussian values at the sites. Both of its moves leave their exact distribution unchanged.</summary>
internal sealed class LatentChain
{
    private readonly LatentSampler _problem;
    private readonly RandomStream _random;
    private readonly Preimages[] _branches;

    /// <summary>C⁻¹g, kept up to date; and the change of each value in the cluster under test.</summary>
    private readonly double[] _pull, _change;
    private readonly int[] _root, _next;
    private readonly List<int>[] _bondsOf;

    public LatentChain(LatentSampler problem, double[] start, RandomStream random)
    {
        (_problem, _random, _branches) = (problem, random, [.. problem.Branches]);
        int n = start.Length;
        (Values, _pull, _change, _root, _next) = (new double[n], new double[n], new double[n], new int[n], new int[n]);
        _bondsOf = [.. start.Select(_ => new List<int>())];
        foreach (var (index, bond) in problem.Bonds.Index())
        {
            _bondsOf[bond.A].Add(index);
            _bondsOf[bond.B].Add(index);
        }
        for (int site = 0; site < n; site++)
            Set(site, start[site]);
    }

    public double[] Values { get; }

    /// <summary>Gibbs: each interval's value given all others is a normal variable cut to its pieces.</summary>
    public void RedrawIntervals()
    {
        for (int site = 0; site < Values.Length; site++)
        {
            if (_problem.Pieces[site] is not { } pieces)
                continue;
            double sd = 1 / Math.Sqrt(_problem.Density.Diagonal[site]), mean = Values[site] - _pull[site] * sd * sd;
            double Mass((double Low, double High) piece) => Gauss.Between((piece.Low - mean) / sd, (piece.High - mean) / sd);
            double first = Mass(pieces[0]), total = pieces.Length > 1 ? first + Mass(pieces[1]) : first;
            if (!(total > 1e-290))
                continue;
            var (low, high) = pieces[_random.NextDouble() * total <= first ? 0 : 1];
            Set(site, mean + sd * Gauss.Within((low - mean) / sd, (high - mean) / sd, _random.NextDouble()));
            if (_problem.Transform is { } v)
                _branches[site] = v.OfGaussian(Values[site]);
        }
    }

    /// <summary>
    /// Swendsen–Wang with part of the energy: neighbors on the same branch bond with probability 1 − exp(−2 s J), and each
    /// cluster then flips by a heat bath on the exact energy less that of those couplings.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FlipClusters(double strength)
    {
        for (int site = 0; site < Values.Length; site++)
            (_root[site], _next[site]) = (site, site);
        foreach (var (a, b, coupling) in strength > 0 ? _problem.Bonds : [])
        {
            if (IsUpper(a) != IsUpper(b) || Find(a) == Find(b) || Happens(-2 * strength * coupling))
                continue;
            // Swapping two successors joins two rings of members.
            _root[Find(a)] = Find(b);
            (_next[a], _next[b]) = (_next[b], _next[a]);
        }
        for (int site = 0; site < Values.Length; site++)
        {
            if (_root[site] == site)
                TryFlip(site, strength);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryFlip(int first, double strength)
    {
        int site = first;
        do
            _change[site] = IsUpper(site) ? _branches[site].Lower - Values[site] : _branches[site].Upper - Values[site];
        while ((site = _next[site]) != first);

        double logOdds = 0;
        do
        {
            double within = _problem.Density.Diagonal[site] * _change[site];
            if (_next[site] != site)
            {
                var (others, precision) = _problem.Density.Precision[site];
                within = 0;
                for (int j = 0; j < others.Length; j++)
                    within += precision[j] * _change[others[j]];
            }
            logOdds += (IsUpper(site) ? -1 : 1) * _branches[site].LogJacobian - _change[site] * (_pull[site] + 0.5 * within);
            foreach (int bond in _bondsOf[site])
            {
                var (a, b, coupling) = _problem.Bonds[bond];
                if (Find(a) != Find(b))
                    logOdds += (IsUpper(a) == IsUpper(b) ? 2 : -2) * strength * coupling;
            }
        }
        while ((site = _next[site]) != first);

        bool flip = logOdds > -30 && _random.NextDouble() * (1 + Math.Exp(-logOdds)) < 1;
        do
        {
            if (flip)
                Set(site, IsUpper(site) ? _branches[site].Lower : _branches[site].Upper);
            _change[site] = 0;
        }
        while ((site = _next[site]) != first);
    }

    private bool Happens(double logProbability) => logProbability > -30 && _random.NextDouble() < Math.Exp(logProbability);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsUpper(int site) => Values[site] > _problem.Transform!.M;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Find(int site)
    {
        while (_root[site] != site)
            site = _root[site] = _root[_root[site]];
        return site;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Set(int site, double value)
    {
        var (others, precision) = _problem.Density.Precision[site];
        double change = value - Values[site];
        for (int j = 0; j < others.Length; j++)
            _pull[others[j]] += precision[j] * change;
        Values[site] = value;
    }
}
