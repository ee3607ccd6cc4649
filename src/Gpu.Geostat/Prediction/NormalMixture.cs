using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Prediction;

/// <summary>A target's Gaussian value: a normal distribution for each draw of the samples' branches and intervals.</summary>
internal sealed class NormalMixture : ILatentDensity
{
    /// <summary>Keeps standardized values finite where kriging leaves no variance.</summary>
    private const double LeastVariance = 1e-18;

    /// <summary>
    /// Draws within half a standard deviation merge into one normal with their mean and variance. Only their skewness is
    /// lost, which moves no probability by more than 1e-3.
    /// </summary>
    private const int GroupsPerSd = 2;

    /// <summary>Beyond this many standard deviations, the density is below 1e-56 of its peak.</summary>
    private const double Farthest = 16;

    /// <summary>In ascending order of their means.</summary>
    private readonly Component[] _components;

    /// <param name="means">The kriged Gaussian value for each draw.</param>
    /// <param name="variance">The kriging variance.</param>
    public NormalMixture(double[] means, double variance)
        : this(Merge(means, Math.Sqrt(Math.Max(variance, LeastVariance)))) { }

    private NormalMixture(Component[] components)
    {
        _components = components;
        Sd = components.Min(component => component.Sd);
    }

    public double Sd { get; }

    public double[] Breaks => [];

    /// <summary>The mean of the middle component.</summary>
    public double Typical => _components[_components.Length / 2].Mean;

    /// <summary>The mean, if it is a single normal distribution.</summary>
    public double? OnlyMean => _components is [var only] ? only.Mean : null;

    /// <summary>The same with independent normal noise added.</summary>
    public NormalMixture Plus(double variance) =>
        new(Array.ConvertAll(_components, part => part with { Sd = Math.Sqrt(part.Sd * part.Sd + variance) }));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double At(double gaussian)
    {
        double sum = 0;
        foreach (ref readonly Component part in _components.AsSpan())
        {
            double perSd = 1 / part.Sd;
            double standardized = (gaussian - part.Mean) * perSd;
            if (Math.Abs(standardized) < Farthest)
                sum += part.Weight * perSd * Gauss.Density(standardized);
        }
        return sum;
    }

    public double Mass(Interval piece)
    {
        double sum = 0;
        foreach ((double mean, double sd, double weight) in _components)
            sum += weight * Gauss.Mass(piece.Standardized(mean, sd));
        return sum;
    }

    public double Quantile(double probability)
    {
        if (OnlyMean is { } mean)
            return mean + Sd * Gauss.Quantile(probability);
        return Roots.Near(g => Mass(Interval.UpTo(g)) - probability, guess: _components[0].Mean, step: Sd);
    }

    public List<Interval> Spans(double reach)
    {
        List<Interval> spans = [];
        foreach ((double mean, double sd, _) in _components)
        {
            var span = new Interval(mean - reach * sd, mean + reach * sd);
            if (spans is [.., var last] && span.Low <= last.High)
                spans[^1] = last with { High = Math.Max(last.High, span.High) };
            else
                spans.Add(span);
        }
        return spans;
    }

    /// <summary>Sorts the means in place, and joins each run of close ones.</summary>
    private static Component[] Merge(double[] means, double sd)
    {
        Array.Sort(means);
        List<Component> components = [];
        int end = 0;
        while (end < means.Length)
        {
            int start = end;
            end = Sorted.CountUpTo(means, means[start] + sd / GroupsPerSd);
            var group = default(WeightedMoments);
            foreach (double mean in means.AsSpan(start..end))
                group.Add(mean, weight: 1);
            double groupSd = Math.Sqrt(sd * sd + group.Result.Variance);
            components.Add(new Component(group.Result.Mean, groupSd, Weight: (double)(end - start) / means.Length));
        }
        return [.. components];
    }

    private readonly record struct Component(double Mean, double Sd, double Weight);
}
