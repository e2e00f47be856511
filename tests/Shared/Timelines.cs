using VppWorker.Solver.Plans;

namespace VppWorker.Tests.Shared;

internal static class Timelines
{
    public static TimeSpan TimeOf(this IEnumerable<TimelineEntry> timeline, DriverActivity activity) =>
        TimeSpan.FromTicks(timeline.Where(entry => entry.Activity == activity).Sum(entry => (entry.End - entry.Start).Ticks));

    /// <summary>A timeline in minutes, as in "Drive 270, Break 45".</summary>
    public static string InMinutes(this IEnumerable<TimelineEntry> timeline) =>
        string.Join(
            ", ", timeline.Select(entry => FormattableString.Invariant($"{entry.Activity} {(entry.End - entry.Start).TotalMinutes}")));

    /// <summary>A timeline has no gaps, and drives just when its trip does. Only a delayed trip may stand on the road.</summary>
    public static void AssertTrueTo(
        string tripId,
        IReadOnlyList<TimelineEntry> timeline,
        IReadOnlyList<string> nodes,
        DateTimeOffset departure,
        DateTimeOffset arrival,
        IReadOnlyList<Wait> waits,
        bool mayStandOnTheRoad = false)
    {
        foreach ((TimelineEntry entry, TimelineEntry next) in timeline.Zip(timeline.Skip(1)))
            Assert.True((entry.End, entry.To) == (next.Start, next.From), $"{tripId} has a gap after {entry}");
        Assert.All(timeline, entry => Assert.True(entry.End > entry.Start || entry.Activity == DriverActivity.Drive, $"{entry} is empty"));

        List<TimelineEntry> driven = [];
        foreach ((int index, TimelineEntry entry) in timeline.Index())
        {
            bool goesOn = driven.LastOrDefault()?.End == entry.Start && (IsAtRoadside(entry) || IsAtRoadside(timeline[index - 1]));
            if (entry.Activity != DriverActivity.Drive && !IsAtRoadside(entry))
                continue;
            if (goesOn)
                driven[^1] = driven[^1] with { End = entry.End };
            else
                driven.Add(entry);
        }

        Assert.Equal([departure, .. waits.Select(wait => wait.End!.Value)], driven.Select(entry => entry.Start));
        Assert.Equal([.. waits.Select(wait => wait.Start!.Value), arrival], driven.Select(entry => entry.End));
        Assert.Equal(waits.Select(wait => nodes[wait.RouteIndex]), driven.Skip(1).Select(entry => entry.From));

        // Work at the roadside is no wait, but a delay on its edge.
        bool IsAtRoadside(TimelineEntry entry) =>
            mayStandOnTheRoad && entry.Activity == DriverActivity.Work && entry.Start >= departure && entry.End <= arrival
            && !waits.Any(wait => wait.Start <= entry.Start && entry.Start < wait.End);
    }
}
