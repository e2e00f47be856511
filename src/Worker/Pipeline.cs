using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using VppWorker.Dispatch.Drafts;
using VppWorker.Dispatch.Pools;
using VppWorker.Persistence;
using VppWorker.Persistence.Networks;
using VppWorker.Persistence.Pools;
using VppWorker.Worker.Dispatching;
using VppWorker.Worker.Health;
using VppWorker.Worker.Hosting;
using VppWorker.Worker.Intake;
using VppWorker.Worker.Messaging;
using VppWorker.Worker.Planning;
using VppWorker.Worker.Publishing;
using VppWorker.Worker.Windowing;

namespace VppWorker.Worker;

/// <summary>The way of a trip: intake, its window, the solver, and its assignment in the outbox.</summary>
internal static class Pipeline
{
    public static ActivitySource Spans { get; } = new("VppWorker.Pipeline");

    public static void AddPipeline(this IServiceCollection services, WorkerSettings settings)
    {
        CacheSettings cache = settings.Cache;
        var dispatch = new DispatchSettings(settings.Planning, settings.Window);
        services.AddSingleton(dispatch).AddSingleton(dispatch.ToRules());
        services.AddSingleton<INetworkSource>(provider => cache.NetworksOf(
            provider.GetRequiredService<Database>(),
            provider.GetRequiredService<ILogger<NetworkCache>>(),
            provider.GetRequiredService<WorkerHealth>().NetworkGotOn));
        services.AddSingleton(new AssignmentCache(cache.AssignmentMegabytes * 1024L * 1024));
        services.AddSingleton<PoolStore>().AddSingleton<PoolWriter>();
        services.AddSingleton<WindowCloser>().AddHostedService(provider => provider.GetRequiredService<WindowCloser>());
        services.AddHostedService<ReplanTimer>();
        services.AddSingleton<AppendQueue>();
        services.AddSingleton<PoolIntake>().AddSingleton<IntakeQueues>().AddSingleton<IDeliveryHandler, RequestHandler>();
        services.AddSingleton<Solve>(PlanRunner.Solve).AddSingleton<WindowPlanner>();
        foreach (string queue in new[] { Queues.PlanWindows, Queues.PlanUrgent })
            services.AddSingleton<IDeliveryHandler>(provider => ActivatorUtilities.CreateInstance<PlanWindowHandler>(provider, queue));
    }
}
