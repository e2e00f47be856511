using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Search;
using VppWorker.Solver.Timing;

namespace VppWorker.Solver.Admission;

/// <summary>Turns what a search found on the links back into schedules on the network's own edges.</summary>
internal sealed class LinkSchedules(PlanningProblem problem, LinkGraph links)
{
    public Schedule Alone(Journey journey) =>
        Of(journey, journey.Solo.Links, journey.Earliest + journey.Solo.OriginWait, journey.Solo.Waits);

    public Schedule[] Of(IReadOnlyList<Journey> journeys, Placement[] placements) =>
        [.. placements.Select((placement, trip) => Of(journeys[trip], placement.Route, placement.Departure, placement.Waits))];

    public Schedule Of(Journey journey, ReadOnlySpan<int> route, long departure, ReadOnlySpan<LinkWait> waits)
    {
        var atStops = new Wait[waits.Length];
        for (int i = 0; i < waits.Length; i++)
        {
            int routeIndex = 0;
            foreach (int link in route[..waits[i].Index])
                routeIndex += links.EdgesOf(link).Length;
            atStops[i] = new Wait(routeIndex, TimeSpan.FromMilliseconds(waits[i].Time));
        }

        int[] edges = links.Expand(route);
        return new Schedule(problem.Network, edges.Length == 0 ? journey.Placed.Origin.Node : problem.Network.Graph.Tail[edges[0]], edges)
        {
            Skipped = links.SkippedOn(route),
            IsTimed = !problem.Options.RouteOnly,
            Departure = DateTimeOffset.FromUnixTimeMilliseconds(departure),
            Waits = atStops,
        };
    }

    /// <summary>Whether the edges are the route that the journey would drive alone.</summary>
    public bool IsSoloRoute(Journey journey, ReadOnlySpan<int> edges)
    {
        foreach (int link in journey.Solo.Links)
        {
            if (!edges.StartsWith(links.EdgesOf(link)))
                return false;
            edges = edges[links.EdgesOf(link).Length..];
        }

        return edges.IsEmpty;
    }
}
