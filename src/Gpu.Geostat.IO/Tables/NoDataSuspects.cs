using System.Globalization;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.IO.Tables;

/// <summary>
/// Finds numbers that stand for "missing" without being declared. Such a code is among the extremes, and far from the
/// rest: by their range if its digits are those of a code, and by far more if they are any others.
/// </summary>
internal static class NoDataSuspects
{
    /// <summary>A file may use several codes, such as -999 for "not measured" and -888 for "lost".</summary>
    private const int MostCodesAtEachEnd = 3;

    /// <summary>A number of any digits is far out beyond this many ranges of the rest.</summary>
    private const double FarOut = 10;

    /// <summary>The range of fewer different values says too little to judge such a number.</summary>
    private const int FewestToCompare = 4;

    /// <summary>The codes of well logs and GIS programs. Where one is repeated, it is suspect in any company.</summary>
    private static readonly double[] UsualCodes = [-999, -9999, -99999, -999.25];

    /// <summary>The ends of the integer types.</summary>
    private static readonly double[] TypeLimits = [255, 32767, 32768, 65535, 2147483647, 2147483648, 4294967295];

    /// <summary>
    /// Warns of each suspect, naming what holds it. One sample far from the others is ordinary in a coordinate.
    /// </summary>
    public static void Warn(NoteList notes, string holder, double[] values, string unit, bool isCoordinate = false)
    {
        foreach (double code in In(values, isCoordinate))
        {
            int count = values.AsSpan().Count(code);
            notes.Warn(
                NoteKind.MissingValues,
                $"{holder} holds {code} in {count} {unit}{(count == 1 ? "" : "s")}, which looks like a code.",
                Remedies.DeclareNoData(Invariant($"{code}"))
            );
        }
    }

    public static Note[] OfRaster(string name, double[] values)
    {
        var notes = new NoteList();
        Warn(notes, name, values, "cell");
        return notes.ToArray();
    }

    private static List<double> In(double[] values, bool isCoordinate)
    {
        List<double> extremes = Extremes(values, out double leastPositive);
        List<double> suspects = [];
        foreach (bool atLowEnd in new[] { true, false })
        {
            // The innermost of the codes is judged, against the values that are left without them.
            for (int codes = Math.Min(MostCodesAtEachEnd, extremes.Count - 1); codes >= 1; codes--)
            {
                List<double> outer = atLowEnd ? extremes[..codes] : extremes[^codes..];
                var rest = new Rest(atLowEnd ? extremes[codes..] : extremes[..^codes], leastPositive);
                if (!outer.TrueForAll(value => IsSuspect(value, values, rest, isCoordinate)))
                    continue;
                suspects.AddRange(outer);
                extremes = rest.Extremes;
                break;
            }
        }

        foreach (double code in UsualCodes)
        {
            if (!suspects.Contains(code) && values.AsSpan().Count(code) > 1)
                suspects.Add(code);
        }
        return suspects;
    }

    /// <summary>The few lowest and the few highest of the different values, in ascending order.</summary>
    private static List<double> Extremes(double[] values, out double leastPositive)
    {
        const int KeptAtEachEnd = MostCodesAtEachEnd + FewestToCompare / 2;
        List<double> kept = [];
        leastPositive = double.PositiveInfinity;
        foreach (double value in values)
        {
            if (value > 0 && value < leastPositive)
                leastPositive = value;
            bool isFull = kept.Count == 2 * KeptAtEachEnd;
            if (double.IsNaN(value) || (isFull && value >= kept[KeptAtEachEnd - 1] && value <= kept[KeptAtEachEnd]))
                continue;

            int place = kept.BinarySearch(value);
            if (place >= 0)
                continue;
            kept.Insert(~place, value);
            if (isFull)
                kept.RemoveAt(KeptAtEachEnd);
        }
        return kept;
    }

    private static bool IsSuspect(double value, double[] values, Rest rest, bool isCoordinate)
    {
        double gap = value < rest.Low ? rest.Low - value : value - rest.High;
        double range = rest.High - rest.Low;
        bool isLoneNegative = value < 0 && rest.Low >= 0 && !isCoordinate;
        if (HasDigitsOfCode(value) && (isLoneNegative || (gap > range && rest.Extremes.Count > 1)))
            return true;
        if (rest.Extremes.Count < FewestToCompare || (isCoordinate && value != 0))
            return false;
        // Among counts that start at 0, a -1 is just the next one.
        bool isOffTheSteps = gap > 1 || !rest.Extremes.TrueForAll(double.IsInteger);
        bool IsRepeatedWhole() => double.IsInteger(value) && isOffTheSteps && values.AsSpan().Count(value) > 1;
        if (isLoneNegative && (gap > range || IsRepeatedWhole()))
            return true;
        if (gap <= FarOut * range)
            return false;

        // Grades and permeabilities span powers of ten, and there the highest must be far out in logarithms too.
        bool mayBeTail = value > rest.High && rest.Low >= 0;
        return !mayBeTail || Math.Log(value / rest.High) > Math.Log(rest.High / rest.LeastPositive) / 2;
    }

    /// <summary>
    /// Nines such as 99, -999.25 or -9998; one digit repeated; a type's limit; or a size that nothing has.
    /// </summary>
    private static bool HasDigitsOfCode(double value)
    {
        const double BeyondAnyMeasurement = 1e20;
        double size = Math.Abs(value);
        string digits = size.ToString("G7", CultureInfo.InvariantCulture).Replace(".", "", StringComparison.Ordinal);
        if (size >= BeyondAnyMeasurement)
            return true;

        // A sign is one more hint, so a negative code needs a digit less.
        int fewest = value < 0 ? 2 : 3;
        bool isRepeated = digits.All(digit => digit == digits[0]) && digits.Length > fewest;
        bool isNines = digits.StartsWith("999", StringComparison.Ordinal) || digits == "99" || value == -9;
        return size >= 9 && (isRepeated || isNines || TypeLimits.Contains(size) || GslibHeader.IsNoData(value));
    }

    /// <summary>The values that a suspect is compared with, of which only the extremes are known.</summary>
    private sealed record Rest(List<double> Extremes, double LeastPositive)
    {
        public double Low => Extremes[0];

        public double High => Extremes[^1];
    }
}
