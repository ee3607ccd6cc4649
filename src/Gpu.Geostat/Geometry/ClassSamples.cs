using System.Globalization;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Geometry;

/// <summary>Samples whose value is a class, such as a rock type, by name or by code.</summary>
public sealed class ClassSamples
{
    /// <summary>A rule of more classes is too much to fit, and a legend too much to read.</summary>
    internal const int MostClasses = 24;

    /// <summary>Takes one class for each point. Names are text, so <c>1</c> and <c>01</c> differ.</summary>
    public ClassSamples(PointSet points, IReadOnlyList<string> classes)
    {
        Classes = InOrder(classes);
        Codes = new SampleSet(points, CodesOf(classes, Classes));
    }

    internal ClassSamples(IReadOnlyList<string> classes, SampleSet codes)
    {
        Classes = classes;
        Codes = codes;
    }

    /// <summary>The names in the order of their codes: numbers by size, and then the others alphabetically.</summary>
    public IReadOnlyList<string> Classes { get; }

    /// <summary>The samples, with each one's code, from 0, as its value.</summary>
    public SampleSet Codes { get; }

    /// <summary>
    /// These samples with weights, in any unit, which take the place of declustering in the proportions.
    /// </summary>
    public ClassSamples WithWeights(IReadOnlyList<double> weights) => new(Classes, Codes.WithWeights(weights));

    /// <summary>These samples, each with the name or number of its drillhole, well or survey line.</summary>
    public ClassSamples WithHoles<T>(IReadOnlyList<T> holes)
        where T : notnull => new(Classes, Codes.WithHoles(holes));

    /// <summary>Each class as a variable that is 1 where a sample has it, and 0 elsewhere.</summary>
    public JointSamples Indicators() => new(Classes.Select((name, code) => (name, IndicatorOf(code))));

    /// <summary>The distinct names in the order of their codes.</summary>
    internal static string[] InOrder(IEnumerable<string> names)
    {
        string[] distinct = [.. names.Distinct()];
        if (Array.Exists(distinct, string.IsNullOrWhiteSpace))
            throw new InvalidInputException("A class has no name. Name it, or leave its samples out.");
        if (distinct.Length > MostClasses)
        {
            throw InvalidInputException.Because(
                $"There are {distinct.Length} classes, and the limit is {MostClasses}. If the column holds "
                    + $"measurements or labels of single samples, choose another, or take it as a number. Otherwise "
                    + $"merge rare classes."
            );
        }
        return
        [
            .. distinct
                .OrderBy(name => NumberIn(name) ?? double.PositiveInfinity)
                .ThenBy(name => name, StringComparer.OrdinalIgnoreCase)
                .ThenBy(name => name, StringComparer.Ordinal),
        ];
    }

    internal static double[] CodesOf(IEnumerable<string> names, IReadOnlyList<string> classes)
    {
        Dictionary<string, int> codeOf = classes.Index().ToDictionary(each => each.Item, each => each.Index);
        double CodeOf(string name)
        {
            if (!codeOf.TryGetValue(name, out int code))
            {
                throw new InvalidInputException(
                    $"The samples have the class '{name}', which the model lacks. Its classes are: "
                        + $"{string.Join(", ", classes)}. Correct the name, or fit a model to these samples."
                );
            }
            return code;
        }
        return [.. names.Select(CodeOf)];
    }

    internal int CodeOf(int sample) => (int)Codes.Data[sample];

    internal SampleSet IndicatorOf(int code) =>
        Codes.WithValues(Array.ConvertAll(Codes.Data, own => own == code ? 1.0 : 0));

    /// <summary>The same samples with the codes of a model's classes.</summary>
    internal ClassSamples CodedAs(IReadOnlyList<string> classes) =>
        new(classes, Codes.WithValues(CodesOf(Codes.Data.Select(code => Classes[(int)code]), classes)));

    /// <summary>One sample for each place. Two classes at one place are refused.</summary>
    internal Sites SitesOf(PositionCode positions)
    {
        var sites = new Sites(Codes, positions, new NoteList());
        int[] codeAt = Arrays.Filled(sites.Count, -1);
        foreach ((int sample, int site) in sites.OfSample.Index())
        {
            if (codeAt[site] >= 0 && codeAt[site] != CodeOf(sample))
                throw TwoClassesAt(sample, codeAt[site]);
            codeAt[site] = CodeOf(sample);
        }
        return new Sites(
            sites.Merged.WithValues(Array.ConvertAll(codeAt, code => (double)code)),
            sites.Positions,
            new NoteList()
        );
    }

    /// <summary>Warns of the classes that look like slips of the pen.</summary>
    internal void WarnOfDoubtfulClasses(NoteList notes)
    {
        foreach ((double code, int count) in Codes.Data.CountBy(code => code).OrderBy(each => each.Key))
        {
            if (count == 1)
            {
                string place = Codes.Points.PlaceText(Array.IndexOf(Codes.Data, code));
                notes.Warn(
                    NoteKind.FitQuality,
                    $"the class '{Classes[(int)code]}' has only one sample, at {place}, which says little of its "
                        + $"proportion and nothing of its extent. Check its spelling, or merge it with another."
                );
            }
        }

        LookAlikes.WarnOf(Classes, "classes", notes);
    }

    /// <summary>The number that a name is, if it is one.</summary>
    internal static double? NumberIn(string name) =>
        double.TryParse(name, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
            ? number
            : null;

    private InvalidInputException TwoClassesAt(int sample, int otherCode)
    {
        string cause =
            $"The classes '{Classes[otherCode]}' and '{Classes[CodeOf(sample)]}' are both given at one place, "
            + $"{Codes.Points.PlaceText(sample)}, "
            + "and no map can honor both. Remove one, or move it.";
        if (Codes.Points.AsGiven.Dimension == 3)
            return new InvalidInputException(cause);
        return new InvalidInputException(
            cause,
            new Remedy(
                RemedyKind.NameThirdCoordinate,
                "If a depth or a height tells them apart, make it the third coordinate."
            )
        );
    }
}
