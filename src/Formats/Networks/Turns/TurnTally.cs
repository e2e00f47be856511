using VppWorker.Formats.Files;
using static System.FormattableString;

namespace VppWorker.Formats.Networks.Turns;

/// <summary>What an import's report says of turns and local roads.</summary>
internal sealed class TurnTally
{
    private readonly SortedDictionary<string, int> ignored = new(StringComparer.Ordinal);

    /// <summary>The file's turn restrictions that routes obey.</summary>
    public int Kept { get; set; }

    public int Ignored => ignored.Values.Sum();

    /// <summary>Turns that are forbidden for their shape.</summary>
    public int Hairpins { get; set; }

    public int LocalEdges { get; set; }

    public void Ignore(string cause, int count = 1)
    {
        if (count > 0)
            ignored[cause] = ignored.GetValueOrDefault(cause) + count;
    }

    public IEnumerable<string> Lines()
    {
        string causes = string.Join("; ", ignored.Select(each => Invariant($"{each.Value:N0} {each.Key}")));
        if (Kept + Ignored > 0)
            yield return Invariant($"  turn restrictions: {Kept:N0} kept, {Ignored:N0} ignored{(Ignored > 0 ? $" ({causes})" : "")}");
        if (Hairpins > 0)
            yield return $"  too sharp for the vehicle: {UserText.Count(Hairpins, "turn")}";
        if (LocalEdges > 0)
            yield return $"  only for a trip's beginning or end: {UserText.Count(LocalEdges, "edge")} of local roads and private yards";
    }
}
