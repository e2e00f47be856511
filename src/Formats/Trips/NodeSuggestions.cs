using VppWorker.Contracts;
using VppWorker.Contracts.Plans;
using VppWorker.Formats.Files;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Trips;

namespace VppWorker.Formats.Trips;

/// <summary>Says which nodes a mistyped name may have meant.</summary>
internal static class NodeSuggestions
{
    private const int MostShown = 3;

    /// <summary>Each name is compared with every node, so a file for another network gets suggestions for its first names only.</summary>
    private const int MostNames = 20;

    public static IReadOnlyList<RejectedTripDocument> WithSuggestions(
        this IReadOnlyList<RejectedTripDocument> rejected, IReadOnlyList<Trip> trips, RoadNetwork network)
    {
        if (!rejected.Any(trip => trip.Code == RejectionCodes.UnknownNode))
            return rejected;

        ILookup<string, string> unknownByTrip = trips
            .SelectMany(trip => new[] { (trip.Id, trip.Origin.Node), (trip.Id, trip.Destination.Node) })
            .Where(end => end.Node is not null && end.Node.Any(char.IsLetter) && !network.TryFindNode(end.Node, out _))
            .ToLookup(end => end.Id, end => end.Node!);
        string[] ids = [.. Enumerable.Range(0, network.NodeCount).Select(network.IdOf).Where(id => id.Any(char.IsLetter))];
        string[] keys = Array.ConvertAll(ids, NodeSpelling.LooseKey);
        Dictionary<string, string> hints = unknownByTrip.SelectMany(names => names).Distinct().Take(MostNames)
            .ToDictionary(name => name, name => Hint(name, ids, keys));

        return [.. rejected.Select(trip => trip.Code == RejectionCodes.UnknownNode ? Hinted(trip) : trip)];

        RejectedTripDocument Hinted(RejectedTripDocument trip)
        {
            IEnumerable<string> names = unknownByTrip[trip.TripId].Distinct().Take(2);
            return trip with { Message = trip.Message + string.Concat(names.Select(hints.GetValueOrDefault)) };
        }
    }

    private static string Hint(string name, string[] ids, string[] keys)
    {
        string wanted = NodeSpelling.LooseKey(name);
        int mostEdits = Math.Clamp(wanted.Length / 3, 0, 3);
        List<(string Id, int Edits)> near = [];
        for (int i = 0; i < ids.Length; i++)
        {
            // "Frankfurt" is near "Frankfurt am Main", however many letters that adds.
            bool isPart = keys[i].StartsWith($"{wanted} ", StringComparison.Ordinal)
                || wanted.StartsWith($"{keys[i]} ", StringComparison.Ordinal);
            if (!isPart && Math.Abs(keys[i].Length - wanted.Length) > mostEdits)
                continue;
            int edits = isPart ? mostEdits : EditDistance.Between(wanted, keys[i]);
            if (edits <= mostEdits)
                near.Add((ids[i], edits));
        }

        IEnumerable<string> nearest = near.OrderBy(node => node.Edits).Take(MostShown).Select(node => UserText.Quote(node.Id));
        return near.Count == 0 ? "" : $" For {UserText.Quote(name)}, did you mean {string.Join(" or ", nearest)}?";
    }
}
