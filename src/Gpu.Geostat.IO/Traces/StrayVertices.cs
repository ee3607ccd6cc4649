using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.IO.Traces;

/// <summary>One mistyped vertex, or one at (0, 0), decides a map's mean length and its bounding box.</summary>
internal static class StrayVertices
{
    /// <summary>
    /// A vertex is stray beyond this many extents of the others, of which there must be enough to judge by.
    /// </summary>
    private const double FarOut = 10;
    private const int FewestVertices = 10;

    public static void Check((double X, double Y)[] vertices, string name, NoteList notes)
    {
        double[][] axes =
        [
            Array.ConvertAll(vertices, vertex => vertex.X),
            Array.ConvertAll(vertices, vertex => vertex.Y),
        ];
        foreach (double[] axis in axes)
        {
            Array.Sort(axis);
            if (axis is [< -RowSelection.LargestNumber, ..] or [.., > RowSelection.LargestNumber])
            {
                throw InvalidInputException.Because(
                    $"{name} has coordinates from {axis[0]} to {axis[^1]}, which is too far to compute with. "
                        + $"Correct them."
                );
            }
        }
        if (vertices.Length < FewestVertices)
            return;

        // The others are all but the two outermost at each end, which may be the ends of one trace.
        double extent = axes.Max(axis => axis[^3] - axis[2]);
        bool IsFar(double coordinate, double[] axis) =>
            Math.Max(axis[2] - coordinate, coordinate - axis[^3]) > FarOut * extent;
        int stray = Array.FindIndex(vertices, vertex => IsFar(vertex.X, axes[0]) || IsFar(vertex.Y, axes[1]));
        if (stray >= 0)
        {
            notes.Warn(
                NoteKind.Units,
                $"{name} has a vertex at ({vertices[stray].X}, {vertices[stray].Y}), far from all others. Check it."
            );
        }
    }
}
