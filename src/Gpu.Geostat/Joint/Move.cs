using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Joint;

/// <summary>
/// A direction d in which a chain can move the free sites' values, with what that does to the innovations Bg. It is
/// scaled so that |Bd| = 1.
/// </summary>
/// <param name="Steps">The entries of d.</param>
/// <param name="Effects">The entries of Bd.</param>
internal sealed record Move(Move.Step[] Steps, Move.Effect[] Effects)
{
    /// <summary>
    /// A site stays where it is if that changes its own innovation by less than this. The move is still exact, since
    /// its effects are those of the steps that it has.
    /// </summary>
    private const double LeastInnovation = 0.03;

    /// <summary>A smaller effect is below the rounding of the chains' float32.</summary>
    private const double NegligibleInnovation = 1e-6;

    private const int MovesPerWorkItem = 256;

    /// <summary>
    /// Two moves for each free site. One is the site alone, which mixes a rough field. The other is nearly a column of
    /// B⁻¹: the site takes the later ones along, as kriging would, so that only its own innovation changes. An early
    /// site so moves a wide hill, and a smooth field mixes as quickly as a rough one.
    /// </summary>
    public static Move[] AllOf(SparseRows density, Processor processor)
    {
        var moves = new Move[2 * density.Rows.Length];
        void Fill(int start, int count)
        {
            var innovations = new double[density.Rows.Length];
            for (int row = start; row < start + count; row++)
            {
                moves[row] = From(density, row, LeastInnovation, innovations);
                moves[density.Rows.Length + row] = From(density, row, double.PositiveInfinity, innovations);
            }
        }
        processor.ForBlocks(density.Rows.Length, MovesPerWorkItem, Fill);

        // A site that takes none along has the same move twice.
        return [.. moves.Where((move, index) => index >= density.Rows.Length || move.Steps.Length > 1)];
    }

    /// <summary>
    /// Forward substitution that leaves small innovations as they are. The work space is all 0, and stays so.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Move From(SparseRows density, int firstRow, double leastInnovation, double[] innovations)
    {
        List<(int Site, double Size)> steps = [];
        List<(int Row, double Size)> effects = [(firstRow, 1)];
        var pending = new PriorityQueue<int, int>();

        void TakeAlong(int row, double ownInnovation)
        {
            int site = density.FirstFree + row;
            double size = ownInnovation / density.Rows[row].Weights[^1];
            steps.Add((site, size));

            // A column's first row is the site's own.
            (int[] rows, double[] weights) = density.Columns[site];
            for (int j = 1; j < rows.Length; j++)
            {
                if (innovations[rows[j]] == 0)
                    pending.Enqueue(rows[j], rows[j]);
                innovations[rows[j]] += weights[j] * size;
            }
        }

        TakeAlong(firstRow, ownInnovation: 1);
        while (pending.TryDequeue(out int row, out _))
        {
            double innovation = innovations[row];
            innovations[row] = 0;
            if (Math.Abs(innovation) >= leastInnovation)
                TakeAlong(row, -innovation);
            else if (Math.Abs(innovation) > NegligibleInnovation)
                effects.Add((row, innovation));
        }

        double scale = 1 / Math.Sqrt(effects.Sum(effect => effect.Size * effect.Size));
        Step StepOf((int Site, double Size) step) =>
            new(step.Site, (float)(scale * step.Size), (float)(1 / (scale * step.Size)));
        Effect EffectOf((int Row, double Size) effect) => new(effect.Row, (float)(scale * effect.Size));

        return new Move([.. steps.Select(StepOf)], [.. effects.Select(EffectOf)]);
    }

    /// <summary>An entry of d, and its reciprocal.</summary>
    public readonly record struct Step(int Site, float Size, float Reciprocal);

    public readonly record struct Effect(int Row, float Size);
}
