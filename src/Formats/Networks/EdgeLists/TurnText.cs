namespace VppWorker.Formats.Networks.EdgeLists;

/// <summary>
/// The column no_turn: the ways on that are forbidden after an edge. "c|d>e" forbids going on to c, and going on to d and then to e.
/// In an id, %, | and > are written as %25, %7C and %3E.
/// </summary>
internal static class TurnText
{
    public static string Of(IEnumerable<IEnumerable<string>> waysOn) =>
        string.Join('|', waysOn.Select(ids => string.Join('>', ids.Select(Escape))));

    /// <summary>Null if some id is empty.</summary>
    public static string[][]? Parse(ReadOnlySpan<char> text)
    {
        string[][] waysOn = Array.ConvertAll(
            text.ToString().Split('|'), way => Array.ConvertAll(way.Split('>', StringSplitOptions.TrimEntries), Unescape));
        return Array.Exists(waysOn, ids => ids.Contains("")) ? null : waysOn;
    }

    private static string Escape(string id) => id
        .Replace("%", "%25", StringComparison.Ordinal)
        .Replace("|", "%7C", StringComparison.Ordinal)
        .Replace(">", "%3E", StringComparison.Ordinal);

    private static string Unescape(string text) => text
        .Replace("%3E", ">", StringComparison.Ordinal)
        .Replace("%7C", "|", StringComparison.Ordinal)
        .Replace("%25", "%", StringComparison.Ordinal);
}
