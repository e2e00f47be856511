using VppWorker.Formats.Networks.Rules;
using VppWorker.Formats.Networks.Turns;

namespace VppWorker.Formats.Networks.Osm;

/// <summary>Collects the turn restrictions that bind the vehicle, and counts the others.</summary>
internal sealed class RestrictionRelations(Vehicle vehicle, TurnTally tally)
{
    private readonly TurnRules rules = new(vehicle);
    private readonly List<(TurnRestriction Restriction, long? ViaNode)> found = [];

    public void Add(Tags tags, List<Member> members)
    {
        TurnRule rule = rules.RuleOf(tags);
        long[] from = IdsOf("way", "from");
        long[] to = IdsOf("way", "to");
        long[] viaWays = IdsOf("way", "via");
        long[] viaNodes = IdsOf("node", "via");
        bool hasOneVia = viaWays.Length > 0 ? viaNodes.Length == 0 : viaNodes.Length == 1;
        if (rule == TurnRule.ForOthers)
            tally.Ignore("not for this vehicle");
        else if (rule == TurnRule.Unreadable)
            tally.Ignore("of no known kind");
        else if (from.Length == 0 || to.Length == 0 || !hasOneVia)
            tally.Ignore("without their from, via and to");
        else
            found.Add((new TurnRestriction(from, viaWays, to, IsOnly: rule == TurnRule.Only), viaNodes is [long node] ? node : null));

        long[] IdsOf(string kind, string role) =>
            [.. members.Where(member => member.Kind == kind && member.Role == role).Select(member => member.Id)];
    }

    /// <summary>The restrictions, once it is known which vertex each node is.</summary>
    public IEnumerable<TurnRestriction> OnVertices(Dictionary<long, int> vertexOf) => found.Select(each =>
        each.ViaNode is { } node && vertexOf.TryGetValue(node, out int vertex)
            ? each.Restriction with { ViaVertex = vertex }
            : each.Restriction);
}
