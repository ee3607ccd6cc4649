namespace Gpu.Geostat.Resampling;

/// <summary>
/// Newton's method for the v in [0, 1] at which a rising function reaches a share of its total. The caller evaluates
/// the function.
/// </summary>
internal struct BracketedNewton(double share, double total)
{
    /// <summary>
    /// After some free rounds every fourth one bisects, so the bracket has closed long before the last.
    /// </summary>
    public const int MostRounds = 200;
    private const int FreeRounds = 12;
    private const int RoundsPerBisection = 4;

    /// <summary>Both are some thousand roundings of the kernels' sums.</summary>
    private const double ShareTolerance = 1e-11;
    private const double NarrowestBracket = 1e-12;

    private readonly double _wanted = share * total;
    private double _low = 0;
    private double _high = 1;

    /// <summary>Where to evaluate next, and in the end the solution. It starts at that of a straight line.</summary>
    public double Value { get; private set; } = share;

    public bool IsDone { get; private set; }

    /// <summary>Takes the function and its slope at <see cref="Value"/>.</summary>
    public void Step(double function, double slope, int round)
    {
        double excess = function - _wanted;
        if (excess > 0)
            _high = Value;
        else
            _low = Value;
        IsDone = Math.Abs(excess) < ShareTolerance * total || _high - _low < NarrowestBracket;
        if (IsDone)
            return;

        double newton = Value - excess / slope;
        bool mustBisect = round >= FreeRounds && round % RoundsPerBisection == 0;
        bool isInside = newton > _low && newton < _high;
        Value = isInside && !mustBisect ? newton : (_low + _high) / 2;
    }
}
