using System.Globalization;
using Gpu.Geostat.Basics;
using Gpu.Geostat.Circular;
using Gpu.Geostat.Resampling;

namespace Gpu.Geostat.Fractures;

/// <summary>A Boolean model of straight fractures, whose azimuth, length and attributes are drawn together.</summary>
public sealed class FractureModel
{
    private readonly BooleanModel _model;
    private readonly IReadOnlyList<string> _attributeNames = [];

    /// <summary>Fractures like the mapped ones, through a Bernstein copula.</summary>
    public FractureModel(FractureNetwork data, ResampleOptions? options = null, ComputeBackend? backend = null)
    {
        if (data.Count < 5)
            throw InvalidInputException.Because($"A fracture model needs at least 5 traces in the window, but there are {data.Count}. Check the area, or give the azimuth and length as parameters.");
        TableColumn[] columns = [new("azimuth", data.Azimuths, Periodicity.Axial), new("length", data.FullLengths), .. data.AttributeNames.Zip(data.Attributes, (name, values) => new TableColumn(name, values))];

        // A constant property, as in a set of parallel joints, needs no copula.
        int[] varied = [.. Enumerable.Range(0, columns.Length).Where(c => columns[c].Values.Any(v => v != columns[c].Values[0]))];
        var table = varied.Length == 0 ? null : new TableModel(Array.ConvertAll(varied, c => columns[c]), options, backend);
        (_attributeNames, MeanLength, Notes) = (data.AttributeNames, data.FullLengths.Average(), [.. table?.Notes.Where(note => !note.StartsWith("Warning", StringComparison.Ordinal)) ?? []]);
        _model = new(
            (count, key, _) =>
            {
                double[][]? drawn = table?.Draw(count, key);
                double[][] rows = [.. columns.Select((column, c) => varied.Contains(c) ? drawn![Array.IndexOf(varied, c)] : [.. Enumerable.Repeat(column.Values[0], count)])], others = rows[2..];
                return [.. Enumerable.Range(0, count).Select(i => new Grain(Segment.Centered(0, 0, rows[0][i], rows[1][i]), 0, others.Length == 0 ? [] : Array.ConvertAll(others, column => column[i])))];
            },
            _ => data.FullLengths.Max() / 2,
            AreDiscs: false)
        { SizeRanks = [0, 1] };
    }

    /// <summary>Fractures from parameters.</summary>
    /// <param name="azimuth"><c>uniform</c>, a number, or the text of an axial <see cref="VonMises"/> mixture.</param>
    /// <param name="length">A number, or marginal text such as <c>lognormal(mu=3, sigma=0.7)</c>.</param>
    /// <param name="copula">The dependence of length on azimuth; none by default.</param>
    public FractureModel(string azimuth, string length, PairCopula? copula = null)
    {
        var lengthOf = BooleanModel.Sizes(length, "length");
        Func<double, double> azimuthOf = double.TryParse(azimuth, NumberStyles.Float, CultureInfo.InvariantCulture, out double angle) && double.IsFinite(angle) ? _ => angle
            : azimuth.Trim().Equals("uniform", StringComparison.OrdinalIgnoreCase) ? u => 180 * u : VonMises.Parse(azimuth, Periodicity.Axial).Tabulate();
        Grain Draw(double u, double p) => new(Segment.Centered(0, 0, azimuthOf(u), lengthOf(copula?.ConditionalInverse(u, p) ?? p)), 0, []);
        double[] scores = [.. Enumerable.Range(-100, 201).Select(i => i / 20.0)];
        MeanLength = scores.Sum(g => Gauss.Density(g) * lengthOf(Gauss.Cdf(g))) / scores.Sum(Gauss.Density);
        var model = BooleanModel.Parametric((rank, random) => Draw(random.NextDouble(), rank), rank => lengthOf(rank) / 2, areDiscs: false);

        // With a copula the rank is conditional on the azimuth, and no longer bounds the length.
        _model = copula is null ? model : model with { SizeRanks = [0, 1] };
    }

    /// <summary>The mean length of a whole fracture. A P21 divided by this is the intensity of centers that gives it.</summary>
    public double MeanLength { get; }

    /// <summary>What was fitted.</summary>
    public IReadOnlyList<string> Notes { get; } = [];

    /// <summary>One realization, clipped to the window.</summary>
    /// <param name="window">The area.</param>
    /// <param name="centers">Where the fractures lie.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="realization">The realization's number.</param>
    /// <param name="conditions">Stretches that must be crossed or free.</param>
    /// <param name="known">Traces that come first in every realization, as they are. A crossing that one of them explains needs no other.</param>
    public FractureNetwork Simulate(Window window, PointProcess centers, long seed = 0, int realization = 0, IReadOnlyList<Condition>? conditions = null, FractureNetwork? known = null)
    {
        if (known is not null && known.AttributeNames.Count != _attributeNames.Count)
            throw new InvalidInputException($"The known traces need the model's attributes, and no others: {string.Join(", ", _attributeNames.DefaultIfEmpty("none"))}.");
        var network = new FractureNetwork(window, _attributeNames);
        for (int trace = 0; trace < known?.Count; trace++)
            network.Add(known.PiecesOf(trace), [.. known.Attributes.Select(values => values[trace])]);
        var crossed = (conditions ?? []).ToLookup(c => network.Pieces.Any(piece => piece.Meets(c.Probe, 0)));
        if (crossed[true].Where(c => !c.IsHit).ToArray() is [var clash, ..])
            throw InvalidInputException.Because($"The conditions cannot be met: a known trace crosses the free stretch from ({clash.Probe.X0}, {clash.Probe.Y0}). Correct one of them.");
        foreach (var grain in _model.Simulate(window, centers, [.. crossed[false]], seed, realization))
            network.Add([grain.Axis], grain.Attributes);
        return network;
    }
}
