using System.Net;
using System.Text.Json;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;

namespace VppWorker.Worker.Hosting;

/// <summary>
/// Answers <c>/health/live</c> and <c>/health/ready</c>.
/// An outage makes a worker unready but leaves it live, since a restart would not help.
/// It is an <see cref="HttpListener"/> so that <c>vpp</c> needs only the base runtime.
/// </summary>
internal sealed class HealthEndpoint(WorkerSettings settings, HealthCheckService checks, IHostApplicationLifetime lifetime)
    : BackgroundService
{
    private readonly HttpListener listener = new() { IgnoreWriteExceptions = true };

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        string host = IPAddress.Parse(settings.Health.Address).Equals(IPAddress.Any) ? "*" : settings.Health.Address;
        try
        {
            listener.Prefixes.Add($"http://{host}:{settings.Health.Port}/");
            listener.Start();
        }
        catch (Exception error) when (error is HttpListenerException or ArgumentException)
        {
            throw Settings.Invalid(
                "Health:Port", $"cannot be listened on at {settings.Health.Address}: {error.Message.TrimEnd('.')}");
        }

        return base.StartAsync(cancellationToken);
    }

    public override void Dispose()
    {
        listener.Close();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // Answers run side by side: a readiness check that waits for the database must not delay a liveness probe.
        while (true)
            _ = AnswerAsync(await listener.GetContextAsync().WaitAsync(stoppingToken), stoppingToken);
    }

    private async Task AnswerAsync(HttpListenerContext context, CancellationToken stopping)
    {
        using HttpListenerResponse response = context.Response;
        (HttpStatusCode status, object body) = context.Request.Url?.AbsolutePath.TrimEnd('/') switch
        {
            "/health/live" => (HttpStatusCode.OK, new { status = "live" }),
            "/health/ready" => await CheckReadinessAsync(stopping),
            _ => (HttpStatusCode.NotFound, new { status = "Ask for /health/live or /health/ready." }),
        };
        response.StatusCode = (int)status;
        response.ContentType = "application/json";
        response.Close(context.Request.HttpMethod == "HEAD" ? [] : JsonSerializer.SerializeToUtf8Bytes(body), willBlock: true);
    }

    private async Task<(HttpStatusCode, object)> CheckReadinessAsync(CancellationToken stopping)
    {
        if (!lifetime.ApplicationStarted.IsCancellationRequested)
            return (HttpStatusCode.ServiceUnavailable, new { status = "starting" });
        if (lifetime.ApplicationStopping.IsCancellationRequested)
            return (HttpStatusCode.ServiceUnavailable, new { status = "stopping" });

        HealthReport report = await checks.CheckHealthAsync(stopping);
        string[] failing =
            [.. report.Entries.Where(check => check.Value.Status != HealthStatus.Healthy).Select(check => check.Key).Order()];
        return failing.Length == 0
            ? (HttpStatusCode.OK, new { status = "ready" })
            : (HttpStatusCode.ServiceUnavailable, new { status = "unready", failing });
    }
}
