using System.CommandLine;
using System.Text.Json;
using VppWorker.Contracts;
using VppWorker.Formats.Files;
using VppWorker.Worker.Hosting;
using VppWorker.Worker.Operations;

namespace VppWorker.Worker.Commands;

internal static class StatusCommand
{
    public static Command Create()
    {
        var json = new Option<bool>("--json") { Description = "Print one JSON object." };
        var command = new Command("status", "Shows the workers, open windows, the backlog and recent errors.") { json };
        command.SetAction(async (parsed, cancellation) =>
        {
            SystemStatus status = await SystemStatus.ReadAsync(WorkerSettings.Load(), cancellation);
            IEnumerable<string> lines = parsed.GetValue(json)
                ? [JsonSerializer.Serialize(status, ContractJson.Options)]
                : StatusText.Lines(status).Select(line => UserText.OneLine(line));
            foreach (string line in lines)
                Console.WriteLine(line);
            Terminal.WriteLines(status.Problems.Select(problem => $"vpp: {problem}"));
            return status.Problems.Count == 0 ? ExitCodes.Done : ExitCodes.Failed;
        });
        return command.WithExamples("vpp status", "vpp status --json");
    }
}
