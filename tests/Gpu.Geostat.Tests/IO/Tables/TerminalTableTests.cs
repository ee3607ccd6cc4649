using System.Globalization;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.Tests.IO.Tables;

public class TerminalTableTests
{
    [TestCase(123456789, "123456789")]
    [TestCase(0.123456789, "0.123457")]
    [TestCase(5712345.678, "5712345.68")]
    [TestCase(-5712345.678, "-5712345.68")]
    public void CountsAndCoordinatesKeepTheirDigits(double number, string shown) =>
        Assert.That(number.ToString(TerminalTable.FormatFor(number), CultureInfo.InvariantCulture), Is.EqualTo(shown));
}
