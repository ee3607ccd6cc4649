using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary><c>--measurement-error</c> for several variables: for each, a variance or a column of them.</summary>
internal static class VariableErrors
{
    /// <param name="text">The option's value, if it is given.</param>
    /// <param name="variables">Their number.</param>
    /// <param name="read">Reads the samples, given each variable's column of variances or null.</param>
    public static JointSamples Read(string? text, int variables, Func<string?[], JointSamples> read)
    {
        if (text is null)
            return read([]);

        string[] items = variables == 1 ? [text] : text.Split(',', StringSplitOptions.TrimEntries);
        if (items.Length != variables)
        {
            throw new InvalidInputException(
                Invariant($"--measurement-error has {items.Length} item(s) for {variables} variables, ")
                    + "whose units may differ. Give a variance or a column for each, such as 0.1,0."
            );
        }

        double?[] variances = Array.ConvertAll(items, item =>
            OptionValues.TryParseNumber(item, out double variance) ? variance : (double?)null
        );
        JointSamples samples = read([.. items.Zip(variances, (item, variance) => variance is null ? item : null)]);
        SampleSet WithOwn(int variable) =>
            variances[variable] is { } variance
                ? samples[variable].WithErrorVariances([.. Enumerable.Repeat(variance, samples[variable].Count)])
                : samples[variable];
        return new JointSamples(samples.Names.Select((name, variable) => (name, WithOwn(variable))));
    }
}
