using System.CommandLine.Parsing;
using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace Gpu.Geostat.Cli.Running;

/// <summary>Reads the options that take one number, with errors in a user's words.</summary>
internal static partial class NumberOptions
{
    /// <summary>Gives an option its parser, if it is one of a number.</summary>
    public static void AddParser(Option option)
    {
        switch (option)
        {
            case Option<int?> count:
                count.CustomParser = WholeNumber<int>;
                break;
            case Option<long?> largeCount:
                largeCount.CustomParser = WholeNumber<long>;
                break;
            case Option<double?> size:
                size.CustomParser = Number;
                break;
        }
    }

    private static T? WholeNumber<T>(ArgumentResult result)
        where T : struct, IBinaryInteger<T>, IMinMaxValue<T>
    {
        string text = result.Tokens[0].Value;
        if (T.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out T number))
            return number;

        bool isTooLarge = text.TrimStart('-', '+') is { Length: > 0 } digits && digits.All(char.IsAsciiDigit);
        Refuse(result, isTooLarge ? Invariant($"a number of size at most {T.MaxValue}") : "a whole number, in digits");
        return null;
    }

    /// <summary>A comma can only mark thousands. Read so, a decimal comma would turn 1,5 into 15.</summary>
    private static double? Number(ArgumentResult result)
    {
        string text = result.Tokens[0].Value;
        string plain = Thousands().IsMatch(text) ? text.Replace(",", "", StringComparison.Ordinal) : text;
        if (OptionValues.TryParseNumber(plain, out double number))
            return number;
        Refuse(result, "one number, with a point for any decimals and no unit");
        return null;
    }

    private static void Refuse(ArgumentResult result, string wanted)
    {
        string name = ((OptionResult)result.Parent!).Option.Name;
        result.AddError($"{name} is '{result.Tokens[0].Value}'; give {wanted}.");
    }

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?$")]
    private static partial Regex Thousands();
}
