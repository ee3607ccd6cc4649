using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Facies;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.IO.Rasters;
using Gpu.Geostat.Joint;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>Several variables as read, with what is asked of their model.</summary>
/// <param name="Spec">The model.</param>
/// <param name="Covariates">Where its covariates come from.</param>
/// <param name="Data">The samples, if there are any.</param>
internal sealed record JointRequest(JointSpec Spec, CovariateSource Covariates, Loaded<JointSamples>? Data)
{
    /// <summary>The model, with its gaps filled from the samples.</summary>
    public JointModel Resolve(Session session, FitOptions weighting, IReadOnlyList<string>? names = null)
    {
        if (Data is null)
            return Spec.ToModel(names);

        var fit = JointFit.Fit(Data.Samples, Spec, weighting, session.Backend);
        session.Tell(fit.TypedNotes);
        if (fit.Curves.Count > 0)
        {
            session.Messages.ShowFitted(fit.Model.ToString());
        }
        else if (Spec.Saved is null && fit.Model.Marginals.Any(marginal => marginal is { Name: not "empirical" }))
        {
            IEnumerable<string> marginals = fit.Model.Marginals.Select(marginal => marginal?.ToString() ?? "none");
            session.Messages.Inform($"Marginals: {string.Join(", ", marginals)}");
        }
        return fit.Model;
    }
}

/// <summary>Classes as read, with what is asked of their model.</summary>
/// <param name="Spec">The model.</param>
/// <param name="Covariates">Where any proportions come from.</param>
/// <param name="Data">The samples, if there are any.</param>
internal sealed record FaciesRequest(FaciesSpec Spec, CovariateSource Covariates, Loaded<ClassSamples>? Data)
{
    /// <summary>The model, with its gaps filled from the samples.</summary>
    public FaciesModel Resolve(Session session, FitOptions weighting)
    {
        if (Data is null)
            return Spec.ToModel();

        var fit = FaciesFit.Fit(Data.Samples, Spec, weighting, session.Backend);
        session.Tell(fit.TypedNotes);
        if (fit.IsFitted)
            session.Messages.ShowFitted(fit.Model.ToString());
        return fit.Model;
    }
}

/// <summary>
/// The options of several variables and of classes. It also tells which kind of value a run is about.
/// </summary>
internal sealed class JointInput
{
    private readonly SampleInput _data;
    private readonly ModelInput _model;
    private readonly Option<string?> _secondary;
    private readonly Option<string?> _rule;
    private readonly Option<string?> _proportions;

    public JointInput(Verb verb, SampleInput data, ModelInput model)
    {
        _data = data;
        _model = model;
        _secondary = verb.Option<string?>(
            Topic.Variables,
            "--secondary",
            "RASTER",
            "A variable that is known everywhere, and correlates with the values."
        );
        data.AddClasses();
        _rule = verb.Option<string?>(
            Topic.Variables,
            "--rule",
            "RULE|ordered",
            "Which classes touch: \"sand < silt < clay\" cuts one field, and brackets a second, as in \"channel < "
                + "(levee < plain)\". Default: fitted."
        );
        _proportions = verb.Option<string?>(
            Topic.Variables,
            "--proportions",
            "CLASS=P,...|CLASS=RASTER,...|depth",
            "The classes' proportions; depth lets them vary with the last coordinate. Default: from the declustered "
                + "samples."
        );
    }

    public ValueKind KindOf(Session session)
    {
        ModelSource source = _model.Source(session);
        if (_data.IsCategorical(session) || source.Saved?.Facies is not null || FaciesSpec.IsNeededBy(source.Text))
            return ValueKind.Classes;

        session.Refuse("concerns classes. Give --categorical too, or drop it", _rule, _proportions);
        bool isJoint =
            session.Has(_secondary)
            || source.Saved?.Joint is not null
            || _model.NeedsJoint(session)
            || _data.Variables(session) is { Length: > 1 };
        return isJoint ? ValueKind.Joint : ValueKind.Single;
    }

    public JointRequest ReadVariables(Session session)
    {
        Dictionary<string, Raster> rasters = [];
        JointSpec spec = _model.ReadJoint(session, _data.Tables, rasters);
        if (session.Get(_secondary) is { } path)
        {
            Raster raster = RasterInput.Read(session, _data.Tables, path);
            rasters[JointModel.SecondaryCovariate] = raster;
            spec = spec with { Secondary = raster.Values };
        }
        else if (spec.Covariates.Contains(JointModel.SecondaryCovariate))
        {
            throw new InvalidInputException("The model has a secondary variable. Give its raster with --secondary.");
        }

        var covariates = new CovariateSource(spec.Covariates, rasters);
        return new JointRequest(spec, covariates, _data.ReadVariables(session, covariates, spec.Saved?.Names));
    }

    public FaciesRequest ReadClasses(Session session)
    {
        session.Refuse(
            "concerns numbers. For classes, give rasters of their proportions with --proportions",
            _secondary
        );
        _model.RefuseForClasses(session);
        ModelSource source = _model.Source(session);
        if (source.Saved is { Text: null, Facies: null })
        {
            throw new InvalidInputException(
                "The model file is one of numbers, not of classes. Make one with fit --categorical, or give a "
                    + "covariance as text."
            );
        }

        FaciesSpec spec = FaciesSpec.Parse(source.Text, session.Get(_rule), session.Get(_proportions)) with
        {
            Saved = source.Saved?.Facies,
        };
        if (spec.Covariates.Except(spec.Sources.Keys).Any())
        {
            throw new InvalidInputException(
                "The model's proportions come from rasters. Give them again with --proportions CLASS=RASTER,..."
            );
        }

        var rasters = spec.Sources.ToDictionary(
            each => each.Key,
            each => RasterInput.Read(session, _data.Tables, each.Value)
        );
        var covariates = new CovariateSource(spec.Covariates, rasters);
        return new FaciesRequest(spec, covariates, _data.ReadClasses(session, covariates));
    }
}
