using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Plots;

/// <summary>Words the labels of axes, with the units that are known.</summary>
/// <param name="Length">That of x and y.</param>
/// <param name="Height">That of z.</param>
/// <param name="OfValues">Each variable's, by its name.</param>
internal sealed record Units(string? Length, string? Height, IReadOnlyDictionary<string, string> OfValues)
{
    public static Units None { get; } = new(Length: null, Height: null, new Dictionary<string, string>());

    /// <summary>Whether a step in z is known to be another length than a step in x.</summary>
    public bool AreMixed => Length is not null && Height is not null && Length != Height;

    public string Coordinate(int axis, Surface surface = Surface.Plane) =>
        (axis, surface) switch
        {
            (0, Surface.Plane) => With("x", Length),
            (1, Surface.Plane) => With("y", Length),
            (0, _) => "longitude (°)",
            (1, _) => "latitude (°)",
            _ => With("z", Height),
        };

    public string Distance(string name = "distance") => With(name, AreMixed ? null : Length);

    /// <summary>A variable's name with its unit, which the name may hold already.</summary>
    public string Value(string name) => With(Bare(name), OfValues.GetValueOrDefault(name));

    /// <summary>A statistic in a variable's own unit, such as its mean.</summary>
    public string Like(string statistic, string name) => With(statistic, OfValues.GetValueOrDefault(name));

    /// <summary>A statistic in the square of a variable's unit, such as its variance.</summary>
    public string Squared(string statistic, string name) =>
        OfValues.TryGetValue(name, out string? unit) ? $"{statistic} ({unit})²" : statistic;

    /// <summary>A variable's name without the unit at its end.</summary>
    public string Bare(string name)
    {
        if (!OfValues.TryGetValue(name, out string? unit))
            return name;
        string[] endings = [$"({unit})", $"[{unit}]", $"_{unit}", $" {unit}"];
        string ending = Array.Find(endings, each => name.EndsWith(each, StringComparison.Ordinal)) ?? "";
        return name[..^ending.Length].TrimEnd();
    }

    private static string With(string name, string? unit) => unit is null ? name : $"{name} ({unit})";
}
