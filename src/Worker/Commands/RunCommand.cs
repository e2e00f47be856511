using System.CommandLine;
using VppWorker.Formats;
using VppWorker.Worker.Hosting;

namespace VppWorker.Worker.Commands;

internal static class RunCommand
{
    public static Command Create()
    {
        var settings = new Argument<string[]>("KEY=VALUE")
        {
            Description = "Settings, which override the environment and appsettings.json. "
                + "ConnectionStrings:Postgres and ConnectionStrings:RabbitMq are required.",
        };
        var command = new Command("run", "Runs the worker: takes trips from RabbitMQ, plans them and publishes assignments.") { settings };
        command.SetAction(async (parsed, cancellation) =>
        {
            string[] arguments = Checked(parsed.GetValue(settings) ?? []);
            await WorkerHost.RunAsync(new WorkerSettings(WorkerSettings.ReadSources(arguments)), cancellation);
            return ExitCodes.Done;
        });
        return command.WithExamples("vpp run", "vpp run Window:MaxSeconds=10 Planning:Eta=0.92 Health:Port=8080");
    }

    /// <summary>The configuration provider would skip, in silence, what it cannot read. It also reads <c>--Key value</c>.</summary>
    private static string[] Checked(string[] arguments)
    {
        for (int i = 0; i < arguments.Length; i++)
        {
            string key = arguments[i].Split('=')[0];
            bool hasValue = key != arguments[i] || (key.StartsWith("--", StringComparison.Ordinal) && ++i < arguments.Length);
            if (!hasValue || !(key.Contains(':', StringComparison.Ordinal) || key.Contains("OTEL_", StringComparison.Ordinal)))
                throw new InputException("run takes only settings, such as Window:MaxSeconds=10. See 'vpp run --help'.");
        }

        return arguments;
    }
}
