using Gpu.Geostat.Cokriging;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Joint;

/// <summary>
/// Draws the independent scores at the places where samples do not fix them under a Bernstein copula: a variable is
/// missing while a later one is measured, or stands for an interval. It is a Metropolis chain. A place's scores are
/// proposed from their distributions given all other places, and accepted by the likelihood of its own samples.
/// </summary>
internal sealed class VineDraws : ISiteDraws
{
    private const int Sweeps = 60;

    private readonly VineSamples _samples;
    private readonly int[] _freePlaces;

    /// <summary>By variable.</summary>
    private readonly Innovations[] _densities;

    /// <summary>By variable, the site at each place that has one.</summary>
    private readonly int[][] _siteAt;

    public VineDraws(VineSamples samples, Coregionalization model, double error, Processor processor)
    {
        _samples = samples;
        _freePlaces = Arrays.IndicesWhere(samples.Typical.Length, place => !samples.IsFixed(place));
        _densities = Arrays.From(model.Count, variable => new Innovations(
            new NoisySites(model.Direct(variable), samples.Sites[variable], error),
            processor
        ));
        _siteAt = Arrays.From(model.Count, _ => new int[samples.Typical.Length]);
        for (int variable = 0; variable < model.Count; variable++)
        {
            foreach ((int site, int place) in samples.PlacesOf[variable].Index())
                _siteAt[variable][place] = site;
        }
    }

    public double[][] Draw(Processor processor, long seed, int[] chains) =>
        processor.Map(chains.Length, block: 1, chain => Run(Streams.Open(seed, Purpose.Intervals, chains[chain])));

    private double[] Run(RandomStream random)
    {
        double[][] values = Arrays.From(_densities.Length, variable => _samples.OfVariable(_samples.Typical, variable));
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            foreach (int place in _freePlaces)
                Update(place, values, random);
        }
        return CoupledSites.Joined(values);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Update(int place, double[][] values, RandomStream random)
    {
        int count = _samples.Typical[place].Length;
        Span<Moments> priors = stackalloc Moments[count];
        Span<double> shares = stackalloc double[count];
        Span<double> current = stackalloc double[count];
        Span<double> proposed = stackalloc double[count];
        for (int variable = 0; variable < count; variable++)
        {
            priors[variable] = GivenOthers(_densities[variable], values[variable], _siteAt[variable][place]);
            current[variable] = values[variable][_siteAt[variable][place]];
            shares[variable] = random.NextDouble();
        }

        double logRatio =
            _samples.Fill(place, priors, shares, proposed) - _samples.Fill(place, priors, shares, current, keeps: true);
        if (Math.Log(random.NextDouble()) > logRatio)
            return;
        for (int variable = 0; variable < count; variable++)
            values[variable][_siteAt[variable][place]] = proposed[variable];
    }

    /// <summary>Given the others, a value has the variance 1 / C⁻¹ᵢᵢ and the mean gᵢ − (C⁻¹g)ᵢ / C⁻¹ᵢᵢ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Moments GivenOthers(Innovations density, double[] values, int site)
    {
        (int[] others, double[] precision) = density.Precision[site];
        double pull = 0;
        for (int j = 0; j < others.Length; j++)
            pull += precision[j] * values[others[j]];
        double variance = 1 / density.Diagonal[site];
        return new Moments(values[site] - pull * variance, variance);
    }
}
