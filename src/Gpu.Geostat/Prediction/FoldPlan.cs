using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Prediction;

/// <summary>
/// Which samples a validation leaves out together. Samples at one site share a fold, or each would predict its twin.
/// </summary>
internal sealed class FoldPlan
{
    /// <summary>Too many samples or holes to leave out one by one are split into this many folds.</summary>
    private const int FoldsInstead = 20;

    /// <summary>
    /// Holes are left out one by one up to this many of them times the sites, which takes some seconds.
    /// </summary>
    private const int MostHoleRefitWork = 200_000;

    private readonly Sites _sites;
    private readonly NoteList _notes;

    /// <summary>Numbered from 0: each site's hole, or the site itself.</summary>
    private readonly int[] _groupOfSite;

    /// <param name="sites">The samples' sites.</param>
    /// <param name="inMetres">The samples.</param>
    /// <param name="processor">The threads.</param>
    /// <param name="notes">Takes how they are left out, and the folds' warnings.</param>
    public FoldPlan(Sites sites, SampleSet inMetres, Processor processor, NoteList notes)
    {
        _sites = sites;
        _notes = notes;
        if (sites.Merged.Holes is not { } holes)
        {
            WarnOfStrings(inMetres, processor);
            _groupOfSite = [.. Enumerable.Range(0, sites.Count)];
            return;
        }

        // In the order of the sites, so that the order of the rows is of no account.
        Dictionary<int, int> numberOf = holes.Distinct().Index().ToDictionary(hole => hole.Item, hole => hole.Index);
        if (numberOf.Count < 2)
        {
            throw new InvalidInputException(
                "All samples are of one hole, so none is left when that is left out. Validate without the holes."
            );
        }
        notes.Inform(NoteKind.Folds, $"Whole holes are left out, of which there are {numberOf.Count}.");
        _groupOfSite = Array.ConvertAll(holes, hole => numberOf[hole]);
    }

    /// <summary>Predicts the samples that are left out from those that are kept, and gives the notes of that.</summary>
    public delegate (IReadOnlyList<T> Predictions, IEnumerable<Note> Notes) PredictFold<T>(int[] withheld, int[] kept);

    public bool HasHoles => _sites.Merged.Holes is not null;

    /// <summary>The number of holes, or of sites.</summary>
    public int Groups => _groupOfSite.Max() + 1;

    public static void RequireTwoPlaces(Sites sites)
    {
        if (sites.Count < 2)
            throw new InvalidInputException("Leaving one out needs samples at two places at least.");
    }

    /// <summary>A fold for each sample or hole if they are no more than some, and else a few folds.</summary>
    public int FoldsForOneByOne(int mostRefits)
    {
        bool areFew =
            Groups <= mostRefits
            && (!HasHoles || Groups <= FoldsInstead || (long)Groups * _sites.Count <= MostHoleRefitWork);
        if (areFew)
            return Groups;

        string reason = HasHoles
            ? "The holes are too many to leave out one by one"
            : "This predictor has no closed form for leaving one out, and the samples are many";
        _notes.Inform(NoteKind.Folds, $"{reason}: used {FoldsInstead} folds.");
        return FoldsInstead;
    }

    /// <summary>A random split into folds of about equal size.</summary>
    public int[] FoldsOfSamples(int folds, long seed)
    {
        Require.Between(folds, 2, Groups, "The number of folds");
        int[] turnOfGroup = Streams.Open(seed, Purpose.Folds).Permutation(Groups);
        return Array.ConvertAll(_sites.OfSample, site => turnOfGroup[_groupOfSite[site]] % folds);
    }

    /// <summary>Each sample's prediction from the other folds.</summary>
    /// <param name="folds">Their number.</param>
    /// <param name="seed">That of the split.</param>
    /// <param name="predict">Does one fold.</param>
    /// <param name="known">The notes of the predictor on all samples, whose warnings are not repeated.</param>
    /// <param name="progress">Told after each fold.</param>
    public T[] Run<T>(
        int folds,
        long seed,
        PredictFold<T> predict,
        IReadOnlyList<Note> known,
        IProgress<double>? progress
    )
    {
        int[] foldOfSample = FoldsOfSamples(folds, seed);

        var predictions = new T[foldOfSample.Length];
        for (int fold = 0; fold < folds; fold++)
        {
            int[] withheld = Arrays.IndicesWhere(predictions.Length, sample => foldOfSample[sample] == fold);
            int[] kept = Arrays.IndicesWhere(predictions.Length, sample => foldOfSample[sample] != fold);
            (IReadOnlyList<T> ofFold, IEnumerable<Note> notes) = predict(withheld, kept);
            foreach ((int sample, T prediction) in withheld.Zip(ofFold))
                predictions[sample] = prediction;

            // Folds repeat each other's warnings with other numbers, so the first of each kind stands for all.
            foreach (Note warning in notes.Where(note => note.Severity == NoteSeverity.Warning))
            {
                bool IsAlike(Note note) => note.Kind == warning.Kind && note.Severity == warning.Severity;
                if (!known.Concat(_notes.ToArray()).Any(IsAlike))
                    _notes.Add(warning);
            }
            progress?.Report((fold + 1.0) / folds);
        }
        return predictions;
    }

    private void WarnOfStrings(SampleSet inMetres, Processor processor)
    {
        if (SampleStrings.Find(inMetres, processor) is not { } strings)
            return;
        _notes.Warn(
            NoteKind.Folds,
            $"the samples lie in {strings.Plural}, and each is predicted from its neighbors in its own, so these "
                + $"scores are far better than those of a map between them.",
            new Remedy(RemedyKind.NameHoles, "Give the samples their holes, with WithHoles, to leave out whole ones.")
        );
    }
}
