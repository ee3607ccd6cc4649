using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels.Interpolation;

/// <summary>Distances among which a correlation is not smooth.</summary>
internal readonly record struct KinkBand(double Low, double High);

/// <summary>Finds where a correlation has kinks, besides r = 0. No polynomial may be laid across one.</summary>
internal static class KinkSearch
{
    /// <summary>Each trial covers two such steps, so a kink at one's end is in the middle of the next.</summary>
    private const int StepsPerOctave = 16;

    /// <summary>A smooth function needs far fewer terms than this over a trial's 9 % of its distance.</summary>
    private const int SmoothOrder = 14;

    /// <summary>Above the rounding of a function that is computed by quadrature or recurrence.</summary>
    private const double SmoothError = 1e-11;

    /// <summary>The bands in ascending order, among the distances between two powers of 2.</summary>
    public static KinkBand[] Of(RadialProfile profile, int lowestOctave, int highestOctave) =>
        profile.Kinks switch
        {
            ProfileKinks.None => [],
            ProfileKinks.AtOne => [new KinkBand(1, 1)],
            _ => Search(profile.Exact, lowestOctave, highestOctave),
        };

    private static KinkBand[] Search(Func<double, double> correlation, int lowestOctave, int highestOctave)
    {
        List<KinkBand> bands = [];
        var values = new double[SeriesTail.Places.Length];
        var errors = new float[SeriesTail.Length];
        for (int step = lowestOctave * StepsPerOctave; step < highestOctave * StepsPerOctave; step++)
        {
            double low = Math.Pow(2, (double)step / StepsPerOctave);
            double high = Math.Pow(2, (step + 2.0) / StepsPerOctave);
            for (int i = 0; i < values.Length; i++)
                values[i] = correlation((low + high) / 2 + (high - low) / 2 * SeriesTail.Places[i]);

            Array.Clear(errors);
            SeriesTail.Raise(values, errors);
            if (errors[SmoothOrder] <= SmoothError)
                continue;
            if (bands.Count > 0 && bands[^1].High >= low)
                bands[^1] = bands[^1] with { High = high };
            else
                bands.Add(new KinkBand(low, high));
        }
        return [.. bands];
    }
}
