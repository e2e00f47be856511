using System.Text;
using System.Text.RegularExpressions;
using VppWorker.Formats.Files;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Trips;

namespace VppWorker.Formats.Trips;

/// <summary>
/// Undoes what programs do to node ids: 12.0 for 12, 42,437,559 for 42437559, or an accent stored apart from its letter. And what people
/// do to names: KOELN for Köln.
/// </summary>
internal static partial class NodeSpelling
{
    // Unicode normalisation needs ICU, which vpp does not load. These are the accented letters of European place names.
    private static readonly (char Accent, string Accented, string Bare)[] Accents =
    [
        ('\u0300', "ÀÈÌÒÙàèìòù", "AEIOUaeiou"),
        ('\u0301', "ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹź", "AEIOUYaeiouyCcLlNnRrSsZz"),
        ('\u0302', "ÂÊÎÔÛâêîôûĈĉĜĝĤĥĴĵŜŝŴŵŶŷ", "AEIOUaeiouCcGgHhJjSsWwYy"),
        ('\u0303', "ÃÑÕãñõĨĩŨũ", "ANOanoIiUu"),
        ('\u0304', "ĀāĒēĪīŌōŪū", "AaEeIiOoUu"),
        ('\u0306', "ĂăĔĕĞğĬĭŎŏŬŭЙй", "AaEeGgIiOoUuИи"),
        ('\u0307', "ĊċĖėĠġİŻż", "CcEeGgIZz"),
        ('\u0308', "ÄËÏÖÜäëïöüÿŸЁё", "AEIOUaeiouyYЕе"),
        ('\u030A', "ÅåŮů", "AaUu"),
        ('\u030B', "ŐőŰű", "OoUu"),
        ('\u030C', "ČčĎďĚěĽľŇňŘřŠšŤťŽž", "CcDdEeLlNnRrSsTtZz"),
        ('\u0326', "ȘșȚț", "SsTt"),
        ('\u0327', "ÇçĢģĶķĻļŅņŖŗŞşŢţ", "CcGgKkLlNnRrSsTt"),
        ('\u0328', "ĄąĘęĮįŲų", "AaEeIiUu"),
    ];

    /// <summary>Replaces each id that the network lacks by the one id of the network that is spelt alike, if there is just one.</summary>
    public static TripTable MatchedTo(this TripTable table, RoadNetwork network) =>
        table.WithPoints(network).MatchedBy(Key, network).MatchedBy(LooseKey, network);

    /// <summary>A name without its letter case, its accents, and the ways of writing them that keyboards without them need.</summary>
    public static string LooseKey(string id)
    {
        if (!id.Any(char.IsLetter))
            return id;

        var key = new StringBuilder();
        foreach (char letter in Key(id).ToLowerInvariant().Replace("ß", "ss", StringComparison.Ordinal))
        {
            char last = key.Length > 0 ? key[^1] : ' ';
            bool isGap = letter is ' ' or '-' or '_';
            bool isAccent = letter is >= '\u0300' and <= '\u036F' || (letter == 'e' && last is 'a' or 'o' or 'u');
            if (!isAccent && !(isGap && last == ' '))
                key.Append(isGap ? ' ' : letter);
        }

        return key.ToString();
    }

    private static TripTable MatchedBy(this TripTable table, Func<string, string> keyOf, RoadNetwork network)
    {
        HashSet<string> wanted = [.. table.Trips.SelectMany(trip => new[] { trip.Origin, trip.Destination })
            .Where(place => !IsKnown(place)).Select(place => keyOf(place.Node!))];
        if (wanted.Count == 0)
            return table;

        ILookup<string, string> ids = Enumerable.Range(0, network.NodeCount).Select(network.IdOf)
            .Where(id => wanted.Contains(keyOf(id))).ToLookup(keyOf, StringComparer.Ordinal);
        string? example = null;
        Trip[] trips = [.. table.Trips.Select(trip => trip with { Origin = Match(trip.Origin), Destination = Match(trip.Destination) })];
        return example is null
            ? table
            : (table with { Trips = trips }).WithNotice($"some node ids are spelt differently in the network, such as {example}.");

        bool IsKnown(Place place) => place.Node is null || network.TryFindNode(place.Node, out _);

        Place Match(Place place)
        {
            if (IsKnown(place) || ids[keyOf(place.Node!)].Take(2).ToArray() is not [string id])
                return place;
            example ??= $"{UserText.Quote(place.Node)} for {UserText.Quote(id)}";
            return Place.AtNode(id);
        }
    }

    private static string Key(string id)
    {
        if (!id.AsSpan().ContainsAnyExceptInRange('0', '9'))
            return id;
        id = UserText.Plain(id);
        if (WholeNumber().Match(id) is { Success: true } number)
            return string.Concat(number.Groups["digits"].Value.Where(char.IsAsciiDigit));
        return Ascii.IsValid(id) ? id : string.Concat(id.Select(Decompose));
    }

    private static string Decompose(char letter)
    {
        foreach ((char accent, string accented, string bare) in Accents)
        {
            if (accented.IndexOf(letter, StringComparison.Ordinal) is >= 0 and int at)
                return $"{bare[at]}{accent}";
        }

        return letter.ToString();
    }

    [GeneratedRegex("^(?<digits>[0-9]+|[1-9][0-9]{0,2}([.,' ][0-9]{3})+)([.,]00?)?$", RegexOptions.ExplicitCapture)]
    private static partial Regex WholeNumber();
}
