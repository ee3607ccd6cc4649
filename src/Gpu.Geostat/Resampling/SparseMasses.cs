using System.Runtime.InteropServices;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Resampling;

/// <summary>Gathers masses by cell, for a <see cref="BernsteinTensor"/>. An entry is known by its number.</summary>
internal sealed class SparseMasses : IEqualityComparer<int>
{
    /// <summary>The table may take 256 MB. An entry holds a 32-bit number per axis, and about 16 more in all.</summary>
    private const int MostNumbers = 1 << 26;
    private const int OverheadPerEntry = 16;

    private readonly int[] _degrees;

    /// <summary>Entry by entry, its cell along each axis.</summary>
    private readonly List<int> _cells = [];
    private readonly List<double> _masses = [];
    private readonly HashSet<int> _entries;

    public SparseMasses(int[] degrees)
    {
        _degrees = degrees;
        _entries = new HashSet<int>(this);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<int> cell, double mass)
    {
        // The cell is written as a new entry, and taken back if there is one like it.
        int entry = _masses.Count;
        _cells.AddRange(cell);
        if (_entries.Add(entry))
        {
            _masses.Add(mass);
        }
        else
        {
            _entries.TryGetValue(entry, out int earlier);
            _masses[earlier] += mass;
            _cells.RemoveRange(entry * cell.Length, cell.Length);
        }

        if ((long)_masses.Count * (cell.Length + OverheadPerEntry) > MostNumbers)
        {
            throw new InvalidInputException(
                "The copula has too many cells to tabulate. "
                    + "Use a lower degree, one that divides the number of rows, or a vine."
            );
        }
    }

    public BernsteinTensor ToTensor() =>
        BernsteinTensor.OfUnsorted(_degrees, CollectionsMarshal.AsSpan(_cells), CollectionsMarshal.AsSpan(_masses));

    public bool Equals(int x, int y) => CellOf(x).SequenceEqual(CellOf(y));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int GetHashCode(int entry)
    {
        // This is above any degree, so the cells of a pair never collide.
        const int Base = 5003;
        int hash = 0;
        foreach (int cell in CellOf(entry))
            hash = unchecked(hash * Base + cell);
        return hash;
    }

    private ReadOnlySpan<int> CellOf(int entry) =>
        CollectionsMarshal.AsSpan(_cells).Slice(entry * _degrees.Length, _degrees.Length);
}
