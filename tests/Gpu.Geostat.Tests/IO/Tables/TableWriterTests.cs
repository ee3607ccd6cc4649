using System.Globalization;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.Tests.IO.Tables;

public class TableWriterTests : CommandTest
{
    [Test]
    public void ACommaLocaleChangesNothingAndAFormulaStaysText()
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        var withComma = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        withComma.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo.CurrentCulture = withComma;
        try
        {
            using var table = new TableWriter(In("t.csv"));
            table.Header(["=cmd()", "b"]);
            table.Add(-1.5).Add(CovarianceModel.Parse("nugget(sill=0.5)").ToString());
            table.Commit();
            Assert.That(Read("t.csv"), Is.EqualTo("'=cmd(),b\n-1.5,nugget(sill=0.5)\n"));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
