namespace Gpu.Geostat.Diagnostics;

/// <summary>Checks of single arguments. Each returns what it was given, and NaN fails them all.</summary>
internal static class Require
{
    public static double Positive(double value, string name)
    {
        if (!double.IsFinite(value) || value <= 0)
            throw InvalidInputException.Because($"{name} is {value}; it must be positive.");
        return value;
    }

    public static double NonNegative(double value, string name)
    {
        if (!double.IsFinite(value) || value < 0)
            throw InvalidInputException.Because($"{name} is {value}; it cannot be negative.");
        return value;
    }

    public static double Finite(double value, string name)
    {
        if (!double.IsFinite(value))
            throw InvalidInputException.Because($"{name} is {value}; it must be a finite number.");
        return value;
    }

    /// <summary>Infinities are allowed.</summary>
    public static double Number(double value, string name)
    {
        if (double.IsNaN(value))
            throw new InvalidInputException($"{name} is NaN; it must be a number.");
        return value;
    }

    /// <summary>A cast can put any number into an enumeration.</summary>
    public static T Defined<T>(T choice, string name)
        where T : struct, Enum
    {
        if (Enum.IsDefined(choice))
            return choice;
        throw new InvalidInputException(
            $"{name} is {choice}; the choices are: {string.Join(", ", Enum.GetNames<T>())}."
        );
    }

    /// <summary>Both ends are allowed.</summary>
    public static double Between(double value, double low, double high, string name)
    {
        if (!(value >= low && value <= high))
            throw InvalidInputException.Because($"{name} is {value}; it must lie between {low} and {high}.");
        return value;
    }

    public static int Between(int value, int low, int high, string name) =>
        (int)Between((double)value, low, high, name);

    public static double Probability(double value, string name)
    {
        if (value is > 0 and < 1)
            return value;
        throw InvalidInputException.Because(
            $"{name} is {value}; give a probability strictly between 0 and 1, such as 0.95."
        );
    }

    /// <summary>Returns a copy, which the caller cannot change afterward.</summary>
    public static double[] AllFinite(ReadOnlySpan<double> values, string name)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                throw InvalidInputException.Because(
                    $"{name} is {values[i]} at index {i}; remove the entries that are not finite."
                );
            }
        }
        return values.ToArray();
    }

    /// <summary>Enough values, and not all the same.</summary>
    public static void Varied(IReadOnlyList<double> values, int fewest, string purpose, string name = "The values")
    {
        if (values.Count < fewest)
        {
            throw InvalidInputException.Because(
                $"{purpose} needs at least {fewest} samples, but there are {values.Count}."
            );
        }

        if (values.All(value => value == values[0]))
        {
            throw InvalidInputException.Because(
                $"{name} are constant (all {values[0]}). {purpose} needs values that vary; choose another column."
            );
        }
    }
}
