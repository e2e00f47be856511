namespace VppWorker.Dispatch.Simulation.Humans;

/// <summary>Moves the trucks. Partners in sight of each other close up, and then go at the speed of the slowest.</summary>
internal static class Coupling
{
    // Gaps between partners, in the network's driving time.
    private const double Coupled = 3;
    private const double InSight = 60;

    /// <summary>One tick.</summary>
    public static void Drive(List<Run> moving, double now)
    {
        // Who is with whom is settled before anyone moves.
        HashSet<GuidedRun> ungrouped = [.. moving.OfType<GuidedRun>().Where(run => run.Platoon is not null)];
        List<Run> alone = moving.FindAll(run => run is not GuidedRun { Platoon: not null });
        List<List<Member>> groups = [.. moving.OfType<GuidedRun>().Where(ungrouped.Contains).Select(run => TakeGroupOf(run, ungrouped))];
        foreach (Run run in alone)
            run.Drive(now, run.Speed(now), leader: null);
        foreach (List<Member> group in groups)
            DriveGroup(group, now);
    }

    /// <summary>Those in a truck's platoon, the foremost first. One just across the platoon's end counts if they stay together.</summary>
    private static List<Member> TakeGroupOf(GuidedRun run, HashSet<GuidedRun> ungrouped)
    {
        ToldPlatoon platoon = run.Platoon!;
        double own = run.Past(platoon.RouteIndex);
        List<Member> group = [];
        for (int place = 0; place < platoon.Members.Count; place++)
        {
            GuidedRun other = run.Others[platoon.Members[place].TripId];
            if (!ungrouped.Contains(other))
                continue;

            double along = other.Past(platoon.Members[place].RouteIndex);
            bool isWith = other.Platoon!.Id == platoon.Id
                || (Math.Abs(along - own) <= Coupled && other.Platoon.Members.Any(member => member.TripId == run.Trip.Id));
            if (isWith && ungrouped.Remove(other))
                group.Add(new Member(other, place, along));
        }

        group.Sort((a, b) => (b.Along, a.Place).CompareTo((a.Along, b.Place)));
        return group;
    }

    private static void DriveGroup(List<Member> group, double now)
    {
        for (int first = 0, end = 1; first < group.Count; first = end++)
        {
            while (GapBefore(end) <= Coupled)
                end++;

            List<Member> coupled = group[first..end];
            double speed = GapBefore(end) <= InSight ? GuidedRun.Slowest
                : GapBefore(first) <= InSight ? coupled.Min(member => member.Run.Driver.Habits.Pace) + GuidedRun.Hurry
                : coupled.Min(member => member.Run.Speed(now));

            // Trucks that are so close fall into the order that they were told.
            Run? leader = coupled.Count == 1 ? null : coupled.Where(member => member.Run.Trip.CanLead).MinBy(member => member.Place)?.Run;
            foreach (Member member in coupled)
                member.Run.Drive(now, speed, leader);
        }

        double GapBefore(int index) => index > 0 && index < group.Count ? group[index - 1].Along - group[index].Along : double.MaxValue;
    }

    /// <summary>A truck, its place in its platoon, and how far it is past that platoon's start.</summary>
    private sealed record Member(GuidedRun Run, int Place, double Along);
}
