using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fields;

/// <summary>
/// Realizations of a model with no sill. Its longest waves are vast, so only differences have a finite sum: S(x) −
/// S(x₀), with x₀ the first sample, or else the origin of the coordinates. Float32 could not hold those waves beside
/// the detail, so in each tile they become a <see cref="LongWaves"/> polynomial, and the kernels sum the rest.
/// </summary>
internal sealed class IncrementSource : IUnconditionalSource
{
    /// <summary>The wave numbers, per length of the samples' diagonal.</summary>
    private static readonly Interval BandPerDiagonal = new(1e-4, 1e6);

    /// <summary>Without samples no length is known, and the band serves any usual unit.</summary>
    private static readonly Interval BandPerUnit = new(1e-9, 1e6);

    /// <summary>
    /// The variogram is right to 0.1 % from this many radians of the highest wave to its inverse of the lowest.
    /// </summary>
    private const double Margin = 10;

    /// <summary>Float32 has steps of this share of a value, at most.</summary>
    private const double Float32Step = 1.2e-7;

    /// <summary>Steps beyond this share of the difference between neighboring nodes would show.</summary>
    private const double CoarsestStep = 0.01;

    private readonly SpectralSource _waves;
    private readonly Locations _targets;
    private readonly PointCloud? _sites;
    private readonly Displacement _anchor;

    public IncrementSource(
        SpectralSource waves,
        CovarianceModel model,
        PointCloud? sites,
        Locations targets,
        NoteList notes
    )
    {
        _waves = waves;
        _targets = targets;
        _sites = sites;
        _anchor = sites?.First ?? default;

        double FarthestAlong(int axis) =>
            axis < targets.Dimension
                ? Math.Max(targets.Extent(axis).High - _anchor[axis], _anchor[axis] - targets.Extent(axis).Low)
                : 0;
        var farthest = new Displacement(FarthestAlong(0), FarthestAlong(1), FarthestAlong(2));
        double? cell = (targets as Grid)?.Cell.Min();
        RequireWithinBand(farthest.Length, cell);
        if (sites is not null)
            return;

        notes.Inform(
            NoteKind.ModelChoice,
            $"A model with no sill has no mean. Each realization starts from 0, or the given mean, at the origin of the coordinates."
        );
        if (cell is not { } step)
            return;
        double valueInSteps = Math.Sqrt(model.Variogram(farthest.X, farthest.Y, farthest.Z) / model.Variogram(step));
        if (Float32Step * valueInSteps > CoarsestStep)
        {
            notes.Warn(
                NoteKind.Precision,
                $"so far from that origin, float32 rounds the differences between neighboring nodes visibly. Move the grid nearer to it."
            );
        }
    }

    /// <summary>The wave numbers to draw, in radians per unit.</summary>
    public static Interval BandFor(PointCloud? sites)
    {
        double diagonal = sites is null ? 0 : Vectors.Length(Arrays.From(3, sites.Side));
        return diagonal > 0
            ? new Interval(BandPerDiagonal.Low / diagonal, BandPerDiagonal.High / diagonal)
            : BandPerUnit;
    }

    public FieldTerms Terms(Processor processor, Tile tile, int[] realizations)
    {
        Nodes nodes = _targets.NodesOf(tile);
        var offsets = new float[realizations.Length * nodes.Count];
        var shortWaves = new WaveSet[realizations.Length];

        void Split(int member)
        {
            Wave[] waves = _waves.WavesOf(realizations[member]).ToArray();
            new LongWaves(waves, nodes, _anchor).Fill(offsets.AsSpan(member * nodes.Count, nodes.Count));
            shortWaves[member] = WaveSet.Of(waves);
        }

        processor.For(realizations.Length, Split);
        return _waves.Terms(processor, tile, realizations) with { Waves = shortWaves, Offsets = offsets };
    }

    public double[] AtSites(Processor processor, int realization, bool float32Suffices)
    {
        PointCloud sites = _sites!;
        Wave[] waves = _waves.WavesOf(realization).ToArray();
        var values = new double[sites.Count];
        new LongWaves(waves, sites, _anchor).Fill<double>(values);

        FieldTerms ofNugget = _waves.Terms(processor, tile: default, [realization]) with { Waves = null };
        float[] noise = HostFields.TermsAt(processor, ofNugget, sites);
        double[] ofShortWaves = HostFields.WavesAt(processor, WaveSet.Of(waves), sites);
        return Arrays.From(values.Length, site => values[site] + ofShortWaves[site] + noise[site]);
    }

    private void RequireWithinBand(double farthest, double? cell)
    {
        Interval band = BandFor(_sites);
        double shortest = Margin / band.High;
        double longest = 1 / (Margin * band.Low);
        if (farthest <= longest && !(cell < shortest))
            return;
        string remedy = _sites is null
            ? "Give the coordinates in another unit, or nearer to their origin."
            : "Check that the targets have the samples' coordinates.";
        throw InvalidInputException.Because(
            $"A model with no sill is simulated here for lags from {shortest:G2} to {longest:G2}, and these targets go beyond that. {remedy}"
        );
    }
}
