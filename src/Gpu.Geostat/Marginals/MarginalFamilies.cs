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
        UniformMarginal.Family,
        EmpiricalMarginal.Family,
    ];

    public static MarginalFamily Named(string name) =>
        Array.Find(All, family => family.Name == name) ?? throw Unknown(name);

    public static InvalidInputException Unknown(string name) =>
        Spelling.Unknown("There is no marginal", name, Array.ConvertAll(All, family => family.Name));
}
