using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;
using VppWorker.Contracts.Messages;
using VppWorker.Contracts.Plans;
using VppWorker.Dispatch.Drafts;
using VppWorker.Integration.Tests.Dispatching;
using VppWorker.Integration.Tests.Services;
using VppWorker.Persistence;
using VppWorker.Persistence.Networks;
using VppWorker.Persistence.Plans;
using VppWorker.Solver.Networks;
using VppWorker.Worker.Hosting;
using VppWorker.Worker.Planning;
using VppWorker.Worker.Replay;

namespace VppWorker.Integration.Tests.Live;

/// <summary>
/// Whole workers in this process, on the real services, with a clock that the test moves and a solver that it can hold up.
/// </summary>
internal sealed class LiveSystem(Sandbox sandbox, EventCollector events) : IAsyncDisposable
{
    private readonly List<IHost> workers = [];

    public Sandbox Sandbox => sandbox;

    public EventCollector Events => events;

    public Database Database { get; } = new(sandbox.PostgresConnection);

    public FakeTimeProvider Clock { get; } = new(TestRoads.Start);

    public Solve Solve { get; set; } = PlanRunner.Solve;

    /// <summary>What the workers have logged as errors.</summary>
    public ConcurrentQueue<string> Errors { get; } = [];

    /// <param name="network">Imported as "roads".</param>
    /// <param name="settings">Such as <c>Window:MaxTrips=3</c>.</param>
    public static async Task<LiveSystem> StartAsync(RoadNetwork network, params string[] settings)
    {
        Sandbox sandbox = await Sandbox.CreateAsync();
        foreach (string[] setting in settings.Select(setting => setting.Split('=')))
            sandbox.Settings[setting[0]] = setting[1];
        var system = new LiveSystem(sandbox, await sandbox.CollectEventsAsync());
        await system.AddWorkerAsync();
        await system.ImportAsync(network);
        return system;
    }

    public Task<int> ImportAsync(RoadNetwork network) =>
        Database.ImportNetworkAsync("roads", network, "test", Clock.Now(), CancellationToken.None);

    public async Task<PlanReplay> ReplayAsync(StoredPlan plan, Func<PlanOptions, PlanOptions>? change = null)
    {
        using NetworkCache networks = new CacheSettings().NetworksOf(Database);
        return await PlanReplay.RunAsync(Database, networks, plan, change ?? (options => options), CancellationToken.None);
    }

    public async Task AddWorkerAsync()
    {
        HostApplicationBuilder builder = WorkerHost.CreateBuilder(
            new WorkerSettings(new ConfigurationBuilder().AddInMemoryCollection(sandbox.Settings).Build()));
        builder.Services.AddSingleton<TimeProvider>(Clock).AddSingleton<Solve>((request, cancellation) => Solve(request, cancellation));
        builder.Logging.ClearProviders().AddProvider(new ErrorLog(Errors));
        IHost worker = builder.Build();
        lock (workers)
            workers.Add(worker);
        await worker.StartAsync();
    }

    public async Task StopWorkersAsync()
    {
        await Task.WhenAll(workers.Select(worker => worker.StopAsync()));
        foreach (IHost worker in workers)
            await ((IAsyncDisposable)worker).DisposeAsync();
        workers.Clear();
    }

    /// <summary>A gauge of the first worker. An exporter would also hear the workers of the other tests in this process.</summary>
    public long? Gauge(string name)
    {
        IMeterFactory meters = workers[0].Services.GetRequiredService<IMeterFactory>();
        long? value = null;
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Name == name && instrument.Meter.Scope == meters)
                listener.EnableMeasurementEvents(instrument);
        };
        listener.SetMeasurementEventCallback<long>((_, measured, _, _) => value = measured);
        listener.Start();
        listener.RecordObservableInstruments();
        return value;
    }

    /// <summary>Publishes batches one by one, and waits until each is stored.</summary>
    public async Task SendAsync(params TripBatch[] batches)
    {
        foreach (TripBatch batch in batches)
        {
            await sandbox.Broker.PublishAsync(batch);
            await UntilAsync("EXISTS (SELECT FROM batches WHERE batch_id = $1)", batch.BatchId);
        }
    }

    /// <summary>Sends each batch in a window of its own, and returns what a subscriber then knows.</summary>
    public async Task<Subscriber> PlanAsync(params TripBatch[] batches)
    {
        foreach (TripBatch batch in batches)
        {
            await CloseWindowWithAsync(batch);
            await SettleAsync();
        }

        return await SettleAsync();
    }

    /// <summary>Waits until every window that is due is planned and every event has arrived.</summary>
    public async Task<Subscriber> SettleAsync()
    {
        await UntilAsync(
            "NOT EXISTS (SELECT FROM windows WHERE planned_at IS NULL AND (closed_at IS NOT NULL OR closes_at <= $1))", Clock.Now());
        List<string> stored = await sandbox.QueryAsync<string>("SELECT message_id::text FROM outbox WHERE routing_key <> ''");
        await Eventually.TrueAsync(
            () => !stored.Except(events.All.Select(received => received["eventId"])).Any(), () => $"all events. Came: {events}");
        var subscriber = new Subscriber();
        events.All.ForEach(received => subscriber.Take(received.RoutingKey, received.Body));
        return subscriber;
    }

    public Task UntilAsync(string condition, params object[] parameters) =>
        Eventually.TrueAsync(() => sandbox.ScalarAsync<bool>($"SELECT {condition}", parameters),
            () => $"{condition}. Errors: {string.Join('\n', Errors.Take(3))}");

    /// <summary>Holds up the solve of a batch's window until the test is done with what is to happen meanwhile.</summary>
    public async Task DuringSolveAsync(TripBatch batch, Func<Task> meanwhile)
    {
        TaskCompletionSource begun = new(TaskCreationOptions.RunContinuationsAsynchronously), resumed = new();
        Solve = (request, cancellation) =>
        {
            Solve = PlanRunner.Solve;
            begun.SetResult();
            resumed.Task.WaitAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
            return PlanRunner.Solve(request, cancellation);
        };
        await CloseWindowWithAsync(batch);
        await begun.Task.WaitAsync(Eventually.Patience);
        await meanwhile();
        resumed.SetResult();
    }

    /// <summary>Sends a batch and lets its window close.</summary>
    public async Task CloseWindowWithAsync(TripBatch batch)
    {
        await SendAsync(batch);
        Clock.Advance(TimeSpan.FromSeconds(30));
    }

    public async ValueTask DisposeAsync()
    {
        await StopWorkersAsync();
        await Database.DisposeAsync();
        await sandbox.DisposeAsync();
    }

    private sealed class ErrorLog(ConcurrentQueue<string> errors) : ILoggerProvider, ILogger
    {
        public ILogger CreateLogger(string categoryName) => this;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Error;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
        {
            if (IsEnabled(logLevel))
                errors.Enqueue($"{formatter(state, exception)} {exception}");
        }

        public void Dispose()
        {
        }
    }
}
