using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.IO.Traces;
using Gpu.Geostat.Resampling;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>The options that give the laws of simulated fractures, with a map or without.</summary>
internal sealed class ShapeInput(Verb verb)
{
    private readonly CopulaInput _copula = new(verb);
    private readonly Option<string?> _azimuth = verb.Option<string?>(
        Topic.Shapes,
        "--azimuth",
        "F",
        "Without data: uniform (the default), a number, or \"vonmises(mean=90, kappa=10) + ...\". "
            + "With data, a mixture to fit."
    );
    private readonly Option<string?> _length = verb.Option<string?>(
        Topic.Shapes,
        "--length",
        "F",
        "A number, or a marginal such as \"lognormal(mu=3, sigma=0.7)\". With data, what it leaves out is fitted."
    );
    private readonly Option<string?> _aperture = verb.Option<string?>(
        Topic.Shapes,
        "--aperture",
        "F|COLUMN",
        "A number or a marginal, which is fitted if the data have apertures; or the data's column that has them."
    );
    private readonly Option<string?> _apertureCopula = verb.Option<string?>(
        Topic.Shapes,
        "--aperture-copula",
        "C",
        "How apertures that the data do not have depend on length, such as \"gaussian(rho=0.8)\"."
    );

    public Option[] Options => [_copula.Family, _azimuth, _length, _aperture, _apertureCopula];

    public bool HasLength(Session session) => session.Has(_length);

    public string? Aperture(Session session) => session.Get(_aperture);

    public FractureModel WithoutData(Session session)
    {
        ResampleOptions options = _copula.Read(session);
        PairCopula? copula = options.Copula is { } text ? PairCopula.Parse(text) : null;
        bool isIndependent = options.Coupling == Coupling.Independent;
        var model = new FractureModel(
            session.Get(_azimuth) ?? "uniform",
            session.Get(_length)!,
            isIndependent ? null : copula
        );
        return WithAperture(session, model, isIndependent);
    }

    public FractureModel Of(Session session, FractureNetwork map, TraceFile file)
    {
        string? apertures = file.ApertureName;
        Dictionary<string, string> marginals = [];
        if (session.Get(_azimuth) is { } azimuth)
            marginals["azimuth"] = azimuth;
        if (session.Get(_length) is { } length)
            marginals["length"] = length;
        if (apertures is not null && Aperture(session) is { } law && !file.ApertureIsNamed)
            marginals[apertures] = law;

        ResampleOptions options = _copula.Read(session);
        var model = FractureModel.Fit(map, marginals, options, session.Backend);
        if (apertures is null)
            return WithAperture(session, model, options.Coupling == Coupling.Independent);
        session.Refuse("is for apertures that the data lack. Use --copula, or give --attributes none", _apertureCopula);
        return model;
    }

    private FractureModel WithAperture(Session session, FractureModel model, bool isIndependent)
    {
        if (Aperture(session) is not { } aperture)
        {
            session.Refuse("joins length and aperture. Give --aperture too", _apertureCopula);
            return model;
        }

        PairCopula? copula = session.Get(_apertureCopula) is { } text ? PairCopula.Parse(text) : null;
        return model.WithAperture(aperture, isIndependent ? null : copula);
    }
}
