using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;
using VppWorker.Tests.Shared;

namespace VppWorker.Solver.Tests.Model;

/// <summary>Times are in minutes.</summary>
public class DriverClockTests
{
    private const int Minute = 60_000;

    private static readonly DriverClock Rested = DriverClock.Of(DriverRules.Eu, reading: default);

    [Theory]
    [InlineData(new[] { 44 }, 70)]
    [InlineData(new[] { 45 }, 270)]
    [InlineData(new[] { 15, 30 }, 270)]
    [InlineData(new[] { 30, 15 }, 70)]
    [InlineData(new[] { 14, 44 }, 70)]
    [InlineData(new[] { 570 }, 10)]
    [InlineData(new[] { 660 }, 270)]
    public void Waits_after_200_minutes_at_the_wheel_leave_so_much_driving(int[] waits, int left)
    {
        var clock = waits.Aggregate(Rested.Drive(200 * Minute), (now, wait) => now.Wait(wait * Minute));

        Assert.Equal(left * Minute, clock.DrivingLeft);
    }

    [Theory]
    [InlineData(DriverRules.Eu, 45, 70)]
    [InlineData(DriverRules.Eu, 120, 40)]
    [InlineData(DriverRules.Us, 29, 280)]
    [InlineData(DriverRules.Us, 30, 460)]
    public void Work_is_a_break_only_in_the_us(DriverRules rules, int work, int left) =>
        Assert.Equal(left * Minute, DriverClock.Of(rules, default).Drive(200 * Minute).Work(work * Minute).DrivingLeft);

    [Theory]
    [InlineData(270, 0)]
    [InlineData(271, 45)]
    [InlineData(540, 45)]
    [InlineData(541, 45 + 660)]
    [InlineData(811, 45 + 660 + 45)]
    public void A_rested_driver_needs_at_least_so_much_waiting(int driving, int waiting) =>
        Assert.Equal(waiting * Minute, Rested.LeastWaitingFor(driving * Minute));

    [Theory]
    [InlineData(DriverRules.Eu)]
    [InlineData(DriverRules.Us)]
    public void It_leaves_as_much_driving_as_a_tachograph_does_after_any_day(DriverRules rules)
    {
        var random = new Random(1);
        int[] lengths = [5, 14, 15, 29, 30, 44, 45, 60, 120, 200, 539, 540, 600, 659, 660];
        for (int day = 0; day < 2000; day++)
        {
            var trip = new Trip("a", Place.AtNode("a"), Place.AtNode("b"))
            {
                Allowances = new DriverAllowances
                {
                    ExtendedDaysLeft = random.Next(3),
                    ReducedRestsLeft = random.Next(4),
                    DrivingLeftThisWeek = TimeSpan.FromHours(random.Next(57)),
                },
            };
            var clock = DriverClock.Of(rules, default).Restated(trip);
            var timeline = new Timeline(new Progress(0, clock, CostModel.Of(new PlanningOptions())), "a");
            var tachograph = new Tachograph(Law.Of(rules)).Told(trip);
            for (int step = 0; step < 12; step++)
            {
                var activity = (DriverActivity)random.Next(6);
                int minutes = lengths[random.Next(activity is DriverActivity.Break or DriverActivity.Rest ? lengths.Length : 10)];
                timeline = timeline.Then(activity, minutes * Minute);
                tachograph = tachograph.Do(activity, TimeSpan.FromMinutes(minutes));
                Assert.Equal(tachograph.DrivingLeft.TotalMilliseconds, timeline.End.Clock.DrivingLeft);
            }
        }
    }
}
