using Gpu.Geostat.Kernels.Algebra;

namespace Gpu.Geostat.Kriging;

/// <summary>How far one column of <see cref="ConjugateGradients"/> has come.</summary>
/// <remarks>
/// A residual r is an error in the data, which kriging carries into the field: a smooth one at its own size, and a
/// rough one at the size of Br, which measures it against what the neighbors leave unknown at each site. Both must be
/// small.
/// </remarks>
internal sealed class SolvedColumn
{
    // A tenth of the accuracy contract each, for the root mean square of a residual and for its largest entry.
    private const double TypicalError = 1e-5;
    private const double WorstError = 1e-4;

    private readonly int _rows;

    // What r and Br are measured against.
    private readonly double _plainUnit;
    private readonly double _whitenedUnit;

    private readonly double _firstExcess;

    /// <param name="index">Its place in the block.</param>
    /// <param name="data">The sizes of b.</param>
    /// <param name="rows">The number of sites.</param>
    /// <param name="sd">The field's standard deviation.</param>
    public SolvedColumn(int index, ResidualSizes data, int rows, double sd)
    {
        Index = index;
        _rows = rows;

        // Data from the model have r of the size σ, and Br of the size 1. Smaller or smoother data set their own scale,
        // since estimates do not depend on the sill.
        double spread = RootMeanSquare(data.Plain);
        double scale = ErrorScale.Of(sd, spread);
        _plainUnit = Math.Min(spread, scale);
        _whitenedUnit = Math.Min(RootMeanSquare(data.Whitened), scale / sd);
        Measure(data);
        _firstExcess = Excess;
    }

    public int Index { get; }

    /// <summary>The error over what is allowed.</summary>
    public double Excess { get; private set; }

    /// <summary>|Br|².</summary>
    public double WhitenedSquares { get; private set; }

    /// <summary>The root mean square of r.</summary>
    public double Misfit { get; private set; }

    public bool IsDone => Excess <= 1;

    /// <summary>The share of the digits that it has gained.</summary>
    public double Progress => IsDone ? 1 : Math.Max(0, 1 - Math.Log(Excess) / Math.Log(_firstExcess));

    public void Measure(ResidualSizes sizes)
    {
        WhitenedSquares = sizes.Whitened.Squares[Index];
        Misfit = RootMeanSquare(sizes.Plain);
        Excess = Math.Max(ExcessOf(sizes.Plain, _plainUnit), ExcessOf(sizes.Whitened, _whitenedUnit));
    }

    private double RootMeanSquare(ColumnSizes sizes) => Math.Sqrt(sizes.Squares[Index] / _rows);

    /// <summary>A column of zeros has none.</summary>
    private double ExcessOf(ColumnSizes sizes, double unit)
    {
        double typical = RootMeanSquare(sizes) / TypicalError;
        double worst = Math.Sqrt(sizes.LargestSquare[Index]) / WorstError;
        return unit == 0 ? 0 : Math.Max(typical, worst) / unit;
    }
}
