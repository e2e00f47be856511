using VppWorker.Formats.Networks.Rules;
using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Networks.Osm;

/// <summary>A member of a relation. Its kind is "node", "way" or "relation".</summary>
internal sealed record Member(string Kind, long Id, string Role);

/// <summary>An OpenStreetMap file. Each call is one pass over it; the tags and lists handed over are reused afterwards.</summary>
internal interface IOsmSource
{
    string Format { get; }

    /// <summary>
    /// Hands over the id, tags and node ids of at least each way with a highway or a route tag, or that may be a parking site; and the
    /// tags and members of each turn restriction.
    /// </summary>
    void ReadWays(Action<long, Tags, List<long>> take, Action<Tags, List<Member>> takeRestriction);

    /// <summary>Hands over the wanted nodes, and at least those others that may be parking sites.</summary>
    void ReadNodes(Func<long, bool> isWanted, Action<long, Position, Tags> take);
}
