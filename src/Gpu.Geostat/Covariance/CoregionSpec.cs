using Gpu.Geostat.Numerics;
using Gpu.Geostat.Parsing;

namespace Gpu.Geostat.Covariance;

/// <summary>
/// A <see cref="Coregionalization"/> that may have gaps, such as <c>nugget + spherical(range=900)</c>.
/// </summary>
/// <param name="Shapes">The structures, without sills.</param>
/// <param name="Sills">Each one's matrix, or null where that is a gap.</param>
internal sealed record CoregionSpec(CovarianceSpec Shapes, double[][]?[] Sills)
{
    private const string Example = $"\"nugget + spherical(sill={SillMatrix.Example}, range=900)\"";

    public bool IsComplete => Shapes.IsComplete && Array.TrueForAll(Sills, sills => sills is not null);

    /// <summary>The number of variables, if some sills tell it.</summary>
    public int? Count => Sills.OfType<double[][]>().FirstOrDefault()?.Length;

    public bool HasCrossSills => Sills.OfType<double[][]>().Any(sills => !SymmetricMatrix.IsDiagonal(sills));

    /// <summary>A single number as a sill is the matrix of one variable.</summary>
    public static CoregionSpec Parse(string text)
    {
        List<Term> terms = Term.ParseSum(text, Example);
        StructureSpec[] structures = [.. terms.Select(term => StructureSpec.From(term.WithoutMatrix("sill")))];
        if (!Array.TrueForAll(structures, structure => structure.Family.HasSill))
            throw CovarianceModel.NeedsSill("A model of several variables, or with a secondary one,");

        static double[][]? SillsOf(Term term) =>
            term["sill"] is { } only ? SymmetricMatrix.Diagonal([only]) : term.Matrices.GetValueOrDefault("sill");
        var shapes = new CovarianceSpec(Array.ConvertAll(structures, structure => structure with { Sill = null }));
        var spec = new CoregionSpec(shapes, [.. terms.Select(SillsOf)]);
        foreach ((Term term, double[][]? sills) in terms.Zip(spec.Sills))
        {
            if (sills is not null)
                SillMatrix.RequireValid(sills, term.Name);
        }
        return spec;
    }

    /// <summary>Structures whose sills are all gaps.</summary>
    public static CoregionSpec Of(CovarianceSpec shapes) => new(shapes, new double[shapes.Structures.Length][][]);

    public static CoregionSpec Of(Coregionalization model)
    {
        StructureSpec[] shapes = CovarianceSpec.Of(new CovarianceModel(model.Shapes)).Structures;
        return new CoregionSpec(
            new CovarianceSpec(Array.ConvertAll(shapes, shape => shape with { Sill = null })),
            model.Sills
        );
    }

    /// <summary>The same for variables in another order.</summary>
    public CoregionSpec Select(int[] variables) =>
        this with
        {
            Sills = Array.ConvertAll(Sills, sills => sills is null ? null : SymmetricMatrix.Select(sills, variables)),
        };

    /// <summary>What is asked of one variable's own covariance.</summary>
    public CovarianceSpec Direct(int variable) =>
        new([.. Shapes.Structures.Zip(Sills, (shape, sills) => shape with { Sill = sills?[variable][variable] })]);

    public void RequireCount(int variables)
    {
        foreach ((StructureSpec structure, double[][]? sills) in Shapes.Structures.Zip(Sills))
        {
            if (sills is null || sills.Length == variables)
                continue;
            throw InvalidInputException.Because(
                $"{structure.Family.Name} has sills for {sills.Length} variable(s), but there are {variables}. Give a "
                    + $"matrix with a row and a column for each, like sill={SillMatrix.Example}, or leave the sills "
                    + $"to a fit."
            );
        }
    }

    public Coregionalization ToModel()
    {
        CovarianceStructure[] shapes = Array.ConvertAll(Shapes.Structures, shape => shape.ToStructure());
        int lacking = Array.IndexOf(Sills, null);
        if (lacking >= 0)
        {
            throw new InvalidInputException(
                $"{shapes[lacking].Name} lacks its sills. Give them like sill={SillMatrix.Example}, or give samples "
                    + $"to fit them to."
            );
        }

        RequireCount(Count!.Value);
        return new Coregionalization(shapes, Sills!);
    }
}
