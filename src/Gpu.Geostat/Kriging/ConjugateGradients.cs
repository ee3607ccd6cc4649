using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kernels.Trees;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Kriging;

/// <summary>How a solve ended.</summary>
/// <param name="Iterations">The most that a column took.</param>
/// <param name="Misfit">
/// If some column did not converge, the largest root mean square by which such a solution misses its data.
/// </param>
internal sealed record Convergence(int Iterations, double? Misfit);

/// <summary>
/// One solve of Cx = b for a block of columns, by preconditioned conjugate gradients (Hestenes and Stiefel 1952):
/// <code>
/// p = BᵀBr + βp      β = |Br|² over its value a step before
/// x = x + αp         α = |Br|² / pᵀCp
/// r = r − αCp
/// </code>
/// The columns share each product, but each has its own steps and stops by itself, so its bits do not depend on the
/// others.
/// </summary>
/// <param name="processor">The threads.</param>
/// <param name="preconditioner">B, with BᵀB ≈ C⁻¹.</param>
/// <param name="matrix">C.</param>
/// <param name="residual">The columns b, which are overwritten.</param>
/// <param name="sd">The field's standard deviation.</param>
internal sealed class ConjugateGradients(
    Processor processor,
    SparseFactor preconditioner,
    TreeProduct matrix,
    ColumnBlock residual,
    double sd
)
{
    /// <summary>The solution, the residual, the direction, and a product.</summary>
    public const int Blocks = 4;

    public ColumnBlock Solution { get; } = new(residual.Rows, residual.Width);

    public Convergence Run(int mostIterations, IProgress<double>? progress)
    {
        int width = residual.Width;
        var direction = new ColumnBlock(residual.Rows, width);
        var product = new ColumnBlock(residual.Rows, width);
        Sources[] sources = matrix.NewSources(width);
        double[] ones = Arrays.Filled(width, 1.0);
        var betas = new double[width];

        ResidualSizes sizes = preconditioner.Precondition(processor, residual, product);
        SolvedColumn[] columns = Arrays.From(width, index => new SolvedColumn(index, sizes, residual.Rows, sd));
        SolvedColumn[] active = Array.FindAll(columns, column => !column.IsDone);
        int iterations = 0;
        for (; active.Length > 0 && iterations < mostIterations; iterations++)
        {
            direction.Combine(processor, betas, product, ones);
            matrix.Multiply(processor, sources, direction, product);
            double[] curvatures = direction.Dot(processor, product);

            // Only the errors of the product can make C seem indefinite, and no later step would mend that.
            active = Array.FindAll(active, column => curvatures[column.Index] > 0);
            var alphas = new double[width];
            foreach (SolvedColumn column in active)
                alphas[column.Index] = column.WhitenedSquares / curvatures[column.Index];
            Solution.Combine(processor, ones, direction, alphas);
            residual.Combine(processor, ones, product, Vectors.Scaled(alphas, -1));

            sizes = preconditioner.Precondition(processor, residual, product);
            Array.Clear(betas);
            foreach (SolvedColumn column in active)
            {
                double before = column.WhitenedSquares;
                column.Measure(sizes);
                betas[column.Index] = column.WhitenedSquares / before;
            }
            active = Array.FindAll(active, column => !column.IsDone);
            progress?.Report(Math.Max(columns.Min(column => column.Progress), (iterations + 1.0) / mostIterations));
        }

        SolvedColumn[] failed = Array.FindAll(columns, column => !column.IsDone);
        return new Convergence(iterations, failed.Length == 0 ? null : failed.Max(column => column.Misfit));
    }
}
