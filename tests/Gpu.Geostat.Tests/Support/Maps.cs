using Gpu.Geostat.Fractures;

namespace Gpu.Geostat.Tests.Support;

/// <summary>Trace maps for tests.</summary>
internal static class Maps
{
    public const string Lognormal = "lognormal(mu=2.7, sigma=0.7)";

    public static Window Square { get; } = new(0, 0, 100, 100);

    public static Window Strip { get; } = new(0, 0, 200, 40);

    /// <summary>An L with a triangular hole, at UTM coordinates.</summary>
    public static Window Irregular { get; } = IrregularAt(500_000, 6_000_000);

    public static Window Named(string name) =>
        name switch
        {
            nameof(Square) => Square,
            nameof(Strip) => Strip,
            _ => Irregular,
        };

    public static FractureNetwork Of(FractureModel model, Window window, double p21, int realization, long seed = 1) =>
        model.Simulate(window, PointProcess.Poisson(p21 / model.MeanLength), seed, realization);

    /// <summary>Straight traces, each as x0, y0, x1, y1 and any aperture.</summary>
    public static FractureNetwork OfLines(Window? window, params IEnumerable<double[]> lines) =>
        new(
            lines.Select(line => new FractureTrace([(line[0], line[1]), (line[2], line[3])], line[4..])),
            window,
            lines.Any(line => line.Length > 4) ? ["aperture"] : []
        );

    public static IEnumerable<FractureTrace> TracesOf(FractureNetwork network, string? set = null) =>
        network.Pieces.Select(
            (piece, trace) => new FractureTrace([piece.At(0), piece.At(1)], network.AttributesOf(trace)) { Set = set }
        );

    private static Window IrregularAt(double east, double north)
    {
        (double X, double Y)[] Moved(params (double X, double Y)[] ring) =>
            Array.ConvertAll(ring, point => (east + point.X, north + point.Y));

        return new Window([
            Moved((0, 0), (130, 0), (130, 60), (70, 60), (70, 120), (0, 120)),
            Moved((20, 20), (45, 25), (30, 50)),
        ]);
    }
}
