using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Variography;

/// <summary>A first look at samples of classes: how common each is, raw and with the weights of a fit.</summary>
public sealed class ClassSummary
{
    /// <summary>Summarizes the samples.</summary>
    /// <param name="samples">The data. Weights that they carry are used.</param>
    /// <param name="method">The automatic choice keeps equal weights, unless clusters favor or shun a class.</param>
    /// <param name="area">The area that the samples stand for; their convex hull by default.</param>
    /// <param name="declusteringCell">See <see cref="Declustering"/>.</param>
    /// <param name="backend">Gives the threads.</param>
    public ClassSummary(
        ClassSamples samples,
        DeclusteringMethod method = DeclusteringMethod.Auto,
        Area? area = null,
        double? declusteringCell = null,
        ComputeBackend? backend = null
    )
    {
        var notes = new NoteList();
        samples.WarnOfDoubtfulClasses(notes);
        var inMetres = new ClassSamples(
            [.. samples.Classes],
            Projection.InMetres(samples.Codes, needsDirections: false, notes)
        );
        Processor processor = ComputeBackend.ProcessorOf(backend, CancellationToken.None);
        var weighting = new SampleWeighting(method, area, declusteringCell);

        Samples = samples;
        Shares = ClassWeights.SharesOf(samples, Arrays.Filled(samples.Codes.Count, 1.0));
        DeclusteredShares = ClassWeights.SharesOf(samples, ClassWeights.Of(inMetres, weighting, processor, notes));
        TypedNotes = notes.ToArray();
    }

    /// <summary>The count, and each class's <c>count_</c>, <c>share_</c> and <c>declustered_share_</c>.</summary>
    public IReadOnlyList<(string Name, double Value)> Statistics
    {
        get
        {
            List<(string Name, double Value)> statistics = [("count", Samples.Codes.Count)];
            foreach ((int code, string name) in Samples.Classes.Index())
            {
                statistics.Add(($"count_{name}", Samples.Codes.Data.Count(own => own == code)));
                statistics.Add(($"share_{name}", Shares[code]));
                statistics.Add(($"declustered_share_{name}", DeclusteredShares[code]));
            }
            return statistics;
        }
    }

    /// <summary>What was done about clusters and degrees, and any doubt about the classes' names.</summary>
    public IReadOnlyList<Note> TypedNotes { get; }

    internal ClassSamples Samples { get; }

    internal double[] Shares { get; }

    internal double[] DeclusteredShares { get; }
}
