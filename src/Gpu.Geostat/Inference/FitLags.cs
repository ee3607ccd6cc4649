using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Inference;

/// <summary>The lag classes of one try of a variogram fit.</summary>
/// <param name="Classes">The classes that have pairs.</param>
/// <param name="Cutoff">The longest lag, across the strings if there are any.</param>
/// <param name="DownHole">The longest lag down upright holes, if those have classes of their own.</param>
internal sealed record FitLags(FitClass[] Classes, double Cutoff, double? DownHole = null)
{
    /// <summary>
    /// Holes are few, so lags across them reach this many times as far as the usual third of the diagonal.
    /// </summary>
    private const double LongerAcrossHoles = 1.5;

    /// <summary>Along a line, its own classes reach at least this many steps.</summary>
    private const int FewestStepsAlongLines = 8;

    /// <param name="values">What is fitted.</param>
    /// <param name="lags">As they were asked for.</param>
    /// <param name="strings">The strings that get classes of their own, if any.</param>
    /// <param name="isAnisotropic">Whether the model is.</param>
    /// <param name="request">The fit.</param>
    /// <param name="backend">Where the pairs are summed.</param>
    public static FitLags Of(
        LatentValues values,
        LagOptions lags,
        SampleStrings? strings,
        bool isAnisotropic,
        FitRequest request,
        ComputeBackend? backend
    )
    {
        PointSet points = values.Samples.Points;
        LagClasses resolved = lags.Resolve(points.Diameter);
        if (strings is { AreUpright: true })
            return InHoles(values, lags, strings, request);

        bool needsDirections = isAnisotropic && lags.Directions.Count == 0;
        LagOptions[] parts = needsDirections ? WithDirections(points, lags) : [lags];
        CancellationToken cancellation = request.Processor.Cancellation;
        FitClass[] classes =
        [
            .. parts.SelectMany(part => FitClass.Of(values, part, request.Options, backend, cancellation)),
        ];
        if (strings is null)
            return new FitLags(classes, resolved.Cutoff);

        // The first of the usual classes holds many steps along a line, and so hides the nugget.
        double along = Math.Max(resolved.Width, FewestStepsAlongLines * strings.Step);
        FitClass[] alongLines = new StringClasses(values, strings, request.Options.Estimator).Along(along);
        return new FitLags(
            [.. classes.Select(each => each with { LeastDistance = strings.Spacing / 2 }), .. alongLines],
            resolved.Cutoff
        );
    }

    private static FitLags InHoles(LatentValues values, LagOptions lags, SampleStrings holes, FitRequest request)
    {
        double diameter = values.Samples.Points.Diameter;
        LagClasses across = (
            lags with
            {
                Cutoff = lags.Cutoff ?? LongerAcrossHoles * LagOptions.DefaultCutoff(diameter),
            }
        ).Resolve(diameter);
        double downHole = Math.Max(holes.Length / 2, 2 * holes.Step);

        // Layers are level, unless the model says how they dip.
        StructureSpec? tilted = request.Covariance?.Structures.FirstOrDefault(structure =>
            structure.Azimuth is not null && (structure.Dip ?? structure.Rake) is not null
        );
        var axes = new Anisotropy(tilted?.Azimuth ?? 0, tilted?.Dip ?? 0, tilted?.Rake ?? 0);
        var up = Displacement.Along(axes.Axes(range: 1)[2], factor: 1);

        var classes = new StringClasses(values, holes, request.Options.Estimator);
        return new FitLags(
            [.. classes.Across(across.Width, across.Cutoff, up), .. classes.Along(downHole)],
            across.Cutoff,
            downHole
        );
    }

    /// <summary>
    /// Eight directions in a plane. In a volume there are four, and the vertical gets lags of its own, since deposits
    /// are thin.
    /// </summary>
    private static LagOptions[] WithDirections(PointSet points, LagOptions lags)
    {
        double thickness = points.Cloud.Side(axis: 2);
        if (thickness == 0)
            return [lags with { Directions = Arrays.From(8, i => new Direction(Azimuth: 22.5 * i, Tolerance: 11.25)) }];

        // A band of a tenth of the thickness keeps horizontal pairs in one layer.
        double band = thickness / 10 + lags.Resolve(points.Diameter).Width;
        LagOptions horizontal = lags with
        {
            Directions = Arrays.From(4, i => new Direction(Azimuth: 45 * i, Bandwidth: band)),
        };
        var vertical = new LagOptions { Cutoff = thickness / 2, Directions = [new Direction(Azimuth: 0, Dip: 90)] };
        return [horizontal, vertical];
    }
}
