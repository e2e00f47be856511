using Microsoft.Extensions.Configuration;
using VppWorker.Contracts.Plans;
using VppWorker.Formats;
using VppWorker.Formats.Plans;
using VppWorker.Worker.Commands;
using VppWorker.Worker.Messaging;
using VppWorker.Worker.Windowing;
using static VppWorker.Worker.Hosting.Settings;

namespace VppWorker.Worker.Hosting;

/// <summary>
/// The configuration. Each part is checked when first asked for, so a command needs only what it uses.
/// A fault is an <see cref="InputException"/> that names the key.
/// </summary>
internal sealed class WorkerSettings(IConfiguration configuration)
{
    private readonly List<string> warnings = [];

    public IConfiguration Configuration => configuration;

    /// <summary>What was ignored in the parts that have been read so far.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>A command prints each warning at once. A worker logs them when its log is there.</summary>
    private bool PrintsWarnings { get; init; }

    public string Postgres => field ??= configuration.Postgres(Warn);

    public BrokerAddress RabbitMq => field ??= configuration.RabbitMq(Broker.CaFile, Warn);

    public PlanOptions Planning => field ??= ReadPlanning(configuration.GetSection(nameof(Planning)));

    public WindowSettings Window => field ??= configuration.GetSection(nameof(Window)).BindOnto(new WindowSettings());

    public CacheSettings Cache => field ??= configuration.GetSection(nameof(Cache)).BindOnto(new CacheSettings());

    public BrokerSettings Broker => field ??= configuration.GetSection(nameof(Broker)).BindOnto(new BrokerSettings());

    public DatabaseSettings Database => field ??= configuration.GetSection(nameof(Database)).BindOnto(new DatabaseSettings());

    public RetentionSettings Retention => field ??= configuration.GetSection(nameof(Retention)).BindOnto(new RetentionSettings());

    public HealthSettings Health => field ??= configuration.GetSection(nameof(Health)).BindOnto(new HealthSettings());

    /// <summary>For a command.</summary>
    public static WorkerSettings Load() => new(ReadSources([])) { PrintsWarnings = true };

    /// <summary>
    /// Later sources win: <c>appsettings.json</c> in the current folder, the environment, then <c>Key=value</c> arguments.
    /// </summary>
    public static IConfiguration ReadSources(string[] arguments)
    {
        string? environment = Environment.GetEnvironmentVariable("DOTNET_ENVIRONMENT");
        try
        {
            return new ConfigurationBuilder()
                .SetBasePath(Environment.CurrentDirectory)
                .AddJsonFile("appsettings.json", optional: true)
                .AddJsonFile($"appsettings.{environment ?? "Production"}.json", optional: true)
                .AddEnvironmentVariables()
                .AddCommandLine(arguments)
                .Build();
        }
        catch (InvalidDataException error)
        {
            // The parser's own message may quote the file, passwords included.
            string place = error.GetBaseException() is System.Text.Json.JsonException { LineNumber: { } line }
                ? $" Line {line + 1}"
                : " It";
            throw new InputException($"{error.Message}{place} is not valid JSON, or repeats a key.");
        }
    }

    public void Warn(string sentence)
    {
        warnings.Add(sentence);
        if (PrintsWarnings)
            Terminal.WriteLine($"vpp: {sentence}");
    }

    /// <summary>Checks everything that a worker will read.</summary>
    public void Validate()
    {
        _ = (Postgres, RabbitMq, Database, Retention, Health, Window, Cache);
        if (Planning.RouteOnly)
            throw Invalid("Planning:RouteOnly", "is not for the worker, whose assignments need times");
        // A window may need two solves, and both must end before the broker gives up on its command.
        if (Planning.TimeLimitSeconds > Broker.AckTimeoutSeconds / 4)
        {
            throw Invalid("Planning:TimeLimitSeconds", FormattableString.Invariant(
                $"must be at most {Broker.AckTimeoutSeconds / 4}, a quarter of Broker:AckTimeoutSeconds"));
        }
    }

    private static PlanOptions ReadPlanning(IConfigurationSection section)
    {
        try
        {
            // The preset comes first, so that the settings beside it win.
            string? name = section[nameof(PlanOptions.Preset)];
            PlanOptions preset = new PlanOptions().WithPreset(string.IsNullOrWhiteSpace(name) ? null : name.Trim());
            PlanOptions options = section.BindOnto(preset with { }) with { Preset = preset.Preset };
            options.ToSolverOptions();
            return options;
        }
        catch (InvalidOptionException error)
        {
            throw Invalid($"Planning:{error.Key}", error.Problem.TrimEnd('.'));
        }
    }
}
