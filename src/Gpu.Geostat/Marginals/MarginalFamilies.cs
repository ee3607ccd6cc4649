using Gpu.Geostat.Parsing;

namespace Gpu.Geostat.Marginals;

/// <summary>The families of the marginal text.</summary>
internal static class MarginalFamilies
{
    public static MarginalFamily[] All { get; } =
    [
        NormalMarginal.Family,
        LognormalMarginal.Family,
        GammaMarginal.Family,
        GevMarginal.Family,
        BoxCoxMarginal.Family,
        PoissonMarginal.Family,
        WeibullMarginal.Exponential,
        WeibullMarginal.Family,
        PowerLawMarginal.Family,
        UniformMarginal.Family,
        EmpiricalMarginal.Family,
    ];

    /// <summary>
    /// Those that <c>auto</c> chooses from. A longer list would give other realizations for the same command, and its
    /// half-made stores could not resume.
    /// </summary>
    public static MarginalFamily[] OfAuto { get; } =
    [
        NormalMarginal.Family,
        LognormalMarginal.Family,
        GammaMarginal.Family,
        GevMarginal.Family,
        BoxCoxMarginal.Family,
        PoissonMarginal.Family,
    ];

    public static MarginalFamily Named(string name) =>
        Array.Find(All, family => family.Name == name) ?? throw Unknown(name);

    public static InvalidInputException Unknown(string name) =>
        Spelling.Unknown("There is no marginal", name, Array.ConvertAll(All, family => family.Name));
}
