using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Variography;

/// <summary>The weights of samples of classes, and the shares that they give.</summary>
internal static class ClassWeights
{
    public static double[] SharesOf(ClassSamples samples, double[] weights)
    {
        var shares = new double[samples.Classes.Count];
        foreach ((int sample, double weight) in weights.Index())
            shares[samples.CodeOf(sample)] += weight;
        return Vectors.Scaled(shares, 1 / shares.Sum());
    }

    /// <summary>
    /// With a mean of 1. By default the samples are weighted if their clusters clearly favor or shun any one class.
    /// </summary>
    public static double[] Of(ClassSamples samples, SampleWeighting weighting, Processor processor, NoteList notes)
    {
        var strings = new Lazy<SampleStrings?>(() => SampleStrings.Find(samples.Codes, processor));
        double[]? WeightsFor(int code) =>
            weighting.WeightsOf(samples.IndicatorOf(code), trend: null, processor, new NoteList(), strings);

        double[]? weights = Enumerable
            .Range(0, samples.Classes.Count)
            .Select(WeightsFor)
            .FirstOrDefault(own => own is not null);

        double[] equal = Arrays.Filled(samples.Codes.Count, 1.0);
        if (weights is null)
            return equal;

        string Listed(double[] shares) =>
            string.Join(", ", samples.Classes.Zip(shares, (name, share) => Invariant($"{name} {share:F3}")));
        bool isAutomatic = weighting.Method == DeclusteringMethod.Auto && samples.Codes.Weights is null;
        notes.Inform(
            NoteKind.Declustering,
            $"The samples' weights move the proportions from {Listed(SharesOf(samples, equal))} to "
                + $"{Listed(SharesOf(samples, weights))}.",
            isAutomatic ? SampleWeighting.DropDeclustering : null
        );
        return Vectors.Scaled(weights, weights.Length);
    }
}
