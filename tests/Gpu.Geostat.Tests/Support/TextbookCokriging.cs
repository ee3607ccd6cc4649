namespace Gpu.Geostat.Tests.Support;

/// <summary>
/// Cokriging by the dense system of <see cref="TextbookKriging"/>. Each variable's trend functions are 0 at the other
/// variables' samples.
/// </summary>
internal sealed record TextbookCokriging(TextbookModel Model)
{
    /// <summary>One variable's functions. With none, the means are <see cref="Means"/>.</summary>
    public Func<Reading, double[]> Trend { get; init; } = _ => [1];

    public double[] Means { get; init; } = new double[Model.Count];

    /// <summary>Each variable's number of nearest samples.</summary>
    public int Neighbors { get; init; } = int.MaxValue;

    public static TextbookCokriging Simple(TextbookModel model) => new(model) { Trend = _ => [] };

    public Kriged At(Reading[] samples, Reading target)
    {
        IEnumerable<Reading> NearestOf(int variable) => samples.Of(variable).OrderBy(target.DistanceTo).Take(Neighbors);

        Reading[] used = [.. Enumerable.Range(0, Model.Count).SelectMany(NearestOf)];
        return From(used, target.Variable, RowOf(used, target), Model.Covariance(target, target));
    }

    /// <summary>The mean over a square, by Gauss's rule with four points along each axis. It has no nugget.</summary>
    public Kriged OverBlock(Reading[] samples, Reading center, double side)
    {
        var rule = new MathNet.Numerics.Integration.GaussLegendreRule(-0.5, 0.5, order: 4);
        double[] weights = Data.Many(16, point => rule.Weights[point % 4] * rule.Weights[point / 4]);
        Reading PointAt(int point) =>
            new(
                center.Variable,
                center.X + side * rule.Abscissas[point % 4],
                center.Y + side * rule.Abscissas[point / 4]
            );
        double MeanOver(Func<int, double> of) => Enumerable.Range(0, 16).Sum(point => weights[point] * of(point));

        var continuous = new TextbookModel(Array.FindAll(Model.Parts, part => part.Family != "nugget"));
        double[][] rows = Data.Many(16, point => RowOf(samples, PointAt(point)));
        double[] rightSide = Data.Many(rows[0].Length, column => MeanOver(point => rows[point][column]));
        double variance = MeanOver(a => MeanOver(b => continuous.Covariance(PointAt(a), PointAt(b))));
        return From(samples, center.Variable, rightSide, variance);
    }

    /// <summary>Each sample from the others, or from those at other places.</summary>
    public Kriged[] LeaveOut(Reading[] samples, int variable, bool wholePlace = false)
    {
        Kriged Without(Reading left)
        {
            Reading[] kept = Array.FindAll(samples, other => wholePlace ? other.DistanceTo(left) > 0 : other != left);
            return At(kept, left);
        }

        return Array.ConvertAll(samples.Of(variable), Without);
    }

    private double[] RowOf(Reading[] samples, Reading target)
    {
        double[] own = Trend(target);
        var functions = new double[Model.Count * own.Length];
        own.CopyTo(functions, target.Variable * own.Length);
        return [.. samples.Select(sample => Model.Covariance(sample, target)), .. functions];
    }

    private Kriged From(Reading[] samples, int variable, double[] rightSide, double variance)
    {
        double[][] rows = Array.ConvertAll(samples, sample => RowOf(samples, sample));
        for (int i = 0; i < rows.Length; i++)
            rows[i][i] += samples[i].Error;

        double[] residuals = Array.ConvertAll(samples, sample => sample.Value - Means[sample.Variable]);
        Kriged kriged = TextbookKriging.Solve(rows, residuals, rightSide, variance);
        return kriged with { Mean = kriged.Mean + Means[variable] };
    }
}
