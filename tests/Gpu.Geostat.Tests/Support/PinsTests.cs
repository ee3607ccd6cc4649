namespace Gpu.Geostat.Tests.Support;

public class PinsTests
{
    [Test]
    public void AColumnOrANameWithoutACheckIsReported()
    {
        var columns = Pins.OfColumns("mean,new_column\n1,2\n");
        var names = Pins.OfNames("name,value\nmean,1\nnew_name,2\n");
        columns.Check("mean", 1);
        names.Check("mean", 1);

        Assert.That(columns.Unchecked, Is.EqualTo(new[] { "new_column" }));
        Assert.That(names.Unchecked, Is.EqualTo(new[] { "new_name" }));
    }
}
