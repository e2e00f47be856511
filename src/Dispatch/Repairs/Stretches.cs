using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;

namespace VppWorker.Dispatch.Repairs;

/// <summary>Cuts and joins platoons. A platoon that changes gets a new id.</summary>
internal static class Stretches
{
    public static int EdgeCount(this Platoon platoon) => platoon.Nodes.Count - 1;

    public static bool Has(this Platoon platoon, string tripId) => platoon.Members.Any(member => member.TripId == tripId);

    /// <summary>Where the platoon starts in a member's route.</summary>
    public static int IndexOn(this Platoon platoon, string tripId) =>
        platoon.Members.First(member => member.TripId == tripId).RouteIndex;

    public static double CostOf(this RoadNetwork network, IReadOnlyList<string> nodes) => network.RoadsAlong(nodes).Sum(road => road.Cost);

    public static Platoon WithMembers(this Platoon platoon, IEnumerable<PlatoonMember> members) =>
        (platoon with { Members = [.. members] });

    /// <summary>The part from one of its nodes to another.</summary>
    public static Platoon Slice(this Platoon platoon, int from, int to, RoadNetwork network)
    {
        if (from == 0 && to == platoon.EdgeCount())
            return platoon;
        DateTimeOffset[] times = TimesAlong(platoon, network);
        PlatoonMember[] members = [.. platoon.Members.Select(member => new PlatoonMember(member.TripId, member.RouteIndex + from))];
        return new Platoon([.. platoon.Nodes.Take(from..(to + 1))], times[from], times[to], members);
    }

    /// <summary>How many of its edges it has driven to their end by then.</summary>
    public static int EdgesDrivenBy(this Platoon platoon, DateTimeOffset time, RoadNetwork network) =>
        platoon.Start >= time ? 0 : TimesAlong(platoon, network).Skip(1).Count(passing => passing <= time);

    /// <summary>True when the same vehicles drive on together, in whatever order.</summary>
    public static bool GoesOnAs(this Platoon first, Platoon next) =>
        first.End == next.Start && first.Members.Count == next.Members.Count
        && first.Members.All(member => next.Members.Contains(member with { RouteIndex = member.RouteIndex + first.EdgeCount() }));

    /// <summary>Both stretches as one, in the order of the first.</summary>
    public static Platoon Then(this Platoon first, Platoon next) =>
        (first with { Nodes = [.. first.Nodes, .. next.Nodes.Skip(1)], End = next.End });

    private static DateTimeOffset[] TimesAlong(Platoon platoon, RoadNetwork network)
    {
        DateTimeOffset time = platoon.Start.GetValueOrDefault();
        return [time, .. network.RoadsAlong(platoon.Nodes)
            .Select(road => time += TimeSpan.FromMilliseconds((long)Math.Round(road.DurationSeconds * 1000)))];
    }
}
