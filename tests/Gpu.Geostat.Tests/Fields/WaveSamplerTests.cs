using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Tests.Fields;

public class WaveSamplerTests
{
    /// <summary>
    /// Over their phases, waves have the covariance Σ ½ a² cos 2π f·h. Its mean over realizations is the model's, and
    /// has far less noise than the fields' own.
    /// </summary>
    [Test]
    public void TheWavesCovarianceIsTheModels([Values(1, 2, 3)] int dimension, [Values(16, 1024)] int count)
    {
        var model = CovarianceModel.Parse("exponential(sill=2, scale=3)");
        var sampler = WaveSampler.Create(model.Structures[0], index: 0, dimension, WaveSampling.Stratified(count));
        Wave[][] realizations = Data.Many(400, key => Draw(sampler, count, key));
        foreach (double[] direction in new double[][] { [1, 0, 0], [0.6, -0.8, 0], [0.48, 0.6, -0.64] }[..dimension])
        {
            foreach (double distance in new[] { 0.5, 3, 9 })
            {
                var lag = Displacement.Along(direction, distance);
                double Covariance(Wave wave) =>
                    wave.Amplitude
                    * wave.Amplitude
                    / 2
                    * double.CosPi(2 * (wave.PhaseAt(lag.X, lag.Y, lag.Z) - wave.Phase));
                Expect.Mean(realizations.Select(waves => waves.Sum(Covariance)), 2 * Math.Exp(-distance / 3));
            }
        }
    }

    /// <summary>The spectrum of sin r / r in space is a sphere of radius 1, which no rotation may stretch.</summary>
    [Test]
    public void ARotationKeepsEveryWaveNumber()
    {
        var model = CovarianceModel.Parse("wave(scale=1)");
        var sampler = WaveSampler.Create(model.Structures[0], index: 0, dimension: 3, WaveSampling.Stratified(64));
        IEnumerable<Wave> waves = Enumerable.Range(0, 20).SelectMany(key => Draw(sampler, count: 64, key));
        IEnumerable<double> waveNumbers = waves.Select(wave =>
            2 * Math.PI * new Displacement(wave.X, wave.Y, wave.Z).Length
        );
        Assert.That(waveNumbers, Is.All.EqualTo(1).Within(1e-9));
    }

    private static Wave[] Draw(WaveSampler sampler, int count, int key)
    {
        var waves = new Wave[count];
        sampler.Draw((ulong)key, waves);
        return waves;
    }
}
