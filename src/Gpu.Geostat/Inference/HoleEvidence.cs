using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Inference;

/// <summary>
/// Judges fitted models by how likely they make samples in holes. A few dozen holes give few pairs in each direction,
/// so least squares would find an ellipse, or a family, in their noise, and krige worse with it.
/// </summary>
internal sealed class HoleEvidence
{
    /// <summary>Akaike's price for an azimuth and a ratio, in log-likelihood.</summary>
    public const double PriceOfEllipse = 2;

    /// <summary>With more holes the variogram is as good, and with more samples the search would take long.</summary>
    private const int MostHolesToRefine = 300;
    private const int MostSitesToRefine = 6000;

    /// <summary>A gain of log-likelihood that changes no prediction visibly.</summary>
    private const double Tolerance = 0.05;

    private readonly bool _refines;

    private readonly SampleSet _sites;
    private readonly double _meanError;
    private readonly GaussianLikelihood _likelihood;

    public HoleEvidence(LatentValues values, SampleStrings holes, Processor processor)
    {
        _sites = new Sites(values.Samples, PositionCode.Usual, new NoteList()).Merged;
        _meanError = values.MeanError;
        _likelihood = new GaussianLikelihood(_sites.Points.Cloud, processor, holes.EvenMetric);
        _refines = holes.Members.Length <= MostHolesToRefine && _sites.Count <= MostSitesToRefine;
    }

    /// <summary>The same fit with the likeliest ranges near its own. Its sills stay.</summary>
    public FittedVariogram Refine(FittedVariogram fit, ModelTemplate template)
    {
        if (!_refines)
            return fit;

        double Cost(double[] point)
        {
            IEnumerable<CovarianceStructure> structures = template
                .Structures(point)
                .Zip(fit.Sills, (structure, sill) => structure.WithSill(sill));
            return -LogLikelihoodOf(new CovarianceModel(structures));
        }

        double[] best = Simplex.Minimize(Cost, fit.Point, Tolerance).Point;
        return fit with
        {
            Model = template.Finish(best, fit.Sills),
            Point = best,
            RangeIsAtItsLimit = template.RangeIsAtItsLimit(best, fit.Sills),
        };
    }

    /// <summary>For a model with a sill, about the samples' mean.</summary>
    public double LogLikelihoodOf(CovarianceModel model)
    {
        double mean = _sites.Data.Average();
        double sd = Math.Sqrt(model.Sill);

        ScoredSample Scored(int site)
        {
            double score = (_sites.Data[site] - mean) / sd;
            double error = _sites.Errors?[site] ?? _meanError;
            return new ScoredSample(Interval.At(score), Gauss.LogDensity(score) - Math.Log(sd), error / model.Sill);
        }

        return _likelihood.Evaluate(model.Standardized(), Copula.Gaussian, Arrays.From(_sites.Count, Scored));
    }
}
