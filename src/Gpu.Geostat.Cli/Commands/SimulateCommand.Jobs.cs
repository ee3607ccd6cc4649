using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Facies;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Results;
using Gpu.Geostat.Joint;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Plots;

namespace Gpu.Geostat.Cli.Commands;

/// <summary>The field of each kind of value.</summary>
internal sealed partial class SimulateCommand
{
    private SimulationJob ReadJob(Session session)
    {
        ValueKind kind = _joint.KindOf(session);
        if (kind == ValueKind.Single)
            return _within.IsGiven(session) ? WithinClasses(session) : OfOne(session);

        if (_within.IsGiven(session))
        {
            throw new InvalidInputException(
                "--within simulates one variable of numbers in each class. Give one --value, with no --categorical "
                    + "and no --secondary."
            );
        }
        session.Refuse("is that of one variable alone. Drop it, or give --model", _rankModel);
        return kind == ValueKind.Joint ? OfVariables(session) : OfClasses(session);
    }

    private SimulationJob OfOne(Session session)
    {
        ModelRequest request = ReadModel(session);
        Loaded<SampleSet>? data = _data.ReadIfGiven(session, request.Covariates);
        LoadedTargets loaded = _targets.Read(session, data, request.Covariates);
        Locations targets = loaded.Locations;
        request = request with { Weighting = _decluster.Read(session, data?.Points) with { Area = loaded.Polygons } };

        KrigingOptions kriging = _kriging.Read(session);
        ModelFile resolved = request.Resolve(session, data?.Samples, kriging.MeasurementError);
        kriging = kriging with { Trend = resolved.KrigingTrend };

        // Only conditioning needs the device this early.
        ComputeBackend? backend = data is null ? null : session.Backend;
        SimulationOptions options = ReadOptions(session);
        RandomField FieldWith(KrigingOptions each) =>
            RandomField.Create(resolved.Model, data?.Samples, each, session.Seed, options, backend);
        RunRecord RecordWith(KrigingOptions each) =>
            ResultLayout.OfRealizations(FieldWith(each), targets, new Ensemble(Count: 1)).Record;
        string?[] outputs = [session.Out, session.Get(_summary)];
        RandomField field = FieldWith(
            _stream.Complete(session, kriging, data?.Samples.Count ?? 0, outputs, RecordWith)
        );

        string quantity = data?.Quantity ?? "value";
        return new SimulationJob(
            loaded,
            ensemble => ResultLayout.OfRealizations(field, targets, ensemble),
            ensemble => ResultLayout.OfSummary(field, targets, ensemble),
            (ensemble, progress) => field.Simulate(targets, ensemble, session.Backend, progress),
            () => field.TypedNotes
        )
        {
            Quantity = quantity,
            Preview = (layers, areRealizations) =>
                SimulationJob.PreviewOf(targets, layers, areRealizations, quantity, data?.Samples),
        };
    }

    private SimulationJob OfVariables(Session session)
    {
        JointRequest request = _joint.ReadVariables(session);
        JointSamples? samples = request.Data?.Samples;
        LoadedTargets loaded = _targets.Read(session, request.Data, request.Covariates);
        Locations targets = loaded.Locations;
        KrigingOptions kriging = _stream.WithMemory(session, _kriging.ReadSearch(session));
        SimulationOptions options = ReadOptions(session);

        FitOptions weighting = _decluster.Read(session, request.Data?.Points) with { Area = loaded.Polygons };
        JointModel model = request.Resolve(session, weighting, _data.Variables(session));
        var field = new JointField(
            model,
            samples,
            kriging,
            session.Seed,
            options,
            samples is null ? null : session.Backend
        );
        return new SimulationJob(
            loaded,
            ensemble => JointLayouts.OfRealizations(field, targets, ensemble),
            ensemble => JointLayouts.OfSummary(field, targets, ensemble),
            (ensemble, progress) => field.Simulate(targets, ensemble, session.Backend, progress),
            () => field.TypedNotes
        )
        {
            Preview = (layers, areRealizations) =>
                SimulationJob.PreviewOf(
                    JointPreview.OfVariables(targets, field.Model.Names, layers, areRealizations, samples)
                ),
        };
    }

    private SimulationJob OfClasses(Session session)
    {
        _stream.RefuseStatistics(session);
        FaciesRequest request = _joint.ReadClasses(session);
        ClassSamples? samples = request.Data?.Samples;
        LoadedTargets loaded = _targets.Read(session, request.Data, request.Covariates);
        Locations targets = loaded.Locations;
        KrigingOptions kriging = _stream.WithMemory(session, _kriging.ReadSearch(session));
        SimulationOptions options = ReadOptions(session);

        FitOptions weighting = _decluster.Read(session, request.Data?.Points) with { Area = loaded.Polygons };
        FaciesModel model = request.Resolve(session, weighting);
        var field = new FaciesField(
            model,
            samples,
            kriging,
            session.Seed,
            options,
            samples is null ? null : session.Backend
        );
        session.TellLegend(model.Classes);
        JointPreview PreviewOf(IReadOnlyList<string> layers, bool areRealizations) =>
            areRealizations
                ? JointPreview.OfClasses(targets, model.Classes, layers, samples)
                : JointPreview.OfProbabilities(targets, model.Classes, samples);
        return new SimulationJob(
            loaded,
            ensemble => JointLayouts.OfRealizations(field, targets, ensemble),
            ensemble => JointLayouts.OfSummary(field, targets, ensemble),
            (ensemble, progress) => field.Simulate(targets, ensemble, session.Backend, progress),
            () => field.TypedNotes
        )
        {
            Preview = (layers, areRealizations) => SimulationJob.PreviewOf(PreviewOf(layers, areRealizations)),
        };
    }

    private SimulationJob WithinClasses(Session session)
    {
        ModelRequest request = ReadModel(session);
        ClassMaps maps = _within.Read(session, request.Covariates);
        LoadedTargets loaded = _targets.Read(session, maps.Data, request.Covariates, fixedGrid: maps.Grid);
        KrigingOptions kriging = _stream.WithMemory(session, _kriging.Read(session));
        SimulationOptions options = ReadOptions(session);
        request = request with
        {
            Weighting = _decluster.Read(session, maps.Data.Points) with { Area = loaded.Polygons },
        };

        RandomField FieldOf(SampleSet samples, int code)
        {
            ModelFile resolved = request.Resolve(session, samples, kriging.MeasurementError);
            long seed = FieldsByClass.SeedOf(session.Seed, code);
            KrigingOptions withTrend = kriging with { Trend = resolved.KrigingTrend };
            var field = RandomField.Create(resolved.Model, samples, withTrend, seed, options, session.Backend);
            session.Tell(field.TypedNotes);
            return field;
        }
        RandomField[] byCode =
        [
            .. maps.Data.Samples.Select(
                (samples, code) => session.Messages.About(maps.Classes[code], () => FieldOf(samples, code))
            ),
        ];
        var fields = new FieldsByClass((Grid)loaded.Locations, maps.Maps, byCode);

        IEnumerable<Note> Notes()
        {
            foreach ((string name, RandomField field) in maps.Classes.Zip(byCode))
                session.Messages.Tell(field.TypedNotes, about: name);
            return fields.TypedNotes;
        }
        return new SimulationJob(
            loaded,
            ensemble => JointLayouts.OfRealizations(fields, ensemble),
            ensemble => JointLayouts.OfSummary(fields, ensemble),
            (ensemble, progress) => fields.Simulate(ensemble, session.Backend, progress),
            Notes
        )
        {
            Quantity = maps.Data.Quantity,
            DefaultCount = maps.Maps.Count,
            Preview = (layers, areRealizations) =>
                SimulationJob.PreviewOf(loaded.Locations, layers, areRealizations, maps.Data.Quantity, samples: null),
        };
    }

    private ModelRequest ReadModel(Session session)
    {
        ModelRequest request = _model.Read(session, _data.Tables);
        if (session.Get(_rankModel) is not { } correlogram)
            return request;
        if (_model.GivesCovariance(session))
            throw new InvalidInputException("--rank-model decides the covariance model. Give it or --model, not both.");

        ModelSpec solved = request.Spec.WithRankModel(CovarianceModel.Parse(correlogram));
        session.Tell(solved.RankModel!.TypedNotes);
        return request with { Spec = solved };
    }

    private WaveSampling ReadWaves(Session session)
    {
        int waves = session.Get(_waves) ?? WaveSampling.DefaultWaves;
        if (session.Get(_proposal) is not { } text)
            return WaveSampling.Stratified(waves);
        return WaveSampling.WeightedFrom(
            session.Messages.About("--proposal", () => CovarianceModel.Parse(text)),
            waves
        );
    }

    private SimulationOptions ReadOptions(Session session) =>
        new()
        {
            Method = session.Choice<SimulationMethod>(_method) ?? SimulationMethod.Spectral,
            Waves = ReadWaves(session),
            Block = session.Numbers(_block),
        };
}
