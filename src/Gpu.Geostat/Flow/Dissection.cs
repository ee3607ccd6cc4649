using System.Buffers;

namespace Gpu.Geostat.Flow;

/// <summary>A conductance between two different nodes, and where it lies.</summary>
internal readonly record struct Conductor(int From, int To, double Conductance, float X, float Y);

/// <summary>
/// A sparse direct solver for the pressures in a plane network, by nested dissection (George 1973). The conductors are
/// halved by place, again and again. Each part is reduced to the nodes that it shares with others, and two such parts
/// form a <see cref="Front"/>, from which the nodes that only they share are removed. For n nodes that takes
/// about n^1.5 operations.
/// </summary>
internal sealed class Dissection
{
    /// <summary>The two nodes whose pressures are given. They are never removed.</summary>
    public const int Inlet = 0;
    public const int Outlet = 1;
    public const int FirstFree = 2;

    /// <summary>A part this small is reduced at once.</summary>
    private const int LeafConductors = 32;

    /// <summary>How many conductors each node has.</summary>
    private readonly int[] _degrees;

    /// <summary>
    /// For the front that is being built: each node's place in it, and how many of its conductors it holds.
    /// </summary>
    private readonly int[] _places;
    private readonly int[] _held;
    private readonly List<int> _found = [];

    /// <summary>In the order of removal.</summary>
    private readonly List<Removal> _removals = [];

    /// <summary>The conductors are put in another order.</summary>
    public Dissection(Conductor[] conductors, int nodes)
    {
        _degrees = new int[nodes];
        foreach (Conductor conductor in conductors)
        {
            _degrees[conductor.From]++;
            _degrees[conductor.To]++;
        }
        _places = new int[nodes];
        _held = new int[nodes];
        Reduce(conductors);
    }

    /// <summary>
    /// Turns the flows that enter the nodes from outside into their pressures, with those of the inlet and the outlet
    /// given.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(double[] values, double atInlet, double atOutlet)
    {
        // A removed node passes its inflow on to its neighbors, by their shares.
        foreach (Removal removal in _removals)
        {
            for (int pivot = 0; pivot < removal.Count; pivot++)
            {
                ReadOnlySpan<double> row = removal.RowOf(pivot);
                double pressure = values[removal.Nodes[pivot]] * row[0];
                for (int later = 1; later < row.Length && pressure != 0; later++)
                    values[removal.Nodes[pivot + later]] += pressure * row[later];
            }
        }

        // Its pressure is then their weighted mean, plus what that inflow takes.
        values[Inlet] = atInlet;
        values[Outlet] = atOutlet;
        for (int index = _removals.Count - 1; index >= 0; index--)
        {
            Removal removal = _removals[index];
            for (int pivot = removal.Count - 1; pivot >= 0; pivot--)
            {
                ReadOnlySpan<double> row = removal.RowOf(pivot);
                double sum = values[removal.Nodes[pivot]];
                for (int later = 1; later < row.Length; later++)
                    sum += row[later] * values[removal.Nodes[pivot + later]];
                values[removal.Nodes[pivot]] = sum * row[0];
            }
        }
    }

    /// <summary>
    /// Puts those before the mean first, along the axis on which they spread more, and returns their number.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Halve(Span<Conductor> conductors)
    {
        double sumX = 0;
        double sumY = 0;
        double excessOfSquaresInX = 0;
        foreach (ref readonly Conductor conductor in conductors)
        {
            double x = conductor.X - conductors[0].X;
            double y = conductor.Y - conductors[0].Y;
            sumX += x;
            sumY += y;
            excessOfSquaresInX += x * x - y * y;
        }
        int count = conductors.Length;
        bool isAlongX = excessOfSquaresInX >= (sumX * sumX - sumY * sumY) / count;
        double mean = isAlongX ? conductors[0].X + sumX / count : conductors[0].Y + sumY / count;

        int before = 0;
        for (int i = 0; i < count; i++)
        {
            if ((isAlongX ? conductors[i].X : conductors[i].Y) >= mean)
                continue;
            (conductors[before], conductors[i]) = (conductors[i], conductors[before]);
            before++;
        }

        // Conductors at one place are halved as they come.
        return before > 0 && before < count ? before : count / 2;
    }

    private Part Reduce(Span<Conductor> conductors)
    {
        if (conductors.Length <= LeafConductors)
            return Combine(conductors, parts: []);
        int half = Halve(conductors);
        return Combine(conductors: [], [Reduce(conductors[..half]), Reduce(conductors[half..])]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Part Combine(ReadOnlySpan<Conductor> conductors, ReadOnlySpan<Part> parts)
    {
        int[] nodes = NodesOf(conductors, parts, out int removed);
        int size = nodes.Length;
        double[] table = ArrayPool<double>.Shared.Rent(checked(size * size));
        Array.Clear(table, 0, size * size);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void Add(int a, int b, double conductance) => table[Math.Min(a, b) * size + Math.Max(a, b)] += conductance;

        foreach (Conductor conductor in conductors)
            Add(_places[conductor.From], _places[conductor.To], conductor.Conductance);
        foreach (Part part in parts)
        {
            int width = part.Nodes.Length;
            for (int row = part.Removed; row < width; row++)
            {
                int place = _places[part.Nodes[row]];
                for (int column = row + 1; column < width; column++)
                    Add(place, _places[part.Nodes[column]], part.Table[row * width + column]);
            }
            ArrayPool<double>.Shared.Return(part.Table);
        }

        Front.Eliminate(table, size, removed);
        if (removed > 0)
            _removals.Add(new Removal(nodes, removed, table));
        var held = new int[size - removed];
        for (int place = removed; place < size; place++)
            held[place - removed] = _held[nodes[place]];
        foreach (int node in nodes)
            _held[node] = 0;
        return new Part(nodes, held, table, removed);
    }

    /// <summary>A front's nodes. Those whose conductors it holds all come first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] NodesOf(ReadOnlySpan<Conductor> conductors, ReadOnlySpan<Part> parts, out int removed)
    {
        _found.Clear();
        void Hold(int node, int count)
        {
            if (_held[node] == 0)
                _found.Add(node);
            _held[node] += count;
        }

        foreach (Conductor conductor in conductors)
        {
            Hold(conductor.From, 1);
            Hold(conductor.To, 1);
        }
        foreach (Part part in parts)
        {
            for (int i = 0; i < part.Held.Length; i++)
                Hold(part.Nodes[part.Removed + i], part.Held[i]);
        }

        var nodes = new int[_found.Count];
        int firstKept = nodes.Length;
        removed = 0;
        foreach (int node in _found)
        {
            bool isInner = node >= FirstFree && _held[node] == _degrees[node];
            if (isInner)
                _places[node] = removed++;
            else
                _places[node] = --firstKept;
            nodes[_places[node]] = node;
        }
        return nodes;
    }

    /// <summary>
    /// A reduced part: its front's nodes and table, and how many conductors it holds of each node that is left.
    /// </summary>
    private readonly record struct Part(int[] Nodes, int[] Held, double[] Table, int Removed);

    /// <summary>The rows of a front's removed nodes, each from its diagonal on.</summary>
    private sealed class Removal
    {
        private readonly double[] _rows;

        public Removal(int[] nodes, int count, double[] table)
        {
            Nodes = nodes;
            Count = count;
            _rows = GC.AllocateUninitializedArray<double>(StartOf(count));
            for (int pivot = 0; pivot < count; pivot++)
                Array.Copy(table, pivot * nodes.Length + pivot, _rows, StartOf(pivot), nodes.Length - pivot);
        }

        public int[] Nodes { get; }

        public int Count { get; }

        public ReadOnlySpan<double> RowOf(int pivot) => _rows.AsSpan(StartOf(pivot), Nodes.Length - pivot);

        private int StartOf(int pivot) => pivot * Nodes.Length - pivot * (pivot - 1) / 2;
    }
}
