using RabbitMQ.Client;
using VppWorker.Contracts.Messages;
using VppWorker.Integration.Tests.Dispatching;
using VppWorker.Persistence.Windows;
using VppWorker.Worker.Messaging;
using VppWorker.Worker.Planning;
using VppWorker.Worker.Windowing;
using static VppWorker.Integration.Tests.Dispatching.TestRoads;

namespace VppWorker.Integration.Tests.Live;

public class FallbackTests
{
    [Fact]
    public async Task A_window_that_keeps_crashing_the_solver_drives_alone_loudly_and_its_pool_goes_on()
    {
        await using LiveSystem live = await LiveSystem.StartAsync(Trunk);
        live.Solve = (request, cancellation) =>
            request.Problem.Trips.Any(trip => trip.Id == "poison")
                ? throw new InvalidOperationException("A bug.")
                : PlanRunner.Solve(request, cancellation);

        Subscriber seen = await live.PlanAsync(Batch(Trip("a", "m0", "m6", 0), Trip("b", "m0", "m6", 0), Trip("poison", "m0", "m6", 0)));

        Assert.Equal(("", ""), (seen.PlatoonsOf("a"), seen.PlatoonsOf("b")));
        Assert.Equal(("poison", "planning_failed"), (Assert.Single(seen.Rejections).TripId, seen.Rejections[0].Code));
        PlanCompleted plan = Assert.Single(live.Events.OfType(EventTypes.PlanCompleted)).As<PlanCompleted>();
        Assert.Equal("solo", plan.Algorithm);
        Assert.Contains("kept failing", plan.Fallback);
        Assert.Contains(live.Errors, error => error.Contains("has failed 3 times, so its trips drive alone"));
        Assert.NotEmpty((await live.PlanAsync(Batch(Trip("c", "m0", "m6", 0))))["c"].Platoons);
    }

    [Fact]
    public async Task An_attempt_is_counted_before_it_begins_so_that_one_which_kills_the_process_counts_too()
    {
        await using LiveSystem live = await LiveSystem.StartAsync(Trunk);
        await live.DuringSolveAsync(
            Batch(Trip("first", "s", "t", 0)), async () => Assert.Equal(
                1, await live.Sandbox.ScalarAsync<int>("SELECT attempts FROM windows")));
        await live.SettleAsync();

        // As three dead workers would have left it, then fourteen, and then fifteen.
        foreach ((string tripId, int attempts) in new[] { ("alone", 3), ("unlucky", 14), ("hopeless", 15) })
        {
            await live.SendAsync(Batch(Trip(tripId, "s", "t", 0)));
            await live.Sandbox.ExecuteAsync("UPDATE windows SET attempts = $1 WHERE closed_at IS NULL", attempts);
            await live.PlanAsync(Batch());
        }

        Subscriber seen = await live.SettleAsync();
        Assert.Equal(("", ""), (seen.PlatoonsOf("alone"), seen.PlatoonsOf("unlucky")));
        Assert.Equal(("hopeless", "planning_failed"), (Assert.Single(seen.Rejections).TripId, seen.Rejections[0].Code));
    }

    [Fact]
    public async Task A_window_that_throws_even_alone_is_rejected_at_its_seventh_attempt()
    {
        await using LiveSystem live = await LiveSystem.StartAsync(Trunk);
        await live.Sandbox.ExecuteAsync("ALTER TABLE plans ADD CONSTRAINT no_plan_can_be_stored CHECK (false)");

        Subscriber seen = await live.PlanAsync(Batch(Trip("a", "m0", "m6", 0)));

        Assert.Equal(("a", "planning_failed"), (Assert.Single(seen.Rejections).TripId, seen.Rejections[0].Code));
        Assert.Equal(7, await live.Sandbox.ScalarAsync<int>("SELECT attempts FROM windows"));
    }

    [Fact]
    public async Task A_fault_in_the_schema_holds_a_window_back_and_costs_it_nothing()
    {
        await using LiveSystem live = await LiveSystem.StartAsync(Trunk);
        await live.Sandbox.ExecuteAsync("ALTER TABLE routes RENAME TO mislaid");
        await live.CloseWindowWithAsync(Batch(Trip("a", "m0", "m6", 0), Trip("b", "m0", "m6", 0)));
        await live.Sandbox.Broker.TakeAsync("vpp.plan-windows_error", 1);

        await live.Sandbox.ExecuteAsync("ALTER TABLE mislaid RENAME TO routes");
        live.Clock.Advance(TimeSpan.FromSeconds(30));

        Assert.Equal("m0-m6 a+b", (await live.SettleAsync()).PlatoonsOf("a"));
    }

    [Fact]
    public async Task A_method_that_does_not_fit_a_window_gives_way_to_auto()
    {
        await using LiveSystem live = await LiveSystem.StartAsync(Trunk, "Planning:Algorithm=ap");

        Subscriber seen = await live.PlanAsync(Batch(Trip("a", "m0", "m5", 0), Trip("b", "m1", "m6", 0)));

        PlanCompleted plan = Assert.Single(live.Events.OfType(EventTypes.PlanCompleted)).As<PlanCompleted>();
        Assert.Equal(("auto", true, 1), (plan.Algorithm, plan.Fallback is not null, seen["a"].Platoons.Count));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public async Task A_window_whose_command_is_lost_is_queued_again(int attempts)
    {
        await using LiveSystem live = await LiveSystem.StartAsync(Trunk);
        await live.SendAsync(Batch(Trip("a", "m0", "m6", 0)));
        await live.Sandbox.ExecuteAsync(
            "UPDATE windows SET closed_at = $1, turn = 1, requeue_at = $2, attempts = $3", Start, Start.AddSeconds(30), attempts);

        live.Clock.Advance(TimeSpan.FromSeconds(30));

        Assert.Equal(1, (await live.SettleAsync())["a"].Revision);
    }

    [Fact]
    public async Task Copies_of_a_command_do_not_count_as_attempts()
    {
        await using LiveSystem live = await LiveSystem.StartAsync(Trunk, "Broker:PlanConcurrency=8");

        await live.DuringSolveAsync(Batch(Trip("a", "m0", "m6", 0), Trip("b", "m0", "m6", 0)), async () =>
        {
            byte[] command = await live.Sandbox.ScalarAsync<byte[]>("SELECT body FROM outbox WHERE routing_key = ''");
            IChannel channel = await live.Sandbox.Broker.ChannelAsync();
            // The unreadable one comes last, and shows that the copies have been taken.
            foreach (byte[] body in Enumerable.Repeat(command, 7).Append([0]))
                await channel.BasicPublishAsync(Queues.PlanWindows, "", body, TestContext.Current.CancellationToken);
            await live.Sandbox.Broker.TakeAsync("vpp.plan-windows_error", 1);
        });

        Assert.Equal("m0-m6 a+b", (await live.SettleAsync()).PlatoonsOf("a"));
        Assert.Equal(1, await live.Sandbox.ScalarAsync<int>("SELECT attempts FROM windows"));
    }

    [Fact]
    public async Task The_command_of_a_worker_that_died_in_its_attempt_begins_the_next_at_once()
    {
        await using LiveSystem live = await LiveSystem.StartAsync(Trunk);
        await live.SendAsync(Batch(Trip("a", "m0", "m6", 0)));
        await live.StopWorkersAsync();
        Guid id = await live.Sandbox.ScalarAsync<Guid>(
            "UPDATE windows SET closed_at = $1, turn = 1, requeue_at = $2, attempts = 1 RETURNING id", Start, Start.AddHours(1));
        CancellationToken cancellation = TestContext.Current.CancellationToken;
        IChannel dying = await live.Sandbox.Broker.ChannelAsync();
        await dying.BasicPublishAsync(Queues.PlanWindows, "", PlanWindow.Message(new WindowTurn(id, 0)).Body, cancellation);
        Assert.NotNull(await dying.BasicGetAsync(Queues.PlanWindows, autoAck: false, cancellation));
        await dying.CloseAsync(cancellation);

        await live.AddWorkerAsync();

        Assert.Equal(1, (await live.SettleAsync())["a"].Revision);
    }
}
