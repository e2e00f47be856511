using System.Diagnostics;
using VppWorker.Solver.Search;
using VppWorker.Solver.Search.Moves;
using VppWorker.Solver.Tests.Checking;
using VppWorker.Solver.Trips;

namespace VppWorker.Solver.Tests.Search;

public class MoveTests
{
    [Fact]
    public void A_shift_moves_a_platoon_as_a_whole_where_neither_member_would_go_alone()
    {
        Trip[] trips = [Cases.Trip("p", "a", "d"), Cases.Trip("q", "a", "d"), Cases.Trip("r", "a", "b", earliest: 50)];
        var bench = new Bench(Cases.Quick, trips);
        var lane = new LaneState(bench.Problem, corridors: [], bench.Timetable.Placements, new SplitMix(0));
        Array.Fill(lane.IsOwn, true);

        lane.Begin(0);
        new Shift(lane).Apply();
        Assert.Equal(6700, Bench.InUnits(lane.Timetable.Cost));

        lane.Choose(1);
        new Shift(lane).Apply();
        Assert.Equal(6600, Bench.InUnits(lane.Timetable.Cost));
        Assert.Equal([50, 50], lane.Timetable.Placements[..2].Select(Bench.DepartureOf));
    }

    [Fact]
    public void The_search_span_counts_the_attempts_and_gains_of_each_move()
    {
        using var test = new Activity("test").Start();
        Activity? search = null;
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == Planner.ActivitySourceName,
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = span => search = span.OperationName == "search" && span.TraceId == test.TraceId ? span : search,
        };
        ActivitySource.AddActivityListener(listener);
        var random = new Random(1);
        var network = Cases.Grid(random, 4, 4, awkward: false);

        PlanChecker.Checked(new PlanningProblem(network, Cases.Trips(random, network, 30, 10, 10), Cases.Quick));

        var attempts = Assert.IsType<long>(search?.GetTagItem("vpp.moves.reinsert_trip.attempts"));
        Assert.InRange(Assert.IsType<long>(search.GetTagItem("vpp.moves.reinsert_trip.improvements")), 1, attempts - 1);
        Assert.True(Assert.IsType<double>(search.GetTagItem("vpp.moves.reinsert_trip.gain")) > 0);
    }
}
