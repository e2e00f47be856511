using System.Text.RegularExpressions;

namespace VppWorker.Formats.Networks.Rules;

/// <summary>Undoes what OSMnx, QGIS and pandas do to attributes on export: lists, packed tags, and their words for nothing.</summary>
internal static partial class ExportedTags
{
    public static void Add(Tags tags, string key, string value)
    {
        key = key.Trim().ToLowerInvariant();
        value = value.Trim();
        if (key == "other_tags")
        {
            foreach (Match pair in HstorePair().Matches(value))
                tags.TryAdd(pair.Groups["key"].Value, pair.Groups["value"].Value.Replace("\\\"", "\"", StringComparison.Ordinal));
        }
        else if (value is ['[', .., ']'] && !OvertureRules.Keys.Contains(key))
        {
            // OSMnx lists the values of the ways that it merged into one edge, as Python prints them.
            IEnumerable<string> items = value[1..^1].Split(',', StringSplitOptions.TrimEntries).Select(Unquoted);
            tags[key] = string.Join(';', items);
        }
        else if (value is not ("" or "nan" or "None" or "NULL"))
        {
            tags[key] = value;
        }
    }

    private static string Unquoted(string item) =>
        item is ['\'' or '"', .. var text, '\'' or '"'] ? text.Replace("\\'", "'", StringComparison.Ordinal) : item;

    [GeneratedRegex("""\G[, ]*"(?<key>[^"]*)"=>"(?<value>([^"\\]|\\.)*)"()""", RegexOptions.ExplicitCapture)]
    private static partial Regex HstorePair();
}
