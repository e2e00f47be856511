using System.Net;
using System.Text.Json;
using Microsoft.Extensions.Hosting;
using VppWorker.Worker.Hosting;

namespace VppWorker.Worker.Health;

/// <summary>
/// Answers <c>/health/live</c> and <c>/health/ready</c>.
/// An outage makes a worker unready but leaves it live, since a restart would not help.
/// It is an <see cref="HttpListener"/> so that <c>vpp</c> needs only the base runtime.
/// </summary>
internal sealed class HealthEndpoint(WorkerSettings settings, WorkerHealth health, IHostApplicationLifetime lifetime)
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
        try
        {
            // Answers run side by side, so that a slow client delays no probe.
            while (true)
            {
                HttpListenerContext context = await listener.GetContextAsync().WaitAsync(stoppingToken);
                _ = Task.Run(() => Answer(context), stoppingToken);
            }
        }
        catch (Exception) when (stoppingToken.IsCancellationRequested || !listener.IsListening)
        {
            // After a refused start, the host would log this ending as a crash.
        }
    }

    private void Answer(HttpListenerContext context)
    {
        using HttpListenerResponse response = context.Response;
        (HttpStatusCode status, object body) = context.Request.Url?.AbsolutePath.TrimEnd('/') switch
        {
            "/health/live" => (HttpStatusCode.OK, new { status = "live" }),
            "/health/ready" => Readiness(),
            _ => (HttpStatusCode.NotFound, new { status = "Ask for /health/live or /health/ready." }),
        };
        response.StatusCode = (int)status;
        response.ContentType = "application/json";
        response.Close(context.Request.HttpMethod == "HEAD" ? [] : JsonSerializer.SerializeToUtf8Bytes(body), willBlock: true);
    }

    private (HttpStatusCode, object) Readiness()
    {
        if (!lifetime.ApplicationStarted.IsCancellationRequested)
            return (HttpStatusCode.ServiceUnavailable, new { status = "starting" });
        if (lifetime.ApplicationStopping.IsCancellationRequested)
            return (HttpStatusCode.ServiceUnavailable, new { status = "stopping" });

        List<Problem> problems = health.Problems();
        if (problems.Count == 0)
            return (HttpStatusCode.OK, new { status = "ready" });

        IEnumerable<string> failing = problems.Select(problem => problem.Part).Distinct().Order();
        IEnumerable<string> causes = problems.Select(problem => problem.Cause);
        return (HttpStatusCode.ServiceUnavailable, new { status = "unready", failing, causes });
    }
}
