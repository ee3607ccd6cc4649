using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Copulas;

/// <summary>
/// A random beam search over the samples' branches (Fearnhead and Clifford 2003). It adds the sites one by one, and
/// every hypothesis splits in two. Those above a threshold of weight all go on, and the others by lot, with the
/// threshold as their new weight. Unlike in a <see cref="BranchFilter"/> none is ever copied, so one that is unlikely
/// now can still win when later sites bear it out.
/// </summary>
internal sealed class BranchBeam
{
    private const int BitsPerWord = 64;

    /// <summary>A hypothesis with less than this share of the weight has no real chance to come back.</summary>
    private const double NegligibleShare = 1e-12;

    private readonly Preimages[] _branches;
    private readonly int _width;
    private readonly int _words;

    /// <summary>A weight for each child. Those of hypothesis h are 2h, on the lower branch, and 2h + 1.</summary>
    private readonly double[] _childWeights;
    private readonly double[] _logWeights;

    /// <summary>Hypothesis h has a bit for each site, set on the upper branch, in the words from h · words on.</summary>
    private ulong[] _bits;
    private ulong[] _nextBits;
    private int _count = 1;

    private BranchBeam(Preimages[] branches, int width)
    {
        _branches = branches;
        _width = width;
        _words = Multiples.Groups(branches.Length, BitsPerWord);
        _childWeights = new double[2 * width];
        _logWeights = new double[width];
        _bits = new ulong[width * _words];
        _nextBits = new ulong[width * _words];
    }

    /// <summary>The Gaussian value of each site in one hypothesis, drawn by its weight.</summary>
    public static double[] Draw(Innovations density, Preimages[] branches, int width, RandomStream random)
    {
        var beam = new BranchBeam(branches, width);
        foreach (SiteWeights row in density.Rows)
        {
            beam.WeighChildren(row);
            beam.KeepSome(site: row.Sites[^1], random);
        }

        Span<double> weights = beam._logWeights.AsSpan(0, beam._count);
        LogWeights.ToRunningSums(weights);
        int chosen = random.PickByWeight(weights);
        return Arrays.From(branches.Length, site =>
            beam.BitOf(chosen, site) == 1 ? branches[site].Upper : branches[site].Lower
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int BitOf(int hypothesis, int site) =>
        (int)(_bits[hypothesis * _words + site / BitsPerWord] >> (site % BitsPerWord)) & 1;

    /// <summary>A child's weight is its parent's times the density of its innovation. The largest becomes 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WeighChildren(SiteWeights row)
    {
        // The innovation with all sites on their lower branches, and what each adds on its upper one.
        double allLower = 0;
        Span<double> rises = stackalloc double[row.Sites.Length];
        for (int j = 0; j < rises.Length; j++)
        {
            Preimages twins = _branches[row.Sites[j]];
            allLower += row.Weights[j] * twins.Lower;
            rises[j] = row.Weights[j] * (twins.Upper - twins.Lower);
        }

        double logJacobian = _branches[row.Sites[^1]].LogJacobian;
        double largest = double.NegativeInfinity;
        for (int parent = 0; parent < _count; parent++)
        {
            double lower = allLower;
            for (int j = 0; j < rises.Length - 1; j++)
                lower += rises[j] * BitOf(parent, row.Sites[j]);
            double upper = lower + rises[^1];
            _childWeights[2 * parent] = _logWeights[parent] - 0.5 * lower * lower;
            _childWeights[2 * parent + 1] = _logWeights[parent] - 0.5 * upper * upper + logJacobian;
            largest = Math.Max(largest, Math.Max(_childWeights[2 * parent], _childWeights[2 * parent + 1]));
        }

        foreach (ref double weight in _childWeights.AsSpan(0, 2 * _count))
            weight = Math.Exp(weight - largest);
    }

    /// <summary>A child goes on with the chance weight / threshold, by evenly spaced marks with one random offset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void KeepSome(int site, RandomStream random)
    {
        double threshold = Threshold();
        double toNextMark = random.NextDouble();
        int kept = 0;
        for (int child = 0; child < 2 * _count && kept < _width; child++)
        {
            toNextMark -= Math.Min(1, _childWeights[child] / threshold);
            if (toNextMark >= 0)
                continue;
            toNextMark++;

            Array.Copy(_bits, child / 2 * _words, _nextBits, kept * _words, _words);
            _nextBits[kept * _words + site / BitsPerWord] |= (ulong)(child % 2) << (site % BitsPerWord);
            _logWeights[kept] = Math.Log(Math.Max(_childWeights[child], threshold));
            kept++;
        }
        _count = kept;
        (_bits, _nextBits) = (_nextBits, _bits);
    }

    /// <summary>
    /// The weight c at which Σ min(1, weight / c) fills the beam. Each round lets the children above c through, and
    /// shares the places that are left among the others.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Threshold()
    {
        if (2 * _count <= _width)
            return NegligibleShare;

        double threshold = double.PositiveInfinity;
        int sureBefore = -1;
        while (threshold > NegligibleShare)
        {
            int sure = 0;
            double ofOthers = 0;
            foreach (double weight in _childWeights.AsSpan(0, 2 * _count))
            {
                if (weight >= threshold)
                    sure++;
                else
                    ofOthers += weight;
            }
            if (sure <= sureBefore || sure >= _width)
                return threshold;
            sureBefore = sure;
            threshold = ofOthers / (_width - sure);
        }
        return NegligibleShare;
    }
}
