using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using VppWorker.Persistence;
using VppWorker.Worker.Messaging;
using VppWorker.Worker.Operations;
using VppWorker.Worker.Publishing;
using VppWorker.Worker.Telemetry;

namespace VppWorker.Worker.Hosting;

internal static class WorkerHost
{
    /// <summary>Under the 10 s that Docker allows between SIGTERM and SIGKILL.</summary>
    private static readonly TimeSpan GracePeriod = TimeSpan.FromSeconds(8);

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

        services.AddHealthChecks().AddCheck<DatabaseCheck>("database");
        if (settings.Health.Port is not null)
            services.AddHostedService<HealthEndpoint>();
        services.AddHostedService<Startup>();
        builder.AddTelemetry();

        services.AddSingleton<OutboxSignal>().AddHostedService(provider => provider.GetRequiredService<OutboxSignal>());
        services.AddHostedService<OutboxRelay>().AddHostedService<Housekeeping>();
        services.AddPipeline(settings);
        services.AddBus(settings);
        return builder;
    }

    /// <summary>Runs until SIGTERM or Ctrl+C.</summary>
    public static async Task RunAsync(WorkerSettings settings, CancellationToken cancellation)
    {
        IHost host = CreateBuilder(settings).Build();
        try
        {
            await host.RunAsync(cancellation);
        }
        catch (OperationCanceledException)
        {
            // Told to stop while it waited for a server.
        }
    }

    private sealed class DatabaseCheck(Database database) : IHealthCheck
    {
        public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
        {
            await database.PingAsync(cancellationToken).WaitAsync(TimeSpan.FromSeconds(3), cancellationToken);
            return HealthCheckResult.Healthy();
        }
    }
}
