using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Inference;

/// <summary>The lag classes that a model of several standardized variables is fitted to.</summary>
/// <param name="Pairs">Each variable with itself, and with each later one that it has a cross variogram with.</param>
/// <param name="Cutoff">The longest lag.</param>
/// <param name="DownHole">The longest lag down upright holes, if those have classes of their own.</param>
internal sealed record JointClasses(
    (int First, int Second, FitClass[] Classes)[] Pairs,
    double Cutoff,
    double? DownHole
)
{
    /// <summary>With fewer places that have both variables, their cross variogram is mostly noise.</summary>
    private const int FewestTogether = 15;

    /// <param name="values">By variable.</param>
    /// <param name="requests">By variable: the options, and its strings.</param>
    /// <param name="lags">With their cutoff.</param>
    /// <param name="usesStrings">Whether strings get classes of their own.</param>
    /// <param name="isAnisotropic">Whether the model is.</param>
    /// <param name="backend">Where the pairs are summed.</param>
    public static JointClasses Of(
        LatentValues[] values,
        FitRequest[] requests,
        LagOptions lags,
        bool usesStrings,
        bool isAnisotropic,
        ComputeBackend? backend
    )
    {
        FitLags LagsOf(LatentValues own, SampleStrings? strings) =>
            FitLags.Of(own, lags, strings, isAnisotropic, requests[0], backend);
        FitLags[] direct =
        [
            .. values.Zip(requests, (own, request) => LagsOf(own, usesStrings ? request.Strings : null)),
        ];
        int[][] placeOf = new JointSamples(
            values.Select((own, variable) => (Invariant($"{variable}"), own.Samples))
        ).PlacesOf(PositionCode.Usual, out _);

        FitClass[] Cross(int a, int b)
        {
            int[][] together = VariablePairs.Together([placeOf[a], placeOf[b]]);
            if (together[0].Length < FewestTogether)
                return [];

            SampleSet first = values[a].Samples.Select(together[0]);
            SampleSet second = values[b].Samples.Select(together[1]);
            if (Polarization.Of(first, second, lags) is not { } mixed)
                return [];

            SampleStrings? strings = usesStrings ? SampleStrings.Find(mixed.Sum, requests[0].Processor) : null;
            FitClass[] ClassesOf(SampleSet mix) =>
                LagsOf(new LatentValues(mix, [mix.Data], MeanError: 0), strings).Classes;
            FitClass CrossOf(FitClass sum, FitClass difference) =>
                sum with
                {
                    Estimate = Polarization.Cross(sum.Estimate, difference.Estimate, mixed.Unit),
                };

            return [.. ClassesOf(mixed.Sum).Zip(ClassesOf(mixed.Difference), CrossOf)];
        }

        List<(int, int, FitClass[])> pairs = [];
        foreach ((int a, int b) in JointVariogram.PairsAmong(values.Length))
        {
            FitClass[] classes = a == b ? direct[a].Classes : Cross(a, b);
            if (classes.Length > 0)
                pairs.Add((a, b, classes));
        }
        return new JointClasses([.. pairs], lags.Cutoff!.Value, direct.Max(own => own.DownHole));
    }
}
