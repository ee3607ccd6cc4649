using Gpu.Geostat.Circular;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Resampling;

namespace Gpu.Geostat.Fractures;

/// <summary>A Boolean model of straight fractures, whose azimuth, length and attributes are drawn together.</summary>
public sealed class FractureModel
{
    private readonly NoteList _notes = new();
    private readonly BooleanModel _model;

    /// <summary>
    /// Fractures like those behind a map, through a copula, and set by set if it has sets. The lengths are corrected
    /// for the map's edge, which favors long fractures and cuts them.
    /// </summary>
    public FractureModel(FractureNetwork data, ResampleOptions? options = null, ComputeBackend? backend = null)
        : this(data, marginals: new Dictionary<string, string>(), options, backend) { }

    /// <summary>Fractures from parameters.</summary>
    /// <param name="azimuth"><c>uniform</c>, a number, or the text of an axial <see cref="VonMises"/> mixture.</param>
    /// <param name="length">A number, or marginal text such as <c>lognormal(mu=3, sigma=0.7)</c>.</param>
    /// <param name="copula">The dependence of length on azimuth; none by default.</param>
    public FractureModel(string azimuth, string length, PairCopula? copula = null)
    {
        Func<double, double> lengthAt = GrainSizes.Parse(length, "length", _notes);
        Func<double, double> azimuthAt = FractureLaw.PlainAzimuths(azimuth)
            ?? VonMises.Parse(azimuth, Periodicity.Axial).Tabulate();
        var law = new FractureLaw([azimuthAt, lengthAt], new PairRanks(copula), GrainSizes.Mean(lengthAt));
        _model = new BooleanModel([law], _notes);
    }

    private FractureModel(
        FractureNetwork data,
        IReadOnlyDictionary<string, string> marginals,
        ResampleOptions? options,
        ComputeBackend? backend
    )
    {
        FractureLaw[] laws = new MapLaws(marginals, options ?? new ResampleOptions(), backend).Of(data, _notes);
        _model = new BooleanModel(laws, _notes);
        AttributeNames = data.AttributeNames;
        SetNames = data.SetNames;
    }

    private FractureModel(FractureModel original, string aperture, PairCopula? copula)
    {
        _notes.Add(original.TypedNotes);
        var added = new AddedAttribute(GrainSizes.Parse(aperture, Apertures.Name, _notes), copula);
        _model = new BooleanModel(Array.ConvertAll(original._model.Laws, law => law with { Added = added }), _notes);
        AttributeNames = [.. original.AttributeNames, Apertures.Name];
        SetNames = original.SetNames;
    }

    /// <summary>
    /// The mean length of a whole fracture. A P21 divided by this is the intensity of centers that gives it.
    /// </summary>
    public double MeanLength => _model.Laws.Sum(law => law.Share * law.MeanLength);

    /// <summary>The attributes that its fractures carry.</summary>
    public IReadOnlyList<string> AttributeNames { get; } = [];

    /// <summary>The sets that they belong to; none if the map had none.</summary>
    public IReadOnlyList<string> SetNames { get; } = [];

    /// <summary>What was fitted or found doubtful so far.</summary>
    public IReadOnlyList<string> Notes => NoteList.Texts(TypedNotes);

    /// <summary>The <see cref="Notes"/>, each with its kind and severity.</summary>
    public IReadOnlyList<Note> TypedNotes => _notes.ToArray();

    /// <summary>Fractures like those behind a map, with parametric laws for some of their properties.</summary>
    /// <param name="data">The map.</param>
    /// <param name="marginals">
    /// A number or marginal text for <c>azimuth</c>, <c>length</c> or an attribute. What it leaves out is fitted, with
    /// the map's edge allowed for.
    /// </param>
    /// <param name="options">The copula.</param>
    /// <param name="backend">Where that is evaluated.</param>
    public static FractureModel Fit(
        FractureNetwork data,
        IReadOnlyDictionary<string, string> marginals,
        ResampleOptions? options = null,
        ComputeBackend? backend = null
    ) => new(data, marginals, options, backend);

    /// <summary>The same fractures with one more attribute, <c>aperture</c>.</summary>
    /// <param name="aperture">A number, or marginal text.</param>
    /// <param name="copula">Its dependence on the length, which comes first; none by default.</param>
    public FractureModel WithAperture(string aperture, PairCopula? copula = null)
    {
        if (Apertures.IndexAmong(AttributeNames) >= 0)
        {
            throw new InvalidInputException(
                "These fractures have an aperture already. Leave it out of the map's attributes to give another."
            );
        }
        return new FractureModel(this, aperture, copula);
    }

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
        var network = new FractureNetwork(window, AttributeNames, SetNames);
        if (known is not null)
            AddKnown(known, network);

        Condition[] unmet = UnmetConditions(conditions ?? [], network);
        foreach (Grain grain in _model.Simulate(window, centers, unmet, seed, realization))
            network.Add([grain.Axis], grain.Attributes, grain.Set);
        return network;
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
        if (known.AttributeNames.Count != AttributeNames.Count)
        {
            string names = string.Join(", ", AttributeNames.DefaultIfEmpty("none"));
            throw new InvalidInputException($"The known traces need the model's attributes, and no others: {names}.");
        }
        for (int trace = 0; trace < known.Count; trace++)
            network.Add(known.PiecesOf(trace), known.AttributesOf(trace), FractureNetwork.NoSet);
    }
}
