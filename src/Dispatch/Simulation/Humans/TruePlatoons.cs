using VppWorker.Solver.Plans;

namespace VppWorker.Dispatch.Simulation.Humans;

/// <summary>Who truly followed whom, as a plan's platoons. Those hold for whole edges, so half of one counts as all.</summary>
internal static class TruePlatoons
{
    public static List<Platoon> Of(IReadOnlyCollection<Run> runs)
    {
        ILookup<(string? Leader, int Edge), PlatoonMember> followers = (
            from run in runs
            from index in Enumerable.Range(0, run.Passages.Count)
            where run.Passages[index].Followed >= 0.5 && IsWhole(run, index)
            select (Key: (run.Passages[index].Leader, run.Course.Edges[index]), Member: new PlatoonMember(run.Trip.Id, index)))
            .ToLookup(each => each.Key, each => each.Member);

        List<Platoon> platoons = [];
        foreach (Run leader in runs)
        {
            for (int first = 0, end = 1; first < leader.Passages.Count; first = end++)
            {
                PlatoonMember[] behind = Behind(first);
                while (end < leader.Passages.Count && Behind(end).SequenceEqual(behind.Select(member => Later(member, end - first))))
                    end++;
                if (behind.Length == 0)
                    continue;

                platoons.Add(new Platoon(
                    [.. leader.Course.Nodes.Take(first..(end + 1))],
                    Seconds.ToTime(leader.Passages[first].Entered),
                    Seconds.ToTime(leader.Passages[end - 1].Left),
                    [new PlatoonMember(leader.Trip.Id, first), .. behind]));
            }

            PlatoonMember[] Behind(int index) => leader.Passages[index] is { Led: > 0, Followed: < 0.5 } && IsWhole(leader, index)
                ? [.. followers[(leader.Trip.Id, leader.Course.Edges[index])].DistinctBy(member => member.TripId)]
                : [];
        }

        return platoons;
    }

    private static bool IsWhole(Run run, int index) => run.Course.StartOf(index) == 0 && run.Course.EndOf(index) == 1;

    private static PlatoonMember Later(PlatoonMember member, int edges) => member with { RouteIndex = member.RouteIndex + edges };
}
