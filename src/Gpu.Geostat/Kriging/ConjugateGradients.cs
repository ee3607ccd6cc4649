using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Kernels.Threading;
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
internal sealed class ConjugateGradients
{
    /// <summary>The solution, the residual, the direction, and a product.</summary>
    public const int Blocks = 4;

    private readonly Processor _processor;
    private readonly SparseFactor _preconditioner;
    private readonly ColumnBlock _residual;
    private readonly ColumnBlock _direction;

    /// <summary>Cp within a step, and BᵀBr between two.</summary>
    private readonly ColumnBlock _product;
    private readonly SolvedColumn[] _columns;
    private readonly double[] _ones;

    /// <param name="processor">The threads.</param>
    /// <param name="preconditioner">B, with BᵀB ≈ C⁻¹.</param>
    /// <param name="residual">The columns b, which are overwritten.</param>
    /// <param name="sd">The field's standard deviation.</param>
    public ConjugateGradients(Processor processor, SparseFactor preconditioner, ColumnBlock residual, double sd)
    {
        _processor = processor;
        _preconditioner = preconditioner;
        _residual = residual;
        _direction = new ColumnBlock(residual.Rows, residual.Width);
        _product = new ColumnBlock(residual.Rows, residual.Width);
        _ones = Arrays.Filled(residual.Width, 1.0);
        Solution = new ColumnBlock(residual.Rows, residual.Width);

        ResidualSizes sizes = preconditioner.Precondition(processor, residual, _product);
        _columns = Arrays.From(residual.Width, index => new SolvedColumn(index, sizes, residual.Rows, sd));
    }

    /// <summary>Puts C times some vectors into a result.</summary>
    public delegate void Matrix(ColumnBlock vectors, ColumnBlock result);

    public ColumnBlock Solution { get; }

    /// <summary>Improves the solution so far, starting from a fresh direction.</summary>
    public Convergence Run(Matrix matrix, int mostIterations, IProgress<double>? progress)
    {
        var betas = new double[_residual.Width];
        SolvedColumn[] active = Array.FindAll(_columns, column => !column.IsDone);
        int iterations = 0;
        for (; active.Length > 0 && iterations < mostIterations; iterations++)
        {
            _direction.Combine(_processor, betas, _product, _ones);
            matrix(_direction, _product);
            double[] curvatures = _direction.Dot(_processor, _product);

            // Only the errors of the product can make C seem indefinite, and no later step would mend that.
            active = Array.FindAll(active, column => curvatures[column.Index] > 0);
            var alphas = new double[_residual.Width];
            foreach (SolvedColumn column in active)
                alphas[column.Index] = column.WhitenedSquares / curvatures[column.Index];
            Solution.Combine(_processor, _ones, _direction, alphas);
            _residual.Combine(_processor, _ones, _product, Vectors.Scaled(alphas, -1));

            ResidualSizes sizes = _preconditioner.Precondition(_processor, _residual, _product);
            Array.Clear(betas);
            foreach (SolvedColumn column in active)
            {
                double before = column.WhitenedSquares;
                column.Measure(sizes);
                betas[column.Index] = column.WhitenedSquares / before;
            }
            active = Array.FindAll(active, column => !column.IsDone);
            progress?.Report(Math.Max(_columns.Min(column => column.Progress), (iterations + 1.0) / mostIterations));
        }

        SolvedColumn[] failed = Array.FindAll(_columns, column => !column.IsDone);
        return new Convergence(iterations, failed.Length == 0 ? null : failed.Max(column => column.Misfit));
    }

    /// <summary>Replaces the residual that rough products have left by the true one, b − Cx.</summary>
    /// <param name="matrix">C.</param>
    /// <param name="fillWithData">Puts b into a block.</param>
    public void Recheck(Matrix matrix, Action<ColumnBlock> fillWithData)
    {
        fillWithData(_residual);
        matrix(Solution, _product);
        _residual.Combine(_processor, _ones, _product, Vectors.Scaled(_ones, -1));
        ResidualSizes sizes = _preconditioner.Precondition(_processor, _residual, _product);
        foreach (SolvedColumn column in _columns)
            column.Measure(sizes);
    }
}
