using Gpu.Geostat.Circular;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Resampling;

/// <summary>The way between a column's values and their ranks in (0, 1).</summary>
/// <param name="Quantile">The value at a rank.</param>
/// <param name="Rank">The rank of a value. A second argument in (0, 1) places it among its ties.</param>
internal sealed record ColumnMargin(Func<double, double> Quantile, Func<double, double, double> Rank)
{
    /// <summary>A drawn rank may round to 0 or 1. This takes it to a normal score of ∓8.</summary>
    private const double RankMargin = 1e-15;

    public static ColumnMargin Fit(TableColumn column, Processor processor, NoteList notes)
    {
        IReadOnlyList<double> values = column.Values;
        if (column.Min > values.Min() || column.Max < values.Max())
        {
            throw InvalidInputException.Because(
                $"'{column.Name}' runs from {values.Min()} to {values.Max()}, beyond its bounds. Widen them."
            );
        }

        if (column.Marginal is not { } text)
            return Smoothed(column, processor);
        if ((column.Min ?? column.Max) is not null)
        {
            throw new InvalidInputException(
                $"'{column.Name}' has both bounds and a parametric marginal. Give one of the two."
            );
        }

        if (column.IsAngle)
        {
            var mixture = VonMises.Fit(text, values, column.Periodicity);
            notes.Inform(NoteKind.ModelChoice, $"Marginal of '{column.Name}': {mixture}");
            return new ColumnMargin(mixture.Tabulate(), Rank: (value, _) => mixture.Cdf(value));
        }

        double[] data = [.. values];
        Marginal marginal = MarginalFitting.Fit(MarginalSpec.Parse(text).WithZerosInBulk(data), data, notes);
        notes.Inform(NoteKind.ModelChoice, $"Marginal of '{column.Name}': {marginal}");
        return Parametric(marginal);
    }

    private static ColumnMargin Smoothed(TableColumn column, Processor processor)
    {
        var smooth = new KantorovichQuantile(column.Values, column.Min, column.Max);
        double[] sorted = [.. column.Values.Order()];
        double RankOf(double value, double place)
        {
            int below = Sorted.CountBelow(sorted, value);
            int upTo = Sorted.CountUpTo(sorted, value);
            bool isTied = upTo - below > 1;
            return isTied ? double.Lerp(below, upTo, place) / sorted.Length : smooth.Cdf(value);
        }

        Func<double, double> quantile = smooth.Tabulate(processor);
        if (Ties.DetectionLimit(sorted) is not { } lowest)
            return new ColumnMargin(quantile, RankOf);

        // Zeros in bulk, or values at a detection limit, keep their share. Smoothing would lift many of them a little.
        double share = (double)Sorted.CountUpTo(sorted, lowest) / sorted.Length;
        return new ColumnMargin(rank => rank <= share ? lowest : Math.Max(lowest, quantile(rank)), RankOf);
    }

    private static ColumnMargin Parametric(Marginal marginal)
    {
        double ValueAt(double rank) => marginal.Quantile(Math.Clamp(rank, RankMargin, 1 - RankMargin));
        double RankOf(double value, double place)
        {
            Interval scores = marginal.ScoresOf(value);
            return double.Lerp(Gauss.Cdf(scores.Low), Gauss.Cdf(scores.High), place);
        }

        return new ColumnMargin(ValueAt, RankOf);
    }
}
