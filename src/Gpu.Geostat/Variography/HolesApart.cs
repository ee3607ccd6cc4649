using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Variography;

/// <summary>
/// Moves each hole, unturned, so far from the others that no pair between two lies within the cutoff. The pair kernels
/// and every estimator then give a variogram down the hole.
/// </summary>
internal static class HolesApart
{
    private const int MostDefaultClasses = 30;

    public static (SampleSet Samples, LagOptions Lags) Arrange(SampleSet samples, LagOptions lags)
    {
        if (samples.Holes is not { } holes)
        {
            throw new InvalidInputException(
                "A variogram down the hole needs to know the holes.",
                new Remedy(RemedyKind.NameHoles, "Give the samples theirs, with WithHoles.")
            );
        }
        PointCloud points = samples.Points.Cloud;
        var strings = new SampleStrings(points, new KdTree(points, Metric.Identity), holes);
        if (strings.Step == 0)
        {
            throw new InvalidInputException(
                "No hole has samples at two places, so there are no pairs down a hole. Check the column of the holes, and that the depth is a coordinate."
            );
        }

        double cutoff = lags.Cutoff ?? Math.Max(strings.Length / 2, strings.Step);
        double width = lags.Width ?? strings.Step * Math.Ceiling(cutoff / strings.Step / MostDefaultClasses);
        if (lags.Cutoff is null)
            cutoff = width * Math.Ceiling(cutoff / width - Sector.Slack);

        // Each hole starts at a node of a square lattice.
        double longest = strings.Members.Max(members =>
            members.Max(sample => points.Between(sample, members[0]).Length)
        );
        double gap = 2 * (longest + Math.Abs(cutoff));
        int side = (int)Math.Ceiling(Math.Sqrt(strings.Members.Length));
        double[][] moved = Arrays.Zeros(3, samples.Count);
        foreach ((int hole, int[] members) in strings.Members.Index())
        {
            foreach (int sample in members)
            {
                Displacement fromStart = points.Between(sample, members[0]);
                moved[0][sample] = fromStart.X + gap * (hole % side);
                moved[1][sample] = fromStart.Y + gap * (hole / side);
                moved[2][sample] = fromStart.Z;
            }
        }
        return (samples.At(new PointSet(moved)), lags with { Width = width, Cutoff = cutoff });
    }
}
