using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Parsing;

namespace Gpu.Geostat.Resampling;

/// <summary>A parametric copula that may have gaps: its parameter, and its rotation in degrees.</summary>
internal sealed record PairSpec(PairFamily Family, double? Parameter = null, int? Rotation = null)
{
    public const string Example = "\"clayton(theta=2, rotation=180)\"";

    private const string RotationKey = "rotation";

    /// <summary>A fit stays within this strength, where every family's parameter is still allowed.</summary>
    private const double MostStrength = 0.985;

    /// <summary>The strength's sampling error is above 5e-4 with a million rows.</summary>
    private const double StrengthTolerance = 1e-6;

    public static PairSpec Parse(string text) => From(Term.Parse(text, Example));

    /// <summary><paramref name="others"/> are further names that an error should list.</summary>
    public static PairSpec From(Term term, params string[] others)
    {
        var family = PairFamily.Named(term.Name, others);
        term.AllowOnly(family.Key, RotationKey);
        return new PairSpec(family, term[family.Key], term[RotationKey] is { } degrees ? Checked(degrees) : null);
    }

    public static int Checked(double rotation)
    {
        if (rotation is not (0 or 90 or 180 or 270))
            throw InvalidInputException.Because($"A copula's rotation is {rotation}; give 0, 90, 180 or 270.");
        return (int)rotation;
    }

    /// <summary>The copula, which needs its parameter.</summary>
    public PairCopula ToCopula()
    {
        if (Parameter is not { } parameter)
        {
            throw new InvalidInputException(
                $"{Family.Name} lacks {Family.Key}. Write {Family.Name}({Family.Key}=...), or give data to fit it to."
            );
        }

        string name = $"{Family.Key} of the {Family.Name} copula";
        if (Family == PairFamily.Plackett)
            Require.Positive(parameter, name);
        Require.Between(parameter, Family.Allowed.Low, Family.Allowed.High, name);
        double? shownRotation = Rotation == 0 ? null : Rotation;
        string text = Term.Format(Family.Name, (Family.Key, parameter), (RotationKey, shownRotation));
        return new PairCopula(PairCopula.Rotate(Family.Create(parameter), Rotation ?? 0), text);
    }

    /// <summary>
    /// Fills the gaps by the highest likelihood of ranks (Genest, Ghoudi and Rivest 1995). A given parameter stands
    /// as it is, with no rotation unless that is given too.
    /// </summary>
    public PairSpec FittedTo(double[] u, double[] v)
    {
        if (Parameter is not null)
            return this;

        // A one-sided family can point at either end of the diagonal that the ranks follow.
        bool isRising = Enumerable.Range(0, u.Length).Sum(row => (u[row] - 0.5) * (v[row] - 0.5)) >= 0;
        int[] rotations = [Rotation ?? 0];
        if (Rotation is null && Family.IsOneSided)
            rotations = isRising ? [0, 180] : [90, 270];
        return rotations.Select(rotation => BestAt(rotation, u, v)).MaxBy(fit => fit.LogLikelihood).Spec;
    }

    private (PairSpec Spec, double LogLikelihood) BestAt(int rotation, double[] u, double[] v)
    {
        double LogLikelihood(double strength) =>
            new PairSpec(Family, Family.ParameterAt(strength), rotation).ToCopula().LogLikelihood(u, v);

        var strengths = new Interval(Family.IsOneSided ? 0 : -MostStrength, MostStrength);
        double best = GoldenSection.Maximize(LogLikelihood, strengths, StrengthTolerance);
        return (new PairSpec(Family, Rounding.ToSixDigits(Family.ParameterAt(best)), rotation), LogLikelihood(best));
    }
}
