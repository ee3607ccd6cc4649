namespace Gpu.Geostat.Numerics;

/// <summary>Kiefer's search along a line. Unlike MathNet's, it accepts a best point at either end.</summary>
internal static class GoldenSection
{
    /// <summary>Where a function with one peak is highest in an interval, to within a tolerance.</summary>
    public static double Maximize(Func<double, double> function, Interval within, double tolerance)
    {
        (double low, double high) = within;
        double left = double.Lerp(high, low, GoldenSteps.Step);
        double right = double.Lerp(low, high, GoldenSteps.Step);
        double atLeft = function(left);
        double atRight = function(right);
        while (high - low > tolerance)
        {
            // The better point stays, and divides the narrower interval in the same ratio.
            if (atLeft >= atRight)
            {
                high = right;
                right = left;
                atRight = atLeft;
                left = double.Lerp(high, low, GoldenSteps.Step);
                atLeft = function(left);
            }
            else
            {
                low = left;
                left = right;
                atLeft = atRight;
                right = double.Lerp(low, high, GoldenSteps.Step);
                atRight = function(right);
            }
        }
        return (low + high) / 2;
    }
}
