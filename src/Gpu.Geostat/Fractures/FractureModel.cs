using System.Globalization;
using Gpu.Geostat.Circular;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Numerics;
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
        if (data.Count < TableModel.FewestRows)
        {
            throw InvalidInputException.Because(
                $"A fracture model needs at least {TableModel.FewestRows} traces in the window, but there are "
                    + $"{data.Count}. Check the area, or give the azimuth and length as parameters."
            );
        }

        var azimuths = new TableColumn("azimuth", data.Azimuths, Periodicity.Axial);
        var lengths = new TableColumn("length", data.FullLengths);
        IEnumerable<TableColumn> attributes = data.AttributeNames.Zip(data.Attributes, (name, values) =>
            new TableColumn(name, values)
        );
        TableColumn[] columns = [azimuths, lengths, .. attributes];

        // A constant property, as in a set of parallel joints, needs no copula.
        int[] varied = Arrays.IndicesWhere(columns.Length, column => columns[column].Values.Distinct().Skip(1).Any());
        TableModel? table = varied.Length == 0 ? null : new TableModel(columns.Pick(varied), options, backend);
        Grain[] DrawShapes(int count, ulong key, Interval _)
        {
            double[][] values = Array.ConvertAll(columns, column => Arrays.Filled(count, column.Values[0]));
            foreach ((int column, double[] drawn) in varied.Zip(table?.Draw(count, key) ?? []))
                values[column] = drawn;
            return FracturesOf(azimuths: values[0], lengths: values[1], attributes: values[2..]);
        }

        double reach = data.FullLengths.Max() / 2;
        _model = new BooleanModel(DrawShapes, ReachAt: _ => reach, AreDiscs: false).WithOneSizeClass();
        _attributeNames = data.AttributeNames;
        MeanLength = data.FullLengths.Average();

        // The table's only warning is of angles that may be radians, and these were computed in degrees.
        TypedNotes = [.. table?.TypedNotes.Where(note => note.Severity == NoteSeverity.Information) ?? []];
    }

    /// <summary>Fractures from parameters.</summary>
    /// <param name="azimuth"><c>uniform</c>, a number, or the text of an axial <see cref="VonMises"/> mixture.</param>
    /// <param name="length">A number, or marginal text such as <c>lognormal(mu=3, sigma=0.7)</c>.</param>
    /// <param name="copula">The dependence of length on azimuth; none by default.</param>
    public FractureModel(string azimuth, string length, PairCopula? copula = null)
    {
        Func<double, double> lengthAt = GrainSizes.Parse(length, "length");
        Func<double, double> azimuthAt = ParseAzimuths(azimuth);
        Grain Draw(double rank, RandomStream random)
        {
            double azimuthRank = random.NextDouble();
            double lengthRank = copula?.ConditionalInverse(azimuthRank, rank) ?? rank;
            return Grain.Fracture(azimuthAt(azimuthRank), lengthAt(lengthRank), attributes: []);
        }

        MeanLength = GrainSizes.Mean(lengthAt);
        _model = BooleanModel.Parametric(Draw, reachAt: rank => lengthAt(rank) / 2, areDiscs: false);

        // With a copula the rank is conditional on the azimuth, and no longer bounds the length.
        if (copula is not null)
            _model = _model.WithOneSizeClass();
    }

    /// <summary>
    /// The mean length of a whole fracture. A P21 divided by this is the intensity of centers that gives it.
    /// </summary>
    public double MeanLength { get; }

    /// <summary>What was fitted.</summary>
    public IReadOnlyList<string> Notes => NoteList.Texts(TypedNotes);

    /// <summary>The <see cref="Notes"/>, each with its kind and severity.</summary>
    public IReadOnlyList<Note> TypedNotes { get; } = [];

    /// <summary>One realization, clipped to the window.</summary>
    /// <param name="window">The area.</param>
    /// <param name="centers">Where the fractures lie.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="realization">The realization's number.</param>
    /// <param name="conditions">Stretches that must be crossed or free.</param>
    /// <param name="known">
    /// Traces that come first in every realization, as they are. A crossing that one of them explains needs no other.
    /// </param>
    public FractureNetwork Simulate(
        Window window,
        PointProcess centers,
        long seed = 0,
        int realization = 0,
        IReadOnlyList<Condition>? conditions = null,
        FractureNetwork? known = null
    )
    {
        var network = new FractureNetwork(window, _attributeNames);
        if (known is not null)
            AddKnown(known, network);

        Condition[] unmet = UnmetConditions(conditions ?? [], network);
        foreach (Grain grain in _model.Simulate(window, centers, unmet, seed, realization))
            network.Add([grain.Axis], grain.Attributes);
        return network;
    }

    /// <summary>The quantile function of the azimuths.</summary>
    private static Func<double, double> ParseAzimuths(string text)
    {
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double azimuth);
        if (isNumber && double.IsFinite(azimuth))
            return _ => azimuth;
        if (text.Trim().Equals("uniform", StringComparison.OrdinalIgnoreCase))
            return rank => 180 * rank;
        return VonMises.Parse(text, Periodicity.Axial).Tabulate();
    }

    private static Grain[] FracturesOf(double[] azimuths, double[] lengths, double[][] attributes)
    {
        double[] AttributesOf(int row) =>
            attributes.Length == 0 ? [] : Array.ConvertAll(attributes, column => column[row]);
        return Arrays.From(azimuths.Length, row => Grain.Fracture(azimuths[row], lengths[row], AttributesOf(row)));
    }

    /// <summary>The conditions that no known trace meets. It may meet only those that must be crossed.</summary>
    private static Condition[] UnmetConditions(IReadOnlyList<Condition> conditions, FractureNetwork known)
    {
        List<Condition> unmet = [];
        foreach (Condition condition in conditions)
        {
            Segment probe = condition.Probe;
            if (!known.Pieces.Exists(piece => piece.Meets(probe, within: 0)))
            {
                unmet.Add(condition);
            }
            else if (!condition.IsHit)
            {
                throw InvalidInputException.Because(
                    $"The conditions cannot be met: a known trace crosses the free stretch from ({probe.X0}, "
                        + $"{probe.Y0}). Correct one of them."
                );
            }
        }
        return [.. unmet];
    }

    private void AddKnown(FractureNetwork known, FractureNetwork network)
    {
        if (known.AttributeNames.Count != _attributeNames.Count)
        {
            string names = string.Join(", ", _attributeNames.DefaultIfEmpty("none"));
            throw new InvalidInputException($"The known traces need the model's attributes, and no others: {names}.");
        }
        for (int trace = 0; trace < known.Count; trace++)
            network.Add(known.PiecesOf(trace), [.. known.Attributes.Select(values => values[trace])]);
    }
}
