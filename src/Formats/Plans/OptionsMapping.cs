using System.Text.Json;
using VppWorker.Contracts.Plans;
using VppWorker.Formats.Files;
using VppWorker.Solver;

namespace VppWorker.Formats.Plans;

/// <summary>A planning option is out of range. The caller names it as its user knows it: as a flag or as a setting.</summary>
/// <param name="key">The property of <see cref="PlanOptions"/>.</param>
/// <param name="problem">What is wrong, such as "must be above 0 and below 1".</param>
internal sealed class InvalidOptionException(string key, string problem) : Exception($"{key} {problem}")
{
    public string Key => key;

    public string Problem => problem;
}

/// <summary>Checks the options as users give them and turns them into the solver's.</summary>
internal static class OptionsMapping
{
    private const double SecondsPerDay = 86_400;

    /// <summary>Late enough for most bookings to be in, and in good time for a driver to hear of a change.</summary>
    private const double ReplanAheadSecondsOfPresets = 1800;

    /// <summary>Fills in the defaults that depend on the kind of plan and on the machine.</summary>
    public static PlanOptions Resolved(this PlanOptions options) => options with
    {
        MaxPlatoonSize = options.MaxPlatoonSize ?? (options.RouteOnly ? 0 : new PlanningOptions().MaxPlatoonSize),
        Threads = options.Threads ?? Environment.ProcessorCount,
    };

    public static bool HasDriverRules(this PlanOptions options) => !options.DriverRules.Equals("none", StringComparison.OrdinalIgnoreCase);

    /// <summary>Lays a preset's values over the options. Apply the user's own values afterwards, so that they win.</summary>
    /// <param name="options">The options so far.</param>
    /// <param name="name">The preset, in any letter case; null changes nothing.</param>
    /// <exception cref="InvalidOptionException">There is no such preset.</exception>
    public static PlanOptions WithPreset(this PlanOptions options, string? name)
    {
        if (name is null)
            return options;

        var preset = PlanningOptions.Preset(RulesOfPreset(name));
        return options with
        {
            Preset = NameOf(preset.DriverRules),
            DriverRules = NameOf(preset.DriverRules),
            CostPerKm = preset.CostPerKm,
            CostPerHour = preset.CostPerHour,
            CostPerHourAtOrigin = preset.CostPerHourAtOrigin,
            MaxPlatoonSize = preset.MaxPlatoonSize,
            MinPlatoonSeconds = preset.MinPlatoonTime.TotalSeconds,
            MinStopSeconds = preset.MinStopTime.TotalSeconds,
            TimeMargin = preset.TimeMargin,
            MaxDelaySeconds = preset.MaxDelay.TotalSeconds,
            ReplanAheadSeconds = ReplanAheadSecondsOfPresets,
        };
    }

    /// <exception cref="InvalidOptionException">There is no such preset.</exception>
    private static DriverRules RulesOfPreset(string name) => name.ToLowerInvariant() switch
    {
        "eu" => DriverRules.Eu,
        "us" => DriverRules.Us,
        _ => throw new InvalidOptionException(nameof(PlanOptions.Preset), $"must be eu or us, not {UserText.Quote(name)}"),
    };

    /// <exception cref="InvalidOptionException">An option is out of range.</exception>
    public static PlanningOptions ToSolverOptions(this PlanOptions options)
    {
        options = options.Resolved();
        RequireSeconds(nameof(options.MaxDelaySeconds), options.MaxDelaySeconds, days: 366);
        RequireSeconds(nameof(options.MinNoticeSeconds), options.MinNoticeSeconds, days: 1);
        RequireSeconds(nameof(options.MaxHoldSeconds), options.MaxHoldSeconds, days: 1);
        RequireSeconds(nameof(options.ReplanAheadSeconds), options.ReplanAheadSeconds, days: 30);
        RequireSeconds(nameof(options.TimeLimitSeconds), options.TimeLimitSeconds, days: 30);
        RequireSeconds(nameof(options.MinPlatoonSeconds), options.MinPlatoonSeconds, days: 1);
        RequireSeconds(nameof(options.MinStopSeconds), options.MinStopSeconds, days: 1);
        if (options is { RouteOnly: true, Preset: not null } && options.HasDriverRules())
            throw new InvalidOptionException(nameof(options.Preset), "sets driverRules, which need times: a route-only plan has none");

        try
        {
            var solverOptions = new PlanningOptions
            {
                Algorithm = Parse<Algorithm>(nameof(options.Algorithm), options.Algorithm),
                Region = Parse<RegionKind>(nameof(options.Region), options.Region),
                Eta = options.Eta,
                LeaderEta = options.LeaderEta,
                CostPerKm = options.CostPerKm,
                CostPerHour = options.CostPerHour,
                CostPerHourAtOrigin = options.CostPerHourAtOrigin,
                DriverRules = Parse<DriverRules>(nameof(options.DriverRules), options.DriverRules),
                MinPlatoonTime = TimeSpan.FromSeconds(options.MinPlatoonSeconds),
                MinStopTime = TimeSpan.FromSeconds(options.MinStopSeconds),
                TimeMargin = options.TimeMargin,
                MaxPlatoonSize = options.MaxPlatoonSize.GetValueOrDefault(),
                MaxDelay = TimeSpan.FromSeconds(options.MaxDelaySeconds),
                MaxDetour = options.MaxDetour,
                MaxSnapDistance = options.MaxSnapDistance,
                MinSaving = options.MinSaving,
                MaxHold = TimeSpan.FromSeconds(options.MaxHoldSeconds),
                RouteOnly = options.RouteOnly,
                Seed = options.Seed,
                Effort = options.Effort,
                Bound = options.Bound,
                Lanes = options.Lanes,
                Threads = options.Threads.GetValueOrDefault(),
            };
            solverOptions.Validate();
            return solverOptions;
        }
        catch (ArgumentOutOfRangeException error) when (error.ParamName is { } key)
        {
            string option = key switch
            {
                nameof(PlanningOptions.MinPlatoonTime) => nameof(options.MinPlatoonSeconds),
                nameof(PlanningOptions.MinStopTime) => nameof(options.MinStopSeconds),
                _ => key,
            };
            throw new InvalidOptionException(option, error.Message.Split(" (Parameter")[0]);
        }
    }

    /// <summary>The name that users know, such as <c>ht-ap-ocg</c>.</summary>
    public static string NameOf<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    private static T Parse<T>(string key, string name)
        where T : struct, Enum
    {
        foreach (T value in Enum.GetValues<T>())
        {
            if (string.Equals(NameOf(value), name, StringComparison.OrdinalIgnoreCase))
                return value;
        }

        throw new InvalidOptionException(key, $"must be one of {string.Join(", ", Enum.GetValues<T>().Select(NameOf))}, not '{name}'");
    }

    private static void RequireSeconds(string key, double seconds, int days)
    {
        if (!(seconds >= 0 && seconds <= days * SecondsPerDay))
            throw new InvalidOptionException(key, FormattableString.Invariant($"must be between 0 and {days * SecondsPerDay} seconds"));
    }
}
