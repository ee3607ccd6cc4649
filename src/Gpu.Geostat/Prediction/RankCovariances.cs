using Gpu.Geostat.Basics;
using Gpu.Geostat.Copulas;

namespace Gpu.Geostat.Prediction;

/// <summary>
/// Covariances between functions of two ranks, tabulated against the Gaussian correlation: of the indicators of some
/// thresholds, C(u, v) − uv; or, with no thresholds, of the ranks themselves, Spearman's rho / 12.
/// </summary>
internal sealed class RankCovariances
{
    private const int Steps = 256;

    private readonly double[] _table;
    private readonly int _count;

    public RankCovariances(Copula copula, double[] thresholds)
    {
        (Thresholds, _count) = (thresholds, Math.Max(1, thresholds.Length));
        _table = new double[(Steps + 2) * _count * _count];
        var boxes = Array.ConvertAll(thresholds, u => copula.Below(Gauss.Quantile(u)));
        for (int step = 0; step <= Steps; step++)
        {
            // Even in √(1 − ρ), since indicator covariances fall that steeply from ρ = 1.
            double rho = Math.Max(-0.9999, 1 - 2.0 * step * step / (Steps * Steps));
            for (int a = 0; a < _count; a++)
            {
                for (int b = 0; b <= a; b++)
                {
                    _table[(step * _count + a) * _count + b] = _table[(step * _count + b) * _count + a] = thresholds.Length == 0 ? copula.Spearman(rho) / 12
                        : BivariateGauss.Box(boxes[a], boxes[b], rho) - Gauss.Between(boxes[a].Low, boxes[a].High) * Gauss.Between(boxes[b].Low, boxes[b].High);
                }
            }
        }
    }

    public double[] Thresholds { get; }

    public static double PositionOf(double rho) => Steps * Math.Sqrt(Math.Clamp((1 - rho) / 2, 0, 1));

    public double At(double position, int a, int b)
    {
        int step = (int)position, at = (step * _count + a) * _count + b;
        return _table[at] + (position - step) * (_table[at + _count * _count] - _table[at]);
    }

    /// <summary>A function's centered value for a sample whose rank is uniform on an interval.</summary>
    public double Centered(int function, double low, double high) => Thresholds.Length == 0 ? (low + high - 1) / 2
        : (Thresholds[function] is var u && u >= high ? 1 : u <= low ? 0 : (u - low) / (high - low)) - Thresholds[function];
}
