using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using VppWorker.Persistence;
using VppWorker.Worker.Health;
using VppWorker.Worker.Messaging;
using VppWorker.Worker.Operations;
using VppWorker.Worker.Publishing;
using VppWorker.Worker.Telemetry;

namespace VppWorker.Worker.Hosting;

internal static class WorkerHost
{
    /// <summary>Under the 10 s that Docker allows between SIGTERM and SIGKILL.</summary>
    private static readonly TimeSpan GracePeriod = TimeSpan.FromSeconds(8);

    public static string Version { get; } = $"{typeof(WorkerHost).Assembly.GetName().Version?.ToString(3)}";

    /// <summary>
    /// Services start in the order of registration and stop in the reverse: the consumers stop first, and the relay outlasts them.
    /// </summary>
    public static HostApplicationBuilder CreateBuilder(WorkerSettings settings)
    {
        settings.Validate();
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings { ApplicationName = "vpp" });
        builder.Configuration.AddConfiguration(settings.Configuration);

        IServiceCollection services = builder.Services;
        services.Configure<HostOptions>(host => host.ShutdownTimeout = GracePeriod);
        services.AddSingleton(settings).AddSingleton(TimeProvider.System).AddSingleton<SharedPublisher>();
        services.AddSingleton(_ => new Database(settings.Postgres, TimeSpan.FromSeconds(settings.Database.StallSeconds)));

        services.AddSingleton(new WorkerHealth(TimeProvider.System)).AddSingleton<DatabaseCheck>();
        if (settings.Health.Port is not null)
            services.AddHostedService<HealthEndpoint>();
        services.AddHostedService<Startup>();
        builder.AddTelemetry(settings.Warn);

        services.AddHostedService(provider => provider.GetRequiredService<DatabaseCheck>());
        services.AddSingleton<OutboxSignal>().AddHostedService(provider => provider.GetRequiredService<OutboxSignal>());
        services.AddHostedService<OutboxRelay>().AddHostedService<Housekeeping>();
        if (settings.Broker.DispatchQueue)
            services.AddHostedService<DispatchQueueKeeper>();
        services.AddPipeline(settings);
        services.AddBus(settings);
        services.AddHostedService<BrokerCheck>();
        return builder;
    }

    /// <summary>Runs until SIGTERM or Ctrl+C, or until a later release has migrated the database.</summary>
    public static async Task RunAsync(WorkerSettings settings, CancellationToken cancellation)
    {
        IHost host = CreateBuilder(settings).Build();
        WorkerHealth health = host.Services.GetRequiredService<WorkerHealth>();
        using var overdue = new CancellationTokenSource();
        using CancellationTokenRegistration stopping = host.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping
            .Register(() => overdue.CancelAfter(GracePeriod));
        try
        {
            await host.StartAsync(cancellation);
            await host.WaitForShutdownAsync(cancellation);
        }
        catch (OperationCanceledException)
        {
            // Told to stop while it waited for a server.
        }
        catch (Exception refusal) when (DatabaseFaults.IsFromDatabase(refusal) || SchemaFaults.IsAboutTheSchema(refusal))
        {
            health.EndedBy = refusal;
        }
        finally
        {
            // Each exporter waits 5 s for a collector that does not answer. What is unsent when the grace period ends is dropped.
            await Task.Run(() => ((IAsyncDisposable)host).DisposeAsync().AsTask(), CancellationToken.None)
                .WaitAsync(overdue.Token)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        if (health.EndedBy is { } cause)
            throw new InvalidOperationException(Outage.Describe(cause));
    }
}
