using VppWorker.Solver.Model;

namespace VppWorker.Solver.Tests.Model;

/// <summary>Under the EU's rules, in minutes.</summary>
public class DriverClockTests
{
    private const int Minute = 60_000;

    private static readonly DrivingLimits Eu = DrivingLimits.Of(DriverRules.Eu)!;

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
        var clock = waits.Aggregate(default(DriverClock).AfterDriving(200 * Minute), (now, wait) => now.AfterWait(wait * Minute, Eu));

        Assert.Equal(left * Minute, clock.DrivingLeft(Eu));
    }

    [Theory]
    [InlineData(270, 0)]
    [InlineData(271, 45)]
    [InlineData(540, 45)]
    [InlineData(541, 45 + 660)]
    [InlineData(811, 45 + 660 + 45)]
    public void A_rested_driver_needs_at_least_so_much_waiting(int driving, int waiting) =>
        Assert.Equal(waiting * Minute, default(DriverClock).LeastWaitingFor(driving * Minute, Eu));
}
