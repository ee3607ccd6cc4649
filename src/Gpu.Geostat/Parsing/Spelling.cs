namespace Gpu.Geostat.Parsing;

/// <summary>Errors about unknown names, with the nearest known one.</summary>
internal static class Spelling
{
    public static InvalidInputException Unknown(string complaint, string given, IReadOnlyCollection<string> known)
    {
        if (known.Count == 0)
            return new InvalidInputException($"{complaint} '{given}'; it takes none.");

        // A guess helps if at most half of the letters are wrong, or if the name was only cut short.
        string nearest = known.MinBy(name => EditDistance(name, given))!;
        int mostEdits = Math.Max(2, given.Length / 2);
        bool isClose = EditDistance(nearest, given) <= mostEdits || nearest.StartsWith(given, StringComparison.Ordinal);
        string guess = isClose ? $" Did you mean '{nearest}'?" : "";
        return new InvalidInputException($"{complaint} '{given}'.{guess} The choices are: {string.Join(", ", known)}.");
    }

    /// <summary>Levenshtein's distance, keeping one row of its table.</summary>
    private static int EditDistance(string from, string to)
    {
        int[] row = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (char letter in from)
        {
            int diagonal = row[0];
            row[0]++;
            for (int j = 1; j <= to.Length; j++)
            {
                int byInsertionOrDeletion = Math.Min(row[j], row[j - 1]) + 1;
                int bySubstitution = diagonal + (letter == to[j - 1] ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(byInsertionOrDeletion, bySubstitution);
            }
        }
        return row[^1];
    }
}
