using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels.Interpolation;

/// <summary>
/// Coordinates in a thread's working memory: either the three axes of a lattice, or the x, y and z of scattered points.
/// Each may be read a vector beyond its end.
/// </summary>
internal readonly unsafe struct Axes
{
    /// <summary>Takes the memory from a room, and leaves it to be filled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Axes(Room room, int countX, int countY, int countZ)
    {
        CountX = countX;
        CountY = countY;
        CountZ = countZ;
        X = room.For(countX + countY + countZ);
        Y = X + countX;
        Z = Y + countY;

        // Lanes beyond the end are computed too, and must not meet a NaN or a slow subnormal number.
        new Span<double>(Z + countZ, Room.Slack).Clear();
    }

    public double* X { get; }

    public double* Y { get; }

    public double* Z { get; }

    public int CountX { get; }

    public int CountY { get; }

    public int CountZ { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Axes Of(in ChebyshevGrid grid, Room room)
    {
        var axes = new Axes(room, grid.Orders.X, grid.Orders.Y, grid.Orders.Z);
        grid.Read(axis: 0, axes.X);
        grid.Read(axis: 1, axes.Y);
        grid.Read(axis: 2, axes.Z);
        return axes;
    }

    /// <summary>The nodes of a lattice as points in a metric, x fastest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Axes ToPoints(in Metric metric, Room room)
    {
        int count = CountX * CountY * CountZ;
        var points = new Axes(room, count, count, count);
        int point = 0;
        for (int z = 0; z < CountZ; z++)
        {
            for (int y = 0; y < CountY; y++)
            {
                // Sites take the same steps, so one that lies on a node is at a distance of exactly 0.
                for (int x = 0; x < CountX; x++, point++)
                    (points.X[point], points.Y[point], points.Z[point]) = metric.Apply(X[x], Y[y], Z[z]);
            }
        }
        return points;
    }
}
