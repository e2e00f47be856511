using VppWorker.Solver.Tests.Checking;

namespace VppWorker.Solver.Tests.Planning;

public class RepeatabilityTests
{
    [Theory]
    [InlineData(20)]
    [InlineData(200)]
    public void Neither_the_order_of_trips_nor_the_threads_change_the_plan(int trips)
    {
        var problem = Cases.Busy(trips);
        var shuffled = problem.Trips.ToArray();
        new Random(2).Shuffle(shuffled);

        var other = PlanChecker.Checked(problem with { Trips = shuffled, Options = problem.Options with { Threads = 5 } });

        Assert.Equal(Cases.Text(PlanChecker.Checked(problem)), Cases.Text(other));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(9)]
    public void A_cancelled_plan_is_valid_and_can_be_repeated(int reports)
    {
        var problem = Cases.Busy();
        using var stop = new CancellationTokenSource();

        var cut = PlanChecker.Checked(problem, new PlanningControl { Progress = new CancelAfter(reports, stop) }, stop.Token);
        var repeated = PlanChecker.Checked(problem, new PlanningControl { StopAfterWork = cut.WorkDone });

        Assert.True(cut.CutShort);
        Assert.Equal(Cases.Text(cut), Cases.Text(repeated));
    }

    [Fact]
    public void Cancelling_in_the_middle_of_a_step_leaves_no_trace_of_it()
    {
        var problem = Cases.Busy() with { Options = Cases.Quick with { Effort = 1000, Threads = 2 } };
        using var stop = new CancellationTokenSource(TimeSpan.FromMilliseconds(700));

        var cut = PlanChecker.Checked(problem, cancellation: stop.Token);

        Assert.True(cut.CutShort);
        Assert.Equal(Cases.Text(cut), Cases.Text(PlanChecker.Checked(problem, new PlanningControl { StopAfterWork = cut.WorkDone })));
    }

    [Fact]
    public void A_time_limit_that_has_passed_still_leaves_the_first_plan_with_platoons()
    {
        var problem = Cases.Busy();

        var late = PlanChecker.Checked(problem, new PlanningControl { TimeLimit = new CancellationToken(canceled: true) });
        var unsearched = PlanChecker.Checked(problem with { Options = problem.Options with { Effort = 0 } });

        Assert.True(late.CutShort);
        Assert.NotEmpty(late.Platoons);
        Assert.Equal((unsearched.Cost, unsearched.WorkDone), (late.Cost, late.WorkDone));
        Assert.Equal(Cases.Text(late), Cases.Text(PlanChecker.Checked(problem, new PlanningControl { StopAfterWork = late.WorkDone })));
    }

    [Fact]
    public void A_finished_plan_repeats_as_finished()
    {
        var plan = PlanChecker.Checked(Cases.Busy(20));

        Assert.False(plan.CutShort);
        var control = new PlanningControl { StopAfterWork = plan.WorkDone };
        Assert.Equal(Cases.Text(plan), Cases.Text(PlanChecker.Checked(Cases.Busy(20), control)));
    }

    [Fact]
    public void More_effort_buys_more_saving()
    {
        var problem = Cases.Busy();
        double Cost(double effort) => PlanChecker.Checked(problem with { Options = problem.Options with { Effort = effort } }).Cost;

        var (none, little, more) = (Cost(0), Cost(0.02), Cost(0.3));

        Assert.True(none > little && little > more, $"{none}, {little}, {more}");
    }
}
