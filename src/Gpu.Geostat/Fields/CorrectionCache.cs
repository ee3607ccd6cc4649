using Gpu.Geostat.Kriging;

namespace Gpu.Geostat.Fields;

/// <summary>Keeps each realization's correction for the next tile, as far as some memory goes.</summary>
internal sealed class CorrectionCache(long mostBytes)
{
    private readonly Dictionary<int, DualForm> _kept = [];

    /// <param name="realizations">Their numbers.</param>
    /// <param name="keeps">Whether there are other tiles.</param>
    /// <param name="make">Makes the corrections that are not kept.</param>
    public DualForm[] Of(int[] realizations, bool keeps, Func<int[], DualForm[]> make)
    {
        int[] missing = Array.FindAll(realizations, realization => !_kept.ContainsKey(realization));
        DualForm[] made = missing.Length == 0 ? [] : make(missing);
        DualForm[] corrections = Array.ConvertAll(realizations, realization =>
            _kept.GetValueOrDefault(realization) ?? made[Array.IndexOf(missing, realization)]
        );

        foreach ((int realization, DualForm correction) in missing.Zip(made))
        {
            long keptBytes = (long)sizeof(double) * correction.Weights.Length * _kept.Count;
            if (keeps && keptBytes <= mostBytes)
                _kept[realization] = correction;
        }
        return corrections;
    }
}
