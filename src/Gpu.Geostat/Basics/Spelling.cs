namespace Gpu.Geostat.Basics;

/// <summary>Errors about unknown names, with the nearest known one.</summary>
internal static class Spelling
{
    public static InvalidInputException Unknown(string complaint, string given, IReadOnlyCollection<string> known)
    {
        if (known.Count == 0)
            return new($"{complaint} '{given}'; it takes none.");
        string nearest = known.MinBy(name => EditDistance(name, given))!;
        bool close = EditDistance(nearest, given) <= Math.Max(2, given.Length / 2) || nearest.StartsWith(given, StringComparison.Ordinal);
        return new($"{complaint} '{given}'.{(close ? $" Did you mean '{nearest}'?" : "")} The choices are: {string.Join(", ", known)}.");
    }

    private static int EditDistance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (char letter in a)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.Length; j++)
                (diagonal, row[j]) = (row[j], Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (letter == b[j - 1] ? 0 : 1)));
        }
        return row[^1];
    }
}
