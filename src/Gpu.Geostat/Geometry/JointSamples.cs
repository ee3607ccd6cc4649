using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Geometry;

/// <summary>
/// The samples of several variables. Each has its own, so any may be missing anywhere; values at one place belong
/// together.
/// </summary>
public sealed class JointSamples
{
    /// <summary>Names that differ, each with its samples, all in one kind of coordinates.</summary>
    public JointSamples(params IEnumerable<(string Name, SampleSet Samples)> variables)
    {
        (string Name, SampleSet Samples)[] given = [.. variables];
        Names = RequireNames([.. given.Select(variable => variable.Name)]);
        Sets = [.. given.Select(variable => variable.Samples)];
        foreach ((string name, SampleSet samples) in given)
        {
            PointSet first = Sets[0].Points;
            if (samples.Points.Dimension != first.Dimension || samples.Points.Surface != first.Surface)
            {
                throw new InvalidInputException(
                    $"'{name}' has other coordinates than '{Names[0]}'. Give all variables the same."
                );
            }
        }
    }

    /// <summary>The variables' names.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The points of all variables, one variable after another.</summary>
    public PointSet Points => field ??= AllPoints();

    internal SampleSet[] Sets { get; }

    internal int Count => Sets.Length;

    /// <summary>The samples of one variable, counted from 0.</summary>
    public SampleSet this[int variable] => Sets[Require.Between(variable, 0, Count - 1, "The variable")];

    internal static string[] RequireNames(string[] names)
    {
        if (names.Length == 0 || Array.Exists(names, string.IsNullOrWhiteSpace))
            throw new InvalidInputException("Give at least one variable, and a name for each.");
        IEnumerable<KeyValuePair<string, int>> counts = names.CountBy(name => name, StringComparer.OrdinalIgnoreCase);
        if (counts.FirstOrDefault(each => each.Value > 1).Key is { } twice)
        {
            throw new InvalidInputException(
                $"The variable '{twice}' is given twice, and a copy adds nothing. Give each once."
            );
        }
        return names;
    }

    /// <summary>Other samples of the same variables.</summary>
    internal JointSamples With(Func<SampleSet, int, SampleSet> change) => new(Names.Zip(Sets.Select(change)));

    internal JointSamples Select(int[] variables) => new(Names.Pick(variables).Zip(Sets.Pick(variables)));

    /// <summary>All in metres through one projection, if they are in degrees.</summary>
    internal JointSamples InMetres(bool needsDirections, NoteList notes)
    {
        var projection = Projection.For(Points, needsDirections, notes);
        return projection is null ? this : With((samples, _) => projection.Apply(samples));
    }

    /// <summary>
    /// For each variable, the place of each of its samples, as a number from 0 that all variables share.
    /// </summary>
    internal int[][] PlacesOf(PositionCode positions, out Sites places)
    {
        places = new Sites(new SampleSet(Points, new double[Points.Count]), positions, new NoteList());
        var bySample = new int[Count][];
        int first = 0;
        for (int variable = 0; variable < Count; variable++)
        {
            bySample[variable] = places.OfSample[first..(first + Sets[variable].Count)];
            first += Sets[variable].Count;
        }
        return bySample;
    }

    private static PointSet Joined(PointSet[] parts)
    {
        double[] Along(int axis) => [.. parts.SelectMany(part => part.Axis(axis))];
        return new PointSet(Arrays.From(parts[0].Dimension, Along)).On(parts[0].Surface);
    }

    private PointSet AllPoints()
    {
        PointSet all = Joined(Array.ConvertAll(Sets, samples => samples.Points));
        if (Sets[0].Points.Projection is { } projection)
            all.AsTwinOf(Joined(Array.ConvertAll(Sets, samples => (PointSet)samples.Points.AsGiven)), projection);
        return all;
    }
}
