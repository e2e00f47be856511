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

    /// <summary>A timeline has no gaps, and is on the road just when its trip is.</summary>
    public static void AssertTrueTo(
        string tripId,
        IReadOnlyList<TimelineEntry> timeline,
        IReadOnlyList<string> nodes,
        DateTimeOffset departure,
        DateTimeOffset arrival,
        IReadOnlyList<Wait> waits)
    {
        foreach ((TimelineEntry entry, TimelineEntry next) in timeline.Zip(timeline.Skip(1)))
            Assert.True((entry.End, entry.To) == (next.Start, next.From), $"{tripId} has a gap after {entry}");
        Assert.All(timeline, entry => Assert.True(entry.End > entry.Start || entry.Activity == DriverActivity.Drive, $"{entry} is empty"));

        List<TimelineEntry> driven = [];
        foreach (TimelineEntry entry in timeline.Where(entry => entry.Start >= departure && entry.End <= arrival))
        {
            // Work at the roadside is no wait, but a delay on its edge.
            bool isOnTheRoad = entry.Activity == DriverActivity.Drive
                || (entry.Activity == DriverActivity.Work && !waits.Any(wait => wait.Start <= entry.Start && entry.Start < wait.End));
            bool followsWork = timeline.Any(other => other.Activity == DriverActivity.Work && other.End == entry.Start);
            if (isOnTheRoad && driven.LastOrDefault()?.End == entry.Start && (followsWork || entry.Activity == DriverActivity.Work))
                driven[^1] = driven[^1] with { End = entry.End };
            else if (isOnTheRoad)
                driven.Add(entry);
        }

        Assert.Equal([departure, .. waits.Select(wait => wait.End!.Value)], driven.Select(entry => entry.Start));
        Assert.Equal([.. waits.Select(wait => wait.Start!.Value), arrival], driven.Select(entry => entry.End));
        Assert.Equal(waits.Select(wait => nodes[wait.RouteIndex]), driven.Skip(1).Select(entry => entry.From));
    }
}
