using Gpu.Geostat.Copulas;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.IO.Results;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.Prediction;

namespace Gpu.Geostat.Tests.IO.Results;

/// <summary>The library builds the same run record as the command, so either can finish what the other began.</summary>
public class ResultLayoutTests : CommandTest
{
    private const string Model = "nugget(sill=0.1) + spherical(sill=0.9, range=900)";
    private const string Options =
        $"--data meuse.csv --value zinc --model '{Model}' --marginal empirical --cell 20 --seed 4 --memory 1MB";

    [Test]
    public void AProgramResumesTheCommandsRealizations()
    {
        (SampleSet samples, FieldModel model, Grid grid) = Prepare($"geostat simulate {Options} --realizations 2");
        var field = RandomField.Create(model, samples, seed: 4);
        var ensemble = new Ensemble(2) { MemoryBytes = 1 << 20 };
        Finish(ResultLayout.OfRealizations(field, grid, ensemble), store =>
            field.Simulate(grid, ensemble with { Realizations = store })
        );
    }

    [Test]
    public void AProgramResumesTheCommandsPredictions()
    {
        (SampleSet samples, FieldModel model, Grid grid) = Prepare($"geostat predict {Options}");
        var predictor = new Predictor(model, samples, seed: 4);
        Finish(ResultLayout.OfPredictions(predictor, grid), store =>
            predictor.Predict(grid, store, memoryBytes: 1 << 20)
        );
    }

    [Test]
    public void AFieldWithOtherSamplesIsRefused()
    {
        (SampleSet samples, FieldModel model, Grid grid) = Prepare($"geostat simulate {Options}");
        var field = RandomField.Create(model, samples.Select([0, 1, 2]), seed: 4);
        Expect.Refused(
            () => ResultFile.Create(In("half.zarr"), ResultLayout.OfRealizations(field, grid, new Ensemble(1))),
            "samples"
        );
    }

    /// <summary>Makes a whole store and half of one by the command, and reads the same inputs in C#.</summary>
    private (SampleSet Samples, FieldModel Model, Grid Grid) Prepare(string command)
    {
        Run($"{command} --out whole.zarr; {command} --shard 0/2 --out half.zarr");
        SampleSet samples = Table.Read(In("meuse.csv")).Samples("zinc");
        var options = new FitOptions { Spec = ModelSpec.Parse(Model, "empirical") };
        return (samples, ModelFit.Complete(samples, options).Model, Grid.Covering(samples.Points, [20]));
    }

    private void Finish(ResultLayout layout, Action<ResultFile> compute)
    {
        Assert.That(Try("diff -r whole.zarr half.zarr").ExitCode, Is.Not.Zero, "There is something left to do.");
        using var store = ResultFile.Create(In("half.zarr"), layout);
        compute(store);
        store.Commit();
        Assert.That(store.TypedNotes.Single().Kind, Is.EqualTo(NoteKind.Resuming));
        Run("diff -r whole.zarr half.zarr");
    }
}
