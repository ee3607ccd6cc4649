using Gpu.Geostat.Parsing;

namespace Gpu.Geostat.Covariance;

/// <summary>A covariance model that may have gaps, such as <c>nugget + spherical(range=900)</c>.</summary>
internal sealed record CovarianceSpec(params StructureSpec[] Structures)
{
    private const string Example = "\"nugget(sill=0.1) + spherical(sill=0.9, range=100)\"";

    /// <summary>Whether it can stand without a fit. Sills then default to 1.</summary>
    public bool IsComplete =>
        Structures.All(structure => !structure.LacksLength && !structure.LacksShape && !structure.LacksSlope);

    public bool HasSill => Structures.All(structure => structure.Family.HasSill);

    public bool GivesAnisotropy => Structures.Any(structure => structure.GivesAnisotropy);

    public static CovarianceSpec Parse(string text) =>
        new([.. Term.ParseSum(text, Example).Select(StructureSpec.From)]);

    /// <summary>An anisotropic model spells out all its angles and ratios, so that a fit finds no gaps among them.</summary>
    public static CovarianceSpec Of(CovarianceModel model)
    {
        StructureSpec[] specs = [.. model.Structures.Select(structure => structure.ToSpec())];
        bool isAnisotropic = specs.Any(spec => spec.GivesAnisotropy);
        return new CovarianceSpec(isAnisotropic ? Array.ConvertAll(specs, spec => spec.WithWholeAnisotropy()) : specs);
    }

    /// <summary>A nugget and one other structure, with all else left to a fit.</summary>
    public static CovarianceSpec NuggetAnd(Family family, double? shape = null) =>
        new(new StructureSpec(Families.Nugget), new StructureSpec(family) { Shape = shape });

    /// <summary>
    /// The same with one horizontal range where no other is given. A fit then still finds the vertical one.
    /// </summary>
    public CovarianceSpec RoundInPlan()
    {
        static StructureSpec Round(StructureSpec structure) =>
            structure.IsNugget ? structure : structure with { MinorRatio = structure.MinorRatio ?? 1 };
        return new CovarianceSpec(Array.ConvertAll(Structures, Round));
    }

    public CovarianceModel ToModel() => new(Structures.Select(structure => structure.ToStructure()));

    public override string ToString() => string.Join<StructureSpec>(" + ", Structures);
}
