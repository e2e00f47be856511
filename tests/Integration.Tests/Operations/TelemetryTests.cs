using System.Diagnostics;
using System.Text;
using System.Text.Json;
using RabbitMQ.Client;
using VppWorker.Contracts.Messages;
using VppWorker.Dispatch.Tests.Shared;
using VppWorker.Integration.Tests.Dispatching;
using VppWorker.Integration.Tests.Live;
using VppWorker.Integration.Tests.Services;
using VppWorker.Worker.Messaging;
using VppWorker.Worker.Telemetry;

namespace VppWorker.Integration.Tests.Operations;

public sealed class TelemetryTests
{
    private const string ClientSpan = "00f067aa0ba902b7";

    private const string State = "vendor=one,other=two";
    private const string Baggage = "depot=north;sure,order=a%20b";

    private readonly SampleLoad load = new(1);

    [Fact]
    public async Task Traces_metrics_and_logs_are_exported_over_otlp()
    {
        await using Sandbox sandbox = await Sandbox.CreateAsync();
        using var collector = new OtlpCollector(sandbox);
        sandbox.Settings["Window:MaxTrips"] = "60";
        ChildProcess worker = await sandbox.StartWorkerAsync();
        await SampleLoad.ImportAsync(sandbox);
        EventCollector events = await sandbox.CollectEventsAsync();

        TripBatch first = load.Batch(30), second = load.Batch(29);
        second = second with { Trips = [.. second.Trips, load.Trip() with { Origin = new Location { Node = "Atlantis" } }] };
        Dictionary<string, string> traceOf = new() { [first.BatchId] = await PublishTracedAsync(sandbox, first) };
        // Batches that share a transaction share its database spans.
        await Eventually.TrueAsync(() => sandbox.ScalarAsync<bool>("SELECT EXISTS (SELECT FROM batches)"), () => "the first batch");
        traceOf[second.BatchId] = await PublishTracedAsync(sandbox, second);
        ReceivedEvent completed = (await events.WaitForAsync(EventTypes.PlanCompleted))[0];
        string poisonTrace = await PublishTracedAsync(sandbox, "not JSON");
        await events.WaitForAsync(EventTypes.BatchRejected);
        await worker.WaitForLogAsync("A message is kept");
        (await worker.TerminateAsync()).EnsureSuccess();

        VerifyBatchTraces(collector.Spans, events, traceOf);
        VerifyWindowTrace(collector.Spans, completed, traceOf);
        VerifyConventions(collector.Spans, poisonTrace);
        VerifyMetrics(collector.Metrics, completed.As<PlanCompleted>());
        Assert.Contains(
            collector.Logs, log => log.Text.StartsWith("A message is kept", StringComparison.Ordinal) && log.TraceId == poisonTrace);
        JsonElement[] lines = [.. worker.Error.TrimEnd().Split('\n').Select(line => JsonSerializer.Deserialize<JsonElement>(line))];
        Assert.Contains(lines, line => line.GetProperty("Scopes").ToString().Contains(poisonTrace, StringComparison.Ordinal));
        Assert.Equal(-1, collector.Everything.AsSpan().IndexOf(Encoding.UTF8.GetBytes(sandbox.Servers.Addresses.Password)));
    }

    [Theory]
    [InlineData("false")]
    [InlineData("true")]
    public async Task Events_continue_the_trace_where_nothing_is_exported(string sdkDisabled)
    {
        await using Sandbox sandbox = await Sandbox.CreateAsync();
        sandbox.Settings["OTEL_SDK_DISABLED"] = sdkDisabled;
        sandbox.Settings["Window:MaxTrips"] = "1";
        await sandbox.StartWorkerAsync();
        await SampleLoad.ImportAsync(sandbox);
        EventCollector events = await sandbox.CollectEventsAsync();

        string trace = await PublishTracedAsync(sandbox, load.Batch(1));

        ReceivedEvent assignment = (await events.WaitForAsync(EventTypes.PlatoonAssignment))[0];
        Assert.StartsWith($"00-{trace}-", assignment.Header("traceparent"));
        Assert.Equal(State, assignment.Header("tracestate"));
        Assert.Equal(Baggage, assignment.Header("baggage"));
        Assert.True(ActivityContext.TryParse((await events.WaitForAsync(EventTypes.PlanCompleted))[0].Header("traceparent"), null, out _));
    }

    [Fact]
    public async Task Each_signal_has_its_own_endpoint_protocol_and_headers()
    {
        await using Sandbox sandbox = await Sandbox.CreateAsync();
        using var collector = new OtlpCollector(sandbox);
        sandbox.Settings["OTEL_EXPORTER_OTLP_HEADERS"] = "x-tenant=all";
        sandbox.Settings["OTEL_EXPORTER_OTLP_TRACES_ENDPOINT"] = $"{collector.HttpUrl}/own/path";
        sandbox.Settings["OTEL_EXPORTER_OTLP_METRICS_ENDPOINT"] = collector.GrpcUrl;
        sandbox.Settings["OTEL_EXPORTER_OTLP_METRICS_PROTOCOL"] = "grpc";
        sandbox.Settings["OTEL_EXPORTER_OTLP_LOGS_HEADERS"] = "x-tenant=logs";
        ChildProcess worker = await sandbox.StartWorkerAsync();

        await sandbox.Broker.PublishAsync("not JSON");
        await worker.WaitForLogAsync("A message is kept");
        (await worker.TerminateAsync()).EnsureSuccess();

        Assert.Equal(
            ["/opentelemetry.proto.collector.metrics.v1.MetricsService/Export all", "/own/path all", "/v1/logs logs"],
            collector.Exports.Select(export => $"{export.Path} {export.Tenant}").Distinct().Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task The_gauges_count_windows_however_many_copies_of_their_commands_wait()
    {
        await using LiveSystem live = await LiveSystem.StartAsync(TestNetworks.Highway, "Window:MaxTrips=1");
        // A worker watches its backlogs only if it exports metrics.
        using var collector = new OtlpCollector(live.Sandbox);
        await live.StopWorkersAsync();
        await live.AddWorkerAsync();
        TripBatch Later(string tripId, string pool) => TestRoads.Batch(TestRoads.Trip(tripId, "h0", "h9", 600, 1200)) with { Pool = pool };

        await live.DuringSolveAsync(Later("a", "north"), async () =>
        {
            await live.SendAsync(Later("b", "north"), Later("c", "south"));
            live.Clock.Advance(TimeSpan.FromSeconds(31));
            await Eventually.TrueAsync(async () => await live.Sandbox.Broker.CountAsync(Queues.PlanWindows) >= 2, () => "a copy");
            await GaugesAsync(unplanned: 3, runnable: 2);
        });

        await GaugesAsync(unplanned: 0, runnable: 0);

        Task GaugesAsync(double unplanned, double runnable) => Eventually.TrueAsync(
            () => (live.Gauge("vpp.windows.unplanned"), live.Gauge("vpp.windows.runnable")) == (unplanned, runnable),
            () => $"{unplanned} unplanned windows, of which {runnable} can run, "
                + $"not {live.Gauge("vpp.windows.unplanned")} and {live.Gauge("vpp.windows.runnable")}");
    }

    [Fact]
    public void Trace_state_and_baggage_are_cut_to_whole_members_within_the_limits()
    {
        static string Members(int count, int valueLength) =>
            string.Join(',', Enumerable.Range(0, count).Select(index => $"k{index:00}={new string('v', valueLength)}"));
        static TraceContext Read(string? parent, string state, string baggage)
        {
            var headers = new Dictionary<string, object?> { ["traceparent"] = parent, ["tracestate"] = state, ["baggage"] = baggage };
            var delivery = new Delivery(default, new BasicProperties { Headers = headers }, default);
            return TraceContext.FromStored(TraceContext.Of(delivery).ToStored());
        }

        string parent = $"00-{ActivityTraceId.CreateRandom()}-{ClientSpan}-01";
        Assert.Equal(new TraceContext(parent, Members(32, 1), Members(64, 1)), Read(parent, Members(40, 1), Members(90, 1)));
        Assert.Equal(new TraceContext(parent, Members(4, 100), Members(8, 1000)), Read(parent, Members(9, 100), Members(9, 1000)));
        Assert.Equal(new TraceContext(parent, null, "a=1,d=4"), Read(parent, "no member", " a=1 ,b=\0,c=x\ny,,d=4"));
        Assert.Equal(new TraceContext(null, null, "a=1"), Read("00-zz", "a=1", "a=1"));
    }

    private static void VerifyConventions(List<ExportedSpan> spans, string poisonTrace)
    {
        string[] tags = ["messaging.operation.type", "messaging.destination.name", "messaging.rabbitmq.destination.routing_key"];
        List<ExportedSpan> messaging = spans.FindAll(span => span.Source == "VppWorker.Messaging");
        Assert.All(messaging, span => Assert.Equal(span.Name.Split(' ')[0], span.Tag("messaging.operation.name")));
        Assert.Equal(
            [
                "process vpp.plan-windows:vpp.plan-windows ", "process vpp.trip-requests:vpp.trip-requests ",
                "send vpp.events:batch.rejected batch.rejected", "send vpp.events:plan.completed plan.completed",
                "send vpp.events:platoon.assignment platoon.assignment", "send vpp.events:trip.rejected trip.rejected",
                "send vpp.plan-windows ",
            ],
            messaging.Select(span => string.Join(' ', tags.Select(span.Tag))).Distinct().Order(StringComparer.Ordinal));
        Assert.DoesNotContain(messaging, span => span.Tag(tags[^1]) == "" || span.Tag("server.address") is null);
        ExportedSpan failed = Assert.Single(messaging, span => span.Tag("error.type") is not null);
        Assert.Equal(poisonTrace, failed.TraceId);
        Assert.Equal("unreadable", failed.Tag("error.type"));
    }

    private static void VerifyBatchTraces(List<ExportedSpan> spans, EventCollector events, Dictionary<string, string> traceOf)
    {
        Dictionary<string, ExportedSpan> byId = spans.ToDictionary(span => span.SpanId);
        ExportedSpan Root(ExportedSpan span) => byId.TryGetValue(span.ParentId, out ExportedSpan? parent) ? Root(parent) : span;

        List<ReceivedEvent> answers = [.. events.All.Where(e => e["tripId"] is not null)];
        Assert.Equal(60, answers.Count);
        Assert.All(answers, answer =>
        {
            ExportedSpan send = byId[answer.Header("traceparent")!.Split('-')[2]];
            Assert.Equal(($"send vpp.events:{answer.RoutingKey}", traceOf[answer["batchId"]!]), (send.Name, send.TraceId));
            Assert.Equal(answer["eventId"], send.Tag("messaging.message.id"));
            Assert.Equal(("process vpp.trip-requests", ClientSpan), (Root(send).Name, Root(send).ParentId));
        });

        // Queries are traced where they serve a message. Polling, which has no parent, is not.
        Assert.All(traceOf.Values, trace => Assert.Contains(spans, span => span.Source == "Npgsql" && span.TraceId == trace));
        Assert.DoesNotContain(spans, span => Root(span).Source == "Npgsql");
    }

    private static void VerifyWindowTrace(List<ExportedSpan> spans, ReceivedEvent completed, Dictionary<string, string> traceOf)
    {
        ExportedSpan window = Assert.Single(spans, span => span.Name == "window");
        Assert.Equal(traceOf.Values.Order(), window.LinkedTraceIds.Order());
        Assert.Contains(window.TraceId, completed.Header("traceparent"));
        Assert.Superset(
            new HashSet<string> { "ocg", "ht-ap", "schedule", "store", "send vpp.events:plan.completed" },
            spans.Where(span => span.TraceId == window.TraceId).Select(span => span.Name).ToHashSet());
    }

    // Field numbers of metrics.proto: a metric has a gauge (5), a sum (7) or a histogram (9), each with data points (1).
    private static void VerifyMetrics(Dictionary<string, Protobuf> metrics, PlanCompleted plan)
    {
        (long Count, double Sum) Histogram(string name) =>
            metrics[name].Message(9).Messages(1).Select(point => (point.Integer(4), point.Real(5))).Single();
        double Total(string name) => metrics[name].Message(7).Message(1).Real(4);

        Dictionary<string, long> trips = metrics["vpp.trips"].Message(7).Messages(1).ToDictionary(
            point => point.Messages(7).Single(tag => tag.Text(1) == "outcome").Message(2).Text(1), point => point.Integer(6));
        Assert.Equal(new Dictionary<string, long> { ["assigned"] = 59, ["rejected"] = 1 }, trips);
        Assert.Equal((1, 60), Histogram("vpp.window.size"));
        Assert.Equal((1, plan.SolveSeconds), Histogram("vpp.solve.duration"));
        Assert.Equal(59, Histogram("vpp.assignment.delay").Count);
        Assert.Equal((plan.SoloCost, plan.SoloCost - plan.Cost), (Total("vpp.plan.solo_cost"), Total("vpp.plan.saving")));
        Assert.Single(metrics["vpp.outbox.age"].Message(5).Messages(1));
        Assert.Equal(1, metrics["vpp.dead_letters"].Message(7).Message(1).Integer(6));
    }

    private static async Task<string> PublishTracedAsync(Sandbox sandbox, object body)
    {
        string trace = ActivityTraceId.CreateRandom().ToString();
        var headers = new Dictionary<string, object?> { ["traceparent"] = $"00-{trace}-{ClientSpan}-01" };
        headers["tracestate"] = State;
        headers["baggage"] = Baggage;
        await sandbox.Broker.PublishAsync(body, new BasicProperties { Headers = headers });
        return trace;
    }
}
