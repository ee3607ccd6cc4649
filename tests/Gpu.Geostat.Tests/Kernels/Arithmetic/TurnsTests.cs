using Gpu.Geostat.Kernels.Arithmetic;

namespace Gpu.Geostat.Tests.Kernels.Arithmetic;

public class TurnsTests
{
    [Test]
    public void TheCosineKeepsItsErrorBound()
    {
        IEnumerable<float> turns = Enumerable.Range(-50000, 100001).Select(step => step / 1e5f);
        double ErrorAt(float turn) => Math.Abs(Turns.Cos(turn) - double.CosPi(2.0 * turn));
        Expect.AllBelow(turns.Select(ErrorAt), 2e-6);
    }
}
