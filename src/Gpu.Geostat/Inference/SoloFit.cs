using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Inference;

/// <summary>
/// The covariance of one variable of a <see cref="JointFit"/> that is independent of the others, as a single field's is
/// fitted. Like that of coupled variables, it gets an ellipse if the samples' likelihood clearly asks for one.
/// </summary>
internal sealed class SoloFit(SampleSet samples, FitOptions options, ComputeBackend? backend, Processor processor)
{
    /// <summary>An ellipse in a plane adds an azimuth and a ratio.</summary>
    private const int ParametersOfEllipse = 2;

    /// <param name="given">What is asked of the covariance, if anything.</param>
    /// <param name="hasMarginal">Whether the samples are normal scores, whose variance the sills must respect.</param>
    public ModelFit Run(CovarianceSpec? given, bool hasMarginal)
    {
        MarginalSpec? normal = hasMarginal ? NormalMarginal.Of(mean: 0, sd: 1).Spec : null;
        FitOptions plain = options with { Spec = ModelSpec.Of(normal, given), Declustering = DeclusteringMethod.None };
        var round = ModelFit.Fit(samples, plain, backend, processor.Cancellation);

        bool isLeftOpen = given is null && !options.Anisotropic && options.Lags.Directions.Count == 0;
        if (!isLeftOpen || !samples.Points.HasDirections)
            return round;

        ModelFit elliptic;
        try
        {
            elliptic = ModelFit.Fit(samples, plain with { Anisotropic = true }, backend, processor.Cancellation);
        }
        catch (InvalidInputException)
        {
            // The samples are too few for lags by direction.
            return round;
        }
        return IsClearlyLikelier(elliptic, round) ? elliptic : round;
    }

    private bool IsClearlyLikelier(ModelFit elliptic, ModelFit round)
    {
        LatentValues values = new LatentValues(samples, [samples.Data], MeanError: 0).Standardized();
        var likelihood = new JointLikelihood([values.Samples], Metric.Identity, processor);
        double LogLikelihoodOf(ModelFit fit) =>
            likelihood.Of(Coregionalization.Separate(fit.Model.Covariance.Standardized()));

        double price = CoregionSearch.PriceOfParameter * ParametersOfEllipse;
        return LogLikelihoodOf(elliptic) > LogLikelihoodOf(round) + price;
    }
}
