namespace VppWorker.Formats.Files;

/// <summary>How far a name that a user typed is from one that we know.</summary>
internal static class EditDistance
{
    /// <summary>Quick for a text of any length, as long as the other one is short.</summary>
    public static bool IsAtMost(string a, string b, int edits) => Math.Abs(a.Length - b.Length) <= edits && Between(a, b) <= edits;

    /// <summary>Levenshtein's: the fewest letters to add, drop or replace.</summary>
    public static int Between(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (char letter in a)
        {
            int diagonal = row[0];
            row[0]++;
            for (int j = 1; j <= b.Length; j++)
            {
                int replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(replaced, 1 + Math.Min(row[j], row[j - 1]));
            }
        }

        return row[^1];
    }
}
