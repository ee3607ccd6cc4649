namespace Gpu.Geostat.Basics;

/// <summary>Checks of single arguments. NaN fails them all.</summary>
internal static class Require
{
    public static double Positive(double value, string name) =>
        value > 0 && double.IsFinite(value) ? value : throw InvalidInputException.Because($"{name} is {value}; it must be positive.");

    public static double NonNegative(double value, string name) =>
        value >= 0 && double.IsFinite(value) ? value : throw InvalidInputException.Because($"{name} is {value}; it cannot be negative.");

    public static double Finite(double value, string name) =>
        double.IsFinite(value) ? value : throw InvalidInputException.Because($"{name} is {value}; it must be a finite number.");

    public static double Between(double value, double low, double high, string name) =>
        value >= low && value <= high ? value : throw InvalidInputException.Because($"{name} is {value}; it must lie between {low} and {high}.");

    public static int Between(int value, int low, int high, string name) => (int)Between((double)value, low, high, name);

    public static double Probability(double value, string name) =>
        value is > 0 and < 1 ? value : throw InvalidInputException.Because($"{name} is {value}; give a probability strictly between 0 and 1, such as 0.95.");

    /// <summary>A copy that the caller cannot change.</summary>
    public static double[] AllFinite(ReadOnlySpan<double> values, string name)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
                throw InvalidInputException.Because($"{name} is {values[i]} at index {i}; remove the entries that are not finite.");
        }
        return values.ToArray();
    }

    /// <summary>Enough values, and not all the same.</summary>
    public static void Varied(IReadOnlyList<double> values, int fewest, string purpose, string name = "The values")
    {
        if (values.Count < fewest)
            throw InvalidInputException.Because($"{purpose} needs at least {fewest} samples, but there are {values.Count}.");
        if (values.All(v => v == values[0]))
            throw InvalidInputException.Because($"{name} are constant (all {values[0]}). {purpose} needs values that vary; choose another column.");
    }
}
