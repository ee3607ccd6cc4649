using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Devices;

namespace Gpu.Geostat.Tests.Kernels;

/// <summary>
/// The summary of every back end against two passes in float64. The category Small also runs under Oclgrind.
/// </summary>
[TestFixtureSource(typeof(Backends), nameof(Backends.Names))]
public class SummaryContractTests(string backend)
{
    /// <summary>A device returns float32, after a few roundings that do not add up over the realizations.</summary>
    private const double Roundings = 4 * 6e-8;

    [TestCase(1, 1, 1, Category = "Small")]
    [TestCase(131, 7, 3, Category = "Small")]
    [TestCase(1031, 50, 48)]
    [TestCase(3, 200_000, 5000)]
    public void StatisticsAreThoseOfTheValues(int nodes, int realizations, int perBatch) =>
        Check(Draw(nodes, realizations, normal => normal), perBatch, thresholds: [-1, 0.25f]);

    /// <summary>The squares of these are beyond the range of float32.</summary>
    [Test]
    public void ValuesOfAnySizeKeepTheirSpread([Values(1e-30, 1e30)] double unit) =>
        Check(Draw(nodes: 50, realizations: 40, normal => unit * normal), perBatch: 7, thresholds: [(float)unit]);

    [Test]
    public void ALargeMeanCostsTheSpreadNoDigits() =>
        Check(Draw(nodes: 50, realizations: 3000, normal => 1e4 + normal), perBatch: 48, thresholds: []);

    [Test]
    public void AHeavyTailKeepsItsSpread() =>
        Check(Draw(nodes: 50, realizations: 3000, normal => Math.Exp(6 * normal)), perBatch: 48, thresholds: [1]);

    /// <summary>A value that equals a threshold is not above it.</summary>
    [Test]
    public void TiedValuesAreCountedExactly() =>
        Check(Draw(nodes: 50, realizations: 30, Math.Floor), perBatch: 4, thresholds: [-1, 0, 1]);

    [Test]
    public void AConstantHasNoSpreadAtAll()
    {
        NodeStatistics statistics = Summarize(Draw(nodes: 5, realizations: 9, _ => 0.1), perBatch: 4, thresholds: []);
        Assert.That(statistics.Mean, Is.All.EqualTo((double)0.1f));
        Assert.That(statistics.Squares, Is.All.Zero);
    }

    /// <summary>A device may still have sums of the first summary in its queue when the second begins.</summary>
    [Test]
    public void ASummaryThatWasCanceledLeavesNothingInTheNext()
    {
        const int Nodes = 50;
        static IEnumerable<FieldTerms> OneBatchAndCancel()
        {
            yield return new FieldTerms(Means: [100, 200]);
            throw new OperationCanceledException();
        }

        var canceled = new SummaryQuery(OneBatchAndCancel(), Synthetic.Grid(Nodes), Thresholds: [0]);
        Assert.Throws<OperationCanceledException>(() =>
            Backends.Open(backend).Summarize(canceled, CancellationToken.None)
        );
        Check(Draw(Nodes, realizations: 6, normal => normal), perBatch: 2, thresholds: [0]);
    }

    /// <summary>[realization][node].</summary>
    private static float[][] Draw(int nodes, int realizations, Func<double, double> ofNormal)
    {
        var random = new RandomStream(key: 17);
        return Data.Many(realizations, _ => Data.Many(nodes, _ => (float)ofNormal(random.NextNormal())));
    }

    private NodeStatistics Summarize(float[][] values, int perBatch, float[] thresholds)
    {
        static FieldTerms TermsOf(float[][] batch) =>
            new(Means: new double[batch.Length]) { Offsets = [.. batch.SelectMany(field => field)] };

        var query = new SummaryQuery(
            values.Chunk(perBatch).Select(TermsOf),
            Synthetic.Grid(values[0].Length),
            thresholds
        );
        return Backends.Open(backend).Summarize(query, CancellationToken.None);
    }

    private void Check(float[][] values, int perBatch, float[] thresholds)
    {
        NodeStatistics statistics = Summarize(values, perBatch, thresholds);
        Assert.That(statistics.Count, Is.EqualTo(values.Length));
        for (int node = 0; node < values[0].Length; node++)
        {
            double[] atNode = Array.ConvertAll(values, field => (double)field[node]);
            double mean = atNode.Average();
            double squares = atNode.Sum(value => (value - mean) * (value - mean));
            double size = Math.Abs(mean) + Math.Sqrt(squares / atNode.Length);
            Assert.That(statistics.Mean[node], Is.EqualTo(mean).Within(Roundings * size));
            Assert.That(
                Math.Sqrt(statistics.Squares[node]),
                Is.EqualTo(Math.Sqrt(squares)).Within(Roundings * Math.Sqrt(squares))
            );
            foreach ((int index, float threshold) in thresholds.Index())
                Assert.That(statistics.Above[index][node], Is.EqualTo(atNode.Count(value => value > threshold)));
        }
    }
}
