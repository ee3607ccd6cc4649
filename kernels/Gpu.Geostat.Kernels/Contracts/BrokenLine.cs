namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>
/// The knots of a <see cref="ValueMap"/>: even ones and the function's corners, with each piece halved until it is
/// straight.
/// </summary>
internal sealed class BrokenLine
{
    /// <summary>
    /// The line departs from the function by no more than a shift of this size in the Gaussian value would cause.
    /// </summary>
    private const double Tolerance = 1e-5;

    /// <summary>A step is then located well within the tolerance.</summary>
    private const double NarrowestPiece = Tolerance / 8;

    /// <summary>The range and the rounding of float32, in which the values are stored.</summary>
    private const double Largest = 1e37;
    private const double Smallest = 1e-37;
    private const double Rounding = 3e-8;

    private const int EvenKnotsEachWay = 64;

    private readonly Func<double, double> _function;
    private readonly bool _isStepped;

    /// <param name="function">What the line follows.</param>
    /// <param name="reach">The knots run from minus to plus this.</param>
    /// <param name="corners">Where the function is not smooth.</param>
    /// <param name="isStepped">Whether it has whole values, so that only a level piece is straight.</param>
    public BrokenLine(Func<double, double> function, float reach, IEnumerable<double> corners, bool isStepped)
    {
        _function = function;
        _isStepped = isStepped;
        IEnumerable<float> even = Enumerable
            .Range(-EvenKnotsEachWay, 2 * EvenKnotsEachWay + 1)
            .Select(step => step * reach / EvenKnotsEachWay);
        IEnumerable<float> inside = corners.Select(corner => (float)corner).Where(corner => Math.Abs(corner) <= reach);
        float[] coarse = [.. even.Concat(inside).Distinct().Order()];

        Knots.Add(coarse[0]);
        Values.Add(ValueAt(coarse[0]));
        foreach (float next in coarse.Skip(1))
            ExtendTo(next, ValueAt(next));
    }

    public List<float> Knots { get; } = [];

    public List<double> Values { get; } = [];

    private double ValueAt(double gaussian) => Math.Clamp(_function(gaussian), -Largest, Largest);

    private void ExtendTo(float right, double atRight)
    {
        float left = Knots[^1];
        float middle = 0.5f * (left + right);
        bool canBeHalved = (double)right - left > NarrowestPiece && middle > left && middle < right;
        if (canBeHalved)
        {
            double atMiddle = ValueAt(middle);
            if (IsBent(middle, atMiddle, right, atRight))
            {
                ExtendTo(middle, atMiddle);
                ExtendTo(right, atRight);
                return;
            }
        }
        Knots.Add(right);
        Values.Add(atRight);
    }

    /// <summary>Whether the piece from the last knot misses the function in its middle.</summary>
    private bool IsBent(float middle, double atMiddle, float right, double atRight)
    {
        float left = Knots[^1];
        double atLeft = Values[^1];
        if (_isStepped)
            return atLeft != atRight || atLeft != atMiddle;

        double width = (double)right - left;
        double rise = atRight - atLeft;
        double onLine = atLeft + rise * (middle - left) / width;
        double allowed = Tolerance * Math.Abs(rise) / width + Rounding * Math.Abs(atMiddle) + Smallest;
        return Math.Abs(atMiddle - onLine) > allowed;
    }
}
