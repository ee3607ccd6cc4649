using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>The options that class pairs by lag.</summary>
internal sealed class LagInput(Verb verb)
{
    /// <summary>In degrees. Four directions 45° apart then share all pairs between them.</summary>
    private const double DefaultTolerance = 22.5;

    private readonly Option<double?> _lag = verb.Option<double?>(
        Topic.Lags,
        "--lag",
        "W",
        "The width of a lag class. Default: a fifteenth of the cutoff."
    );
    private readonly Option<double?> _cutoff = verb.Option<double?>(
        Topic.Lags,
        "--cutoff",
        "H",
        "The longest lag. Default: a third of the data's diagonal."
    );
    private readonly Option<string[]> _azimuth = verb.Option<string[]>(
        Topic.Lags,
        "--azimuth",
        "A[,A...]",
        "Directions, in degrees clockwise from north. Default: all together."
    );
    private readonly Option<string[]> _dip = verb.Option<string[]>(
        Topic.Lags,
        "--dip",
        "D[,D...]",
        "Their dips above the horizontal: one, or one each."
    );
    private readonly Option<double?> _tolerance = verb.Option<double?>(
        Topic.Lags,
        "--tolerance",
        "T",
        "The largest angle from a direction. Default: 22.5."
    );
    private readonly Option<double?> _bandwidth = verb.Option<double?>(
        Topic.Lags,
        "--bandwidth",
        "B",
        "The largest distance from a direction's line."
    );

    /// <summary>The columns that tell directions apart, after a table's own.</summary>
    public static string[] Columns(LagOptions lags) => lags.Directions.Count == 0 ? [] : ["azimuth", "dip"];

    /// <summary>A row's cells in those <see cref="Columns"/>.</summary>
    public static double[] Cells(Direction? direction) => direction is null ? [] : [direction.Azimuth, direction.Dip];

    public LagOptions Read(Session session) =>
        new()
        {
            Width = session.Get(_lag),
            Cutoff = session.Get(_cutoff),
            Directions = ReadDirections(session),
        };

    private Direction[] ReadDirections(Session session)
    {
        double[]? azimuths = session.Numbers(_azimuth);
        double[]? dips = session.Numbers(_dip);
        if (azimuths is null && dips is null)
        {
            if (session.Has(_tolerance) || session.Has(_bandwidth))
            {
                throw new InvalidInputException(
                    "--tolerance and --bandwidth belong to a direction. Give --azimuth too."
                );
            }

            return [];
        }

        azimuths ??= [0];
        dips ??= [0];
        if (azimuths.Length > 1 && dips.Length > 1 && azimuths.Length != dips.Length)
        {
            throw new InvalidInputException(
                "--azimuth and --dip have different numbers of angles. Give one dip, or one per azimuth."
            );
        }

        double tolerance = session.Get(_tolerance) ?? DefaultTolerance;
        var directions = new Direction[Math.Max(azimuths.Length, dips.Length)];
        for (int i = 0; i < directions.Length; i++)
        {
            // A single angle serves every direction.
            double azimuth = azimuths[i % azimuths.Length];
            double dip = dips[i % dips.Length];
            directions[i] = new Direction(azimuth, dip, tolerance, session.Get(_bandwidth));
        }
        return directions;
    }
}
