using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Parsing;

namespace Gpu.Geostat.Covariance;

/// <summary>One covariance structure as it was asked for. Null is a gap, which a fit or a default fills.</summary>
internal sealed record StructureSpec(Family Family)
{
    /// <summary>For a family with no sill, its slope.</summary>
    public double? Sill { get; init; }

    /// <summary>The practical range. At most one of it and <see cref="Scale"/> is given.</summary>
    public double? Range { get; init; }

    public double? Scale { get; init; }

    public double? Shape { get; init; }

    public double? Azimuth { get; init; }

    public double? Dip { get; init; }

    public double? Rake { get; init; }

    public double? MinorRatio { get; init; }

    public double? VerticalRatio { get; init; }

    public bool IsNugget => Family == Families.Nugget;

    public bool LacksLength => !IsNugget && Family.HasSill && Range is null && Scale is null;

    /// <summary>A slope is what a range and a sill are together, so data are asked for it as for a range.</summary>
    public bool LacksSlope => !Family.HasSill && Sill is null;

    public bool LacksShape => Family.Shape is not null && Shape is null;

    public bool GivesAnisotropy => (Azimuth ?? Dip ?? Rake ?? MinorRatio ?? VerticalRatio) is not null;

    public static StructureSpec From(Term term)
    {
        Family family = Families.Named(term.Name);
        term.AllowOnly(KeysOf(family));
        if (term["range"] is not null && term["scale"] is not null)
        {
            throw new InvalidInputException(
                $"{term.Name} has both range and scale; give one: "
                    + "scale is the length in the formula, range the practical range."
            );
        }

        return new StructureSpec(family)
        {
            Sill = term[family.FactorKey],
            Range = term["range"],
            Scale = term["scale"],
            Shape = family.Shape is null ? null : term[family.Shape.Key],
            Azimuth = term["azimuth"],
            Dip = term["dip"],
            Rake = term["rake"],
            MinorRatio = term["minor_ratio"],
            VerticalRatio = term["vertical_ratio"],
        };
    }

    /// <summary>
    /// The structure with a sill of 1 and no anisotropy where those are gaps. Any other gap is an error.
    /// </summary>
    public CovarianceStructure ToStructure()
    {
        string name = Family.Name;
        if (LacksLength)
            throw new InvalidInputException($"{name} needs a range or a scale, as in {name}(range=100).");
        RequireShape();

        Correlation correlation = Family.Create(Shape ?? 0);
        double scale = Scale ?? 1;
        if (Range is { } range)
            scale = Require.Positive(range, $"The range of {name}") / correlation.PracticalRange;

        var anisotropy = new Anisotropy(Azimuth ?? 0, Dip ?? 0, Rake ?? 0, MinorRatio ?? 1, VerticalRatio ?? 1);
        return new CovarianceStructure(Family, Shape, correlation, Sill ?? 1, scale, Range, anisotropy);
    }

    /// <summary>The same with the defaults in the gaps that a fit would fill.</summary>
    public StructureSpec WithWholeAnisotropy() =>
        IsNugget
            ? this
            : this with
            {
                Azimuth = Azimuth ?? 0,
                MinorRatio = MinorRatio ?? 1,
                VerticalRatio = VerticalRatio ?? 1,
            };

    /// <summary>The model text, without the gaps.</summary>
    public override string ToString() =>
        Term.Format(
            Family.Name,
            (Family.FactorKey, Sill),
            ("range", Range),
            ("scale", Scale),
            (Family.Shape?.Key ?? "", Shape),
            ("azimuth", Azimuth),
            ("dip", Dip),
            ("rake", Rake),
            ("minor_ratio", MinorRatio),
            ("vertical_ratio", VerticalRatio)
        );

    private static string[] KeysOf(Family family)
    {
        if (family == Families.Nugget)
            return ["sill"];
        string[] shapeKeys = family.Shape is null ? [] : [family.Shape.Key];
        string[] lengthKeys = family.HasSill ? ["range", "scale"] : [];
        return
        [
            family.FactorKey,
            .. lengthKeys,
            .. shapeKeys,
            "azimuth",
            "dip",
            "rake",
            "minor_ratio",
            "vertical_ratio",
        ];
    }

    private void RequireShape()
    {
        if (Family.Shape is not { } parameter)
            return;
        if (Shape is not { } shape)
        {
            string other = Family.HasSill ? "range=100" : "slope=0.1";
            throw new InvalidInputException(
                $"{Family.Name} needs {parameter.Key}, as in {Family.Name}({other}, {parameter.Key}=1.5)."
            );
        }

        Require.Between(shape, parameter.Least, parameter.Most, $"{parameter.Key} of {Family.Name}");
    }
}
