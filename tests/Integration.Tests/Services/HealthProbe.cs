using System.Net;
using System.Text.Json.Nodes;

namespace VppWorker.Integration.Tests.Services;

/// <summary>Asks a worker's health endpoints, as an orchestrator does.</summary>
internal sealed class HealthProbe
{
    private readonly int port = FreePort.Next();

    /// <summary>Switches the endpoints on for the sandbox's next worker.</summary>
    public HealthProbe(Sandbox sandbox)
    {
        sandbox.Settings["Health:Port"] = $"{port}";
        sandbox.Settings["Health:Address"] = "127.0.0.1";
    }

    public Task ReadyAsync() =>
        UntilAsync("to be ready", (status, body) => status == HttpStatusCode.OK && body == """{"status":"ready"}""");

    /// <summary>Waits until that part alone is failing, for a cause that holds the text.</summary>
    public Task UnreadyAsync(string part, string cause) => UntilAsync(
        $"to name {part} and '{cause}'",
        (status, body) => status == HttpStatusCode.ServiceUnavailable
            && body.StartsWith($$"""{"status":"unready","failing":["{{part}}"]""", StringComparison.Ordinal)
            && JsonNode.Parse(body)!["causes"]!.AsArray().Any(each => $"{each}".Contains(cause, StringComparison.Ordinal)));

    public async Task<(HttpStatusCode Status, string Body)> AskAsync(string kind)
    {
        using var client = new HttpClient(new HttpClientHandler { UseProxy = false });
        using HttpResponseMessage response = await client.GetAsync($"http://127.0.0.1:{port}/health/{kind}");
        return (response.StatusCode, await response.Content.ReadAsStringAsync());
    }

    private async Task UntilAsync(string awaited, Func<HttpStatusCode, string, bool> holds)
    {
        (HttpStatusCode Status, string Body) last = default;
        await Eventually.TrueAsync(
            async () =>
            {
                last = await AskAsync("ready");
                return holds(last.Status, last.Body);
            },
            () => $"the worker {awaited}; its last answer was {last.Body}");
    }
}
