using Gpu.Geostat.Inference;
using Gpu.Geostat.Joint;

namespace Gpu.Geostat.Tests.Support;

/// <summary>A linear model of coregionalization in a plane, written from its definition.</summary>
internal sealed record TextbookModel(params TextbookModel.Part[] Parts)
{
    /// <summary>Two variables, with a correlation of 0.7.</summary>
    public static TextbookModel OfTwo { get; } =
        new(Nugget("0.1 0.02; 0.02 0.2"), Spherical("0.9 0.68; 0.68 0.8", range: 40));

    /// <summary>
    /// Three variables, whose structures differ in their ellipses and in the signs of their cross sills.
    /// </summary>
    public static TextbookModel OfThree { get; } =
        new(
            Nugget("0.1 0.05 0; 0.05 0.3 -0.1; 0 -0.1 0.2"),
            Spherical("0.5 -0.3 0.2; -0.3 1 0.1; 0.2 0.1 0.4", range: 20),
            Exponential("1 0.9 -0.6; 0.9 1.2 -0.5; -0.6 -0.5 0.9", range: 70, minorRatio: 0.5)
        );

    public int Count => Parts[0].Sills.Length;

    public string Text => string.Join(" + ", Parts.Select(part => part.Text));

    public static TextbookModel Of(int variables) => variables == 2 ? OfTwo : OfThree;

    /// <summary>Sills are given row by row, with semicolons between the rows.</summary>
    public static Part Nugget(string sills) => new("nugget", "", Matrix(sills), (dx, dy) => dx == 0 && dy == 0 ? 1 : 0);

    /// <summary>The major axis points north.</summary>
    public static Part Spherical(string sills, double range, double minorRatio = 1) =>
        new("spherical", ShapeText(range, minorRatio), Matrix(sills), (dx, dy) =>
            ExactField.Spherical(double.Hypot(dx / minorRatio, dy) / range)
        );

    public static Part Exponential(string sills, double range, double minorRatio = 1) =>
        new("exponential", ShapeText(range, minorRatio), Matrix(sills), (dx, dy) =>
            Math.Exp(-3 * double.Hypot(dx / minorRatio, dy) / range)
        );

    public double Covariance(int a, int b, double dx = 0, double dy = 0) =>
        Parts.Sum(part => part.Sills[a][b] * part.Correlation(dx, dy));

    public double Covariance(Reading a, Reading b) => Covariance(a.Variable, b.Variable, a.X - b.X, a.Y - b.Y);

    public double Variogram(int a, int b, double dx, double dy = 0) => Covariance(a, b) - Covariance(a, b, dx, dy);

    /// <summary>The product's model, with the names of <see cref="Readings"/>.</summary>
    public JointModel ToJoint(string? marginals = null) =>
        JointSpec.Parse(Text, marginals).ToModel(Readings.Names[..Count]);

    /// <summary>The same structures, with each sill as a function of the old matrix and two variables.</summary>
    public TextbookModel With(Func<double[][], int, int, double> sill)
    {
        Part Changed(Part part) =>
            part with
            {
                Sills = Data.Many(Count, a => Data.Many(Count, b => sill(part.Sills, a, b))),
            };

        return new TextbookModel(Array.ConvertAll(Parts, Changed));
    }

    /// <summary>One realization with means of 0 at some places, plus each one's error.</summary>
    public Reading[] Draw(Reading[] places, int seed)
    {
        double Entry(int i, int j) => Covariance(places[i], places[j]) + (i == j ? places[i].Error : 0);

        double[] values = new ExactField(places.Length, Entry).Draw(seed);
        return [.. places.Zip(values, (place, value) => place with { Value = value })];
    }

    private static double[][] Matrix(string rows) =>
        Array.ConvertAll(rows.Split("; "), row => Array.ConvertAll(row.Split(' '), Csv.Number));

    private static string ShapeText(double range, double minorRatio) =>
        Invariant($", range={range}") + (minorRatio == 1 ? "" : Invariant($", azimuth=0, minor_ratio={minorRatio}"));

    /// <summary>One structure, with the text of its parameters after the sills.</summary>
    internal sealed record Part(string Family, string Shape, double[][] Sills, Func<double, double, double> Correlation)
    {
        public string Text => $"{Family}(sill=[{string.Join(", ", Sills.Select(RowText))}]{Shape})";

        private static string RowText(double[] row) =>
            $"[{string.Join(", ", row.Select(sill => Invariant($"{sill}")))}]";
    }
}
