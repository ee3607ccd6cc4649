namespace Gpu.Geostat.Tests.Support;

/// <summary>Commands on <see cref="Survey"/>, which lies in the folder.</summary>
public abstract class SurveyTest : CommandTest
{
    [SetUp]
    public void WriteSurvey() => Write("survey.csv", Survey.Text);
}
