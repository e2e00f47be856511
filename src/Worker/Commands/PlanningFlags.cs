using System.CommandLine;
using System.Text.Json;
using VppWorker.Contracts.Plans;
using VppWorker.Formats.Plans;

namespace VppWorker.Worker.Commands;

/// <summary>The planning options of <c>plan</c> and <c>replay</c>. Constructing the group adds its flags to the command.</summary>
internal sealed class PlanningFlags(Command command)
{
    private readonly Option<string> preset = Flag.Add(
        command, "--preset", "eu|us", "A fleet's usual options: drivers' hours, prices, small platoons, margin. Any flag beside it wins.");

    private readonly Option<string> driverRules = Flag.Add(
        command, "--driver-rules", "none|eu|us", "The limits on drivers' hours. Breaks and rests are taken at stops. Default: none.");

    private readonly Option<string> costPerKm = Flag.Add(
        command, "--cost-per-km", "MONEY", "The price of fuel. With it, savings are also shown in money.");

    private readonly Option<string> costPerHour = Flag.Add(
        command, "--cost-per-hour", "MONEY", "The price of an hour from departure to arrival. Needs --cost-per-km. Default: 0.");

    private readonly Option<string> costPerHourAtOrigin = Flag.Add(
        command, "--cost-per-hour-at-origin", "MONEY", "The price of leaving an hour later. Needs --cost-per-km. Default: 0.");

    private readonly Option<string> timeMargin = Flag.Add(
        command, "--time-margin", "SHARE", "The share of its remaining driving time that a trip keeps in hand. Default: 0.");

    private readonly Option<string> algorithm = Flag.Add(
        command, "--algorithm", "NAME", "auto (default), solo, exact-dp, ap, region-ap, hub-ap, ht-ap, dual-ap or ht-ap-ocg.");
    private readonly Option<string> region = Flag.Add(
        command, "--region", "hull|geodesic", "Where the region methods look for meeting nodes. Default: hull.");
    private readonly Option<string> eta = Flag.Add(
        command, "--eta", "SHARE", "The share of a road's cost that a follower pays. Default: 0.9.");
    private readonly Option<string> leaderEta = Flag.Add(
        command, "--leader-eta", "SHARE", "The share that a leader with a follower pays, from --eta to 1. Default: 1.");

    private readonly Option<string> minPlatoonSeconds = Flag.Add(
        command, "--min-platoon-seconds", "SECONDS", "A vehicle's unbroken run in platoons lasts at least this long. Default: 0.");

    private readonly Option<string> minStopSeconds = Flag.Add(
        command, "--min-stop-seconds", "SECONDS", "No vehicle pulls in on its way for a platoon for less. Default: 0.");

    private readonly Option<string> maxPlatoonSize = Flag.Add(
        command, "--max-platoon-size", "N", "Most vehicles in a platoon; 0 is no limit. Default: 5, or 0 when route-only.");
    private readonly Option<string> maxDelay = Flag.Add(
        command, "--max-delay", "SECONDS", "How much later than alone a trip without a deadline may arrive. Default: 900.");
    private readonly Option<string> maxDetour = Flag.Add(
        command, "--max-detour", "SHARE", "How far a route may exceed its solo cost; 0.05 is 5%. Default: no limit.");
    private readonly Option<string> maxSnapDistance = Flag.Add(
        command, "--max-snap-distance", "METRES", "How far a coordinate may lie from its road. Default: 2000.");
    private readonly Option<string> minSaving = Flag.Add(
        command, "--min-saving", "COST", "Trips tied by platoons drive alone unless they save more than this. Default: 0.");
    private readonly Option<bool> routeOnly = Flag.AddSwitch(
        command, "--route-only", "Ignore time: all who use a road count as together. Implied by trips without times.");
    private readonly Option<bool> bound = Flag.AddSwitch(
        command, "--bound", "Also prove how close a route-only plan is to the best possible.");
    private readonly Option<string> seed = Flag.Add(command, "--seed", "N", "Seeds the search. Default: 0.");
    private readonly Option<string> effort = Flag.Add(command, "--effort", "FACTOR", "Scales the search's work budget. Default: 1.");
    private readonly Option<string> timeLimit = Flag.Add(
        command, "--time-limit", "SECONDS", "A safety cap, after which the best plan so far is returned. Default: 60.");
    private readonly Option<string> lanes = Flag.Add(
        command, "--lanes", "N", "The strands of the search, and so the most cores it uses. The plan depends on it. Default: 2.");
    private readonly Option<string> threads = Flag.Add(command, "--threads", "N", "The plan does not depend on it. Default: all cores.");

    /// <summary>The flag for a property of <see cref="PlanOptions"/>.</summary>
    public static string FlagOf(string key) => key switch
    {
        nameof(PlanOptions.MaxDelaySeconds) => "--max-delay",
        nameof(PlanOptions.TimeLimitSeconds) => "--time-limit",
        _ => "--" + JsonNamingPolicy.KebabCaseLower.ConvertName(key),
    };

    /// <summary>The options with a preset that was given laid over them, and the other flags over that.</summary>
    /// <exception cref="InvalidOptionException">An option is out of range.</exception>
    public PlanOptions Apply(ParseResult parsed, PlanOptions options)
    {
        options = options.WithPreset(parsed.GetValue(preset));
        options = options with
        {
            DriverRules = parsed.GetValue(driverRules)?.ToLowerInvariant() ?? options.DriverRules,
            CostPerKm = parsed.Number(costPerKm) ?? options.CostPerKm,
            CostPerHour = parsed.Number(costPerHour) ?? options.CostPerHour,
            CostPerHourAtOrigin = parsed.Number(costPerHourAtOrigin) ?? options.CostPerHourAtOrigin,
            TimeMargin = parsed.Number(timeMargin) ?? options.TimeMargin,
            LeaderEta = parsed.Number(leaderEta) ?? options.LeaderEta,
            MinPlatoonSeconds = parsed.Number(minPlatoonSeconds) ?? options.MinPlatoonSeconds,
            MinStopSeconds = parsed.Number(minStopSeconds) ?? options.MinStopSeconds,
            Algorithm = parsed.GetValue(algorithm)?.ToLowerInvariant() ?? options.Algorithm,
            Region = parsed.GetValue(region)?.ToLowerInvariant() ?? options.Region,
            Eta = parsed.Number(eta) ?? options.Eta,
            MaxPlatoonSize = parsed.Integer(maxPlatoonSize) ?? options.MaxPlatoonSize,
            MaxDelaySeconds = parsed.Number(maxDelay) ?? options.MaxDelaySeconds,
            MaxDetour = parsed.Number(maxDetour) ?? options.MaxDetour,
            MaxSnapDistance = parsed.Number(maxSnapDistance) ?? options.MaxSnapDistance,
            MinSaving = parsed.Number(minSaving) ?? options.MinSaving,
            RouteOnly = parsed.GetResult(routeOnly) is { Implicit: false } ? parsed.GetValue(routeOnly) : options.RouteOnly,
            Seed = parsed.Integer(seed) ?? options.Seed,
            Effort = parsed.Number(effort) ?? options.Effort,
            TimeLimitSeconds = parsed.Number(timeLimit) ?? options.TimeLimitSeconds,
            Bound = parsed.GetResult(bound) is { Implicit: false } ? parsed.GetValue(bound) : options.Bound,
            Lanes = parsed.Integer(lanes) ?? options.Lanes,
            Threads = parsed.Integer(threads) ?? options.Threads,
        };

        // Refuses a bad value now, not after a large network is read. Whether the plan is route-only may depend on the trips.
        _ = (options with { Bound = false }).ToSolverOptions();
        return options;
    }
}
