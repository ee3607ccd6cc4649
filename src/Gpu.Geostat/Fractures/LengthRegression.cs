using Gpu.Geostat.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Gpu.Geostat.Fractures;

/// <summary>
/// What a trace's azimuth and attributes say of its true length. The length's normal score is regressed on harmonics of
/// the azimuth and on the attributes' normal scores. This serves only to complete the cut traces.
/// </summary>
internal sealed class LengthRegression
{
    /// <summary>Each harmonic takes this many traces. Three follow a peak as narrow as 30°.</summary>
    private const int TracesPerHarmonic = 30;
    private const int MostHarmonics = 3;

    /// <summary>The residual is at least this wide, so that no class of lengths is ruled out.</summary>
    private const double LeastSd = 0.1;

    /// <summary>Predicted scores are tallied in cells of half that, from −6 to 6.</summary>
    private const double CellWidth = LeastSd / 2;
    private const int Cells = 240;

    /// <summary>By trace: 1, then the harmonics, then the attributes' scores.</summary>
    private readonly double[][] _features;
    private readonly double[] _predicted;
    private double _sd = 1;

    public LengthRegression(FractureNetwork map)
    {
        int harmonics = Math.Min(MostHarmonics, map.Count / TracesPerHarmonic);
        double[][] scores =
        [
            .. map.Attributes.Select(values => Array.ConvertAll(Ranking.Ranks(values), Gauss.Quantile)),
        ];
        double[] FeaturesOf(int trace)
        {
            List<double> features = [1];
            for (int harmonic = 1; harmonic <= harmonics; harmonic++)
            {
                (double sine, double cosine) = double.SinCosPi(harmonic * map.Azimuths[trace] / 90);
                features.AddRange(sine, cosine);
            }
            features.AddRange(scores.Select(ofAttribute => ofAttribute[trace]));
            return [.. features];
        }

        _features = Arrays.From(map.Count, FeaturesOf);
        _predicted = new double[map.Count];
    }

    /// <summary>Weighted least squares, for each trace's weight and the moments of its score.</summary>
    public void Fit(double[] weights, double[] meanScores, double[] scoreVariances)
    {
        int size = _features[0].Length;
        double[][] gram = Arrays.Zeros(size, size);
        var moments = new double[size];
        for (int trace = 0; trace < weights.Length; trace++)
        {
            double[] features = _features[trace];
            for (int row = 0; row < size; row++)
                Vectors.AddScaled(gram[row], features, weights[trace] * features[row]);
            Vectors.AddScaled(moments, features, weights[trace] * meanScores[trace]);
        }

        // A ridge as strong as one trace keeps the harmonics of a narrow set apart.
        double meanWeight = weights.Average();
        for (int row = 1; row < size; row++)
            gram[row][row] += meanWeight;
        double[] slopes = [.. CreateMatrix.DenseOfRowArrays(gram).Solve(CreateVector.Dense(moments))];

        double squares = 0;
        for (int trace = 0; trace < weights.Length; trace++)
        {
            _predicted[trace] = Vectors.Dot(_features[trace], slopes);
            double residual = meanScores[trace] - _predicted[trace];
            squares += weights[trace] * (residual * residual + scoreVariances[trace]);
        }
        int degreesOfFreedom = Math.Max(1, weights.Length - size);
        _sd = Math.Max(LeastSd, Math.Sqrt(squares / (meanWeight * degreesOfFreedom)));
    }

    /// <summary>The density of a score for one trace, up to a constant factor.</summary>
    public double DensityFor(int trace, double score) => DensityAbout(_predicted[trace], score);

    /// <summary>The same density for all fractures together, at each of some scores.</summary>
    public double[] DensitiesForAll(double[] scores, double[] weights)
    {
        var weightOfCell = new double[Cells];
        for (int trace = 0; trace < weights.Length; trace++)
            weightOfCell[(int)Math.Clamp(_predicted[trace] / CellWidth + Cells / 2, 0, Cells - 1)] += weights[trace];

        int[] used = Arrays.IndicesWhere(Cells, cell => weightOfCell[cell] > 0);
        double DensityAt(double score) =>
            used.Sum(cell => weightOfCell[cell] * DensityAbout((cell + 0.5 - Cells / 2) * CellWidth, score));
        return Array.ConvertAll(scores, DensityAt);
    }

    /// <summary>Beyond about four residuals it is level, so a score that nothing predicts favors no trace.</summary>
    private double DensityAbout(double predicted, double score)
    {
        const double Level = 1e-4;
        double residual = (score - predicted) / _sd;
        return Math.Exp(-residual * residual / 2) + Level;
    }
}
