using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Simd;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>
/// The running sums of some <see cref="PairProducts"/>, with one product in each SIMD lane. A missing value is NaN, which
/// passes into the product and masks its lane.
/// </summary>
internal sealed unsafe class ProductSums<TV> : IDisposable
    where TV : unmanaged, ILanes<TV, double>
{
    private const int Block = PointBlock.Size;

    /// <summary>
    /// A power of two. Successive pairs often share a bin, and go to different copies of it so as not to wait for each
    /// other.
    /// </summary>
    private const int Copies = 2;

    private readonly PairProducts _query;

    /// <summary>The products come in so many groups, each a vector.</summary>
    private readonly int _groups;

    /// <summary>By group, bin and copy.</summary>
    private readonly Scratch<Sums> _sums;
    private readonly int _slotsPerGroup;

    /// <summary>By group.</summary>
    private readonly Scratch<Factors> _weights;

    /// <summary>The pairs of a row that are in a bin.</summary>
    private readonly Scratch<Pair> _pairs = new(Block);

    private readonly BlockFactors _own;
    private readonly BlockFactors _partners;

    public ProductSums(PairProducts query)
    {
        _query = query;
        _groups = Multiples.Groups(query.Products.Length, TV.Count);
        _slotsPerGroup = query.Lags.Bins * Copies;
        _sums = new Scratch<Sums>(_groups * _slotsPerGroup);
        _sums.Span.Clear();
        _own = new BlockFactors(query, _groups);
        _partners = new BlockFactors(query, _groups);

        _weights = new Scratch<Factors>(_groups);
        _weights.Span.Clear();
        foreach ((int index, Product product) in query.Products.Index())
        {
            Factors* weights = _weights.Pointer + index / TV.Count;
            LaneOf(&weights->First, index) = product.FirstWeight;
            LaneOf(&weights->Second, index) = product.SecondWeight;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(in PairRow row)
    {
        Pair* end = ListPairsInBins(row);
        if (end == _pairs.Pointer)
            return;

        Factors* own = _own.From(row.Own);
        Factors* partners = _partners.From(row.FirstPartner);
        for (int group = 0; group < _groups; group++)
            AddGroup(group, own[group * Block], partners + group * Block, end);
    }

    public PairSums[] ToCells()
    {
        int products = _query.Products.Length;
        var cells = new PairSums[_query.Cells];
        for (int product = 0; product < products; product++)
        {
            for (int slot = 0; slot < _slotsPerGroup; slot++)
            {
                Sums* sums = _sums.Pointer + product / TV.Count * _slotsPerGroup + slot;
                cells[slot / Copies * products + product] += new PairSums(
                    LaneOf(&sums->Count, product),
                    LaneOf(&sums->Distance, product),
                    LaneOf(&sums->Product, product),
                    LaneOf(&sums->Root, product)
                );
            }
        }
        return cells;
    }

    public void Dispose()
    {
        _sums.Dispose();
        _weights.Dispose();
        _pairs.Dispose();
        _own.Dispose();
        _partners.Dispose();
    }

    /// <summary>A product's lane in a vector of its group.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double LaneOf(TV* vector, int product) => ref ((double*)vector)[(uint)product % (uint)TV.Count];

    /// <summary>Each pair is written, and kept by moving on. A branch here would often be guessed wrong.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Pair* ListPairsInBins(in PairRow row)
    {
        double* bins = row.Bins;
        double* distances = row.Distances;
        Pair* end = _pairs.Pointer;
        for (int partner = 0, count = row.Count; partner < count; partner++)
        {
            int bin = double.ConvertToIntegerNative<int>(bins[partner]);
            end->Partner = (uint)partner;
            end->Slot = (uint)(bin * Copies + (partner & (Copies - 1)));
            end->Distance = distances[partner];
            end += bin >= 0 ? 1 : 0;
        }
        return end;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddGroup(int group, Factors own, Factors* partners, Pair* end)
    {
        Sums* slots = _sums.Pointer + group * _slotsPerGroup;
        Factors weights = _weights.Pointer[group];
        bool hasRoots = _query.HasRoots;
        TV one = TV.All(1);
        for (Pair* pair = _pairs.Pointer; pair < end; pair++)
        {
            Factors* partner = partners + pair->Partner;
            TV first = partner->First - own.First;
            TV second = partner->Second - own.Second;
            TV product = first * second;

            // Only NaN differs from itself.
            TV counts = TV.WhereEqual(product, product, one);
            Sums* sums = slots + pair->Slot;
            sums->Count += counts;
            sums->Distance = TV.MultiplyAdd(counts, TV.All(pair->Distance), sums->Distance);
            sums->Product += TV.WhereEqual(product, product, product);
            if (!hasRoots)
                continue;

            TV root = PairLanes.Root(first * weights.First, default(TV) - second * weights.Second);
            sums->Root += TV.WhereEqual(product, product, root);
        }
    }

    /// <summary>A pair of a row: its partner counted from the row's first, and its bin and copy.</summary>
    private struct Pair
    {
        public uint Partner;
        public uint Slot;
        public double Distance;
    }

    /// <summary>For a group of products, something of their first variables and the same of their second.</summary>
    private struct Factors
    {
        public TV First;
        public TV Second;
    }

    /// <summary>The <see cref="PairSums"/> of a group of products.</summary>
    private struct Sums
    {
        public TV Count;
        public TV Distance;
        public TV Product;
        public TV Root;
    }

    /// <summary>
    /// The values of one block's points, spread over the lanes, by group and point. Those of all points at once would
    /// grow with the square of the number of variables.
    /// </summary>
    private sealed class BlockFactors : IDisposable
    {
        private readonly PairProducts _query;
        private readonly Scratch<Factors> _factors;
        private int _block = -1;

        public BlockFactors(PairProducts query, int groups)
        {
            _query = query;
            _factors = new Scratch<Factors>(groups * Block);
            _factors.Span.Clear();
        }

        /// <summary>Those of a point in the first group, which the later points of its block follow.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Factors* From(int point)
        {
            if (point / Block != _block)
                Spread(point / Block);
            return _factors.Pointer + point % Block;
        }

        public void Dispose() => _factors.Dispose();

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Spread(int block)
        {
            _block = block;
            int start = block * Block;
            int count = Math.Min(Block, _query.Points.Count - start);
            for (int index = 0; index < _query.Products.Length; index++)
            {
                double[] first = _query.Values[_query.Products[index].First];
                double[] second = _query.Values[_query.Products[index].Second];
                Factors* factors = _factors.Pointer + index / TV.Count * Block;
                for (int point = 0; point < count; point++)
                {
                    LaneOf(&factors[point].First, index) = first[start + point];
                    LaneOf(&factors[point].Second, index) = second[start + point];
                }
            }
        }
    }
}
