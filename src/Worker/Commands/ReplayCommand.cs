using System.CommandLine;
using VppWorker.Formats;
using VppWorker.Formats.Files;
using VppWorker.Persistence;
using VppWorker.Persistence.History;
using VppWorker.Persistence.Networks;
using VppWorker.Persistence.Plans;
using VppWorker.Persistence.Pools;
using VppWorker.Worker.Dispatching;
using VppWorker.Worker.Hosting;
using VppWorker.Worker.Replay;
using VppWorker.Worker.Windowing;

namespace VppWorker.Worker.Commands;

/// <summary><c>vpp replay</c>: plans stored input again. It changes no live state and publishes nothing.</summary>
internal sealed class ReplayCommand(Command command)
{
    private readonly Option<string> plan = Flag.Add(
        command, "--plan", "ID", "Makes this plan again, prints it, and says whether it matches.");
    private readonly Option<string[]> batches = new("--batch") { HelpName = "ID", Description = "Replays this batch. May be repeated." };
    private readonly Option<string> from = Flag.Add(command, "--from", "TIME", "Replays the batches that arrived then or later...");
    private readonly Option<string> to = Flag.Add(command, "--to", "TIME", "...and before this time.");
    private readonly Option<string> network = Flag.Add(command, "--network", "NAME", "Only this network's batches.");
    private readonly Option<string> pool = Flag.Add(command, "--pool", "P", "Only this pool's batches.");
    private readonly Option<string> windowSeconds = Flag.Add(
        command, "--window-seconds", "SECONDS", "Another window length for the batches.");
    private readonly Option<string> windowTrips = Flag.Add(command, "--window-trips", "N", "Another limit on the trips in a window.");
    private readonly Option<bool> noJoins = new("--no-joins") { Description = "Plans each window alone: no trip joins a published one." };
    private readonly PlanOutput output = new(command);
    private readonly PlanningFlags planningFlags = new(command);

    public static Command Create()
    {
        var command = new Command(
            "replay", "Plans stored input again, with the original's options but for those given. Publishes nothing.");
        var replay = new ReplayCommand(command);
        command.Options.Insert(1, replay.batches);
        command.Options.Insert(command.Options.IndexOf(replay.windowTrips) + 1, replay.noJoins);
        command.SetDatabaseAction(replay.RunAsync);
        return command.WithExamples(
            "vpp replay --plan 01b8f0c2-7a4e-7c31-9d55-3f6a1c0e8b42 --out again.json",
            "vpp replay --batch depot-7/0042 --algorithm ht-ap-ocg",
            "vpp replay --from 2030-01-07 --to 2030-01-08 --window-seconds 300 --max-platoon-size 3");
    }

    private Task<int> RunAsync(ParseResult parsed, Database database, CancellationToken cancellation)
    {
        bool Given(params Option[] flags) => flags.Any(flag => parsed.GetResult(flag) is { Implicit: false });
        if (new[] { Given(plan), Given(batches), Given(from, to) }.Count(given => given) != 1)
            throw new InputException("replay needs one of --plan ID, --batch ID, or --from TIME --to TIME.");
        if (Given(plan) && Given(network, pool, windowSeconds, windowTrips, noJoins))
        {
            throw new InputException(
                "--network, --pool, --window-seconds, --window-trips and --no-joins go with batches, not with --plan.");
        }

        output.Check(parsed);
        return Given(plan) ? ReplayPlanAsync(parsed, database, cancellation) : ReplayBatchesAsync(parsed, database, cancellation);
    }

    private async Task<int> ReplayPlanAsync(ParseResult parsed, Database database, CancellationToken cancellation)
    {
        StoredPlan stored = await ShowCommand.FindAsync(database, parsed.GetRequiredValue(plan), cancellation);
        using NetworkCache networks = WorkerSettings.Load().Cache.NetworksOf(database);
        PlanReplay replay =
            await PlanReplay.RunAsync(database, networks, stored, options => planningFlags.Apply(parsed, options), cancellation);
        output.Write(parsed, replay.Plan, replay.Network.Roads);
        if (!replay.IsExact || !replay.Matches)
            Terminal.WriteLines(Figures.SideBySide(Figures.Of(replay.Original), Figures.Of(replay.Plan)));

        string then = replay.Original.SolverVersion;
        string now = replay.Plan.SolverVersion;
        if (then != now)
            Terminal.WriteLine($"The original was made by solver version {then} and this is version {now}, so the two need not match.");
        string verdict = replay.Matches ? "matches the original: the same routes, times and cost" : "differs from the original";
        Terminal.WriteLine($"Replay {replay.Plan.PlanId}{(replay.IsExact ? "" : ", with other options,")} {verdict}.");
        return replay.Matches || !replay.IsExact || then != now ? ExitCodes.Done : ExitCodes.Failed;
    }

    private async Task<int> ReplayBatchesAsync(ParseResult parsed, Database database, CancellationToken cancellation)
    {
        string[]? ids = parsed.GetValue(batches) is [_, ..] named ? named : null;
        var filter = new BatchFilter(ids, parsed.Time(from), parsed.Time(to), parsed.Name(network), parsed.Name(pool));
        ILookup<Pool, StoredBatch> found = (await database.FindBatchesAsync(filter, cancellation))
            .ToLookup(row => row.Pool, row => row.Batch);
        if (ids?.Except(found.SelectMany(pooled => pooled).Select(batch => batch.Stamp.BatchId)).FirstOrDefault() is { } missing)
            throw new InputException($"there is no stored batch {UserText.Quote(missing)}.");
        if (found.Count == 0)
        {
            throw new InputException(
                "no stored batch arrived in that time. --from and --to go by when a batch arrived, not by when its trips leave.");
        }

        bool writesPlan = output.NeedsNetwork(parsed) || parsed.GetValue<string>("--out") is not null;
        if (writesPlan && found.Count > 1)
            throw new InputException($"the batches are of {found.Count} pools, and a plan is of one; pick it with --network and --pool.");

        WorkerSettings settings = WorkerSettings.Load();
        using NetworkCache networks = settings.Cache.NetworksOf(database);
        var replayer = new BatchReplay(
            database, networks, new DispatchSettings(settings.Planning, settings.Window), original => Changed(parsed, original));
        Figures original = Figures.None;
        Figures replay = Figures.None;
        foreach (IGrouping<Pool, StoredBatch> pooled in found)
        {
            string description = pooled.Count() == 1
                ? $"batch {pooled.First().Stamp.BatchId}"
                : $"{pooled.Count()} batches from {pooled.First().Stamp.BatchId} to {pooled.Last().Stamp.BatchId}";
            if (await replayer.RunAsync(pooled.Key, [.. pooled], description, cancellation) is not { } done)
                continue;
            original = original.Plus(done.Original);
            replay = replay.Plus(done.Replay);
            Terminal.WriteLine($"Replayed {description} of {pooled.Key.Network}/{pooled.Key.Name}; stored as {done.Plan.PlanId}.");
            if (done.OtherBatches > 0)
                Terminal.WriteLine($"notice: the original's windows also held {done.OtherBatches} more of the pool's batches.");
            if (writesPlan)
                output.Write(parsed, done.Plan, done.Network.Roads);
        }

        // Standard output is the plan's, if there is one.
        if (writesPlan)
            Terminal.WriteLines(Figures.SideBySide(original, replay));
        else
            Listing.WriteLines(Figures.SideBySide(original, replay));
        return ExitCodes.Done;
    }

    private DispatchSettings Changed(ParseResult parsed, DispatchSettings original)
    {
        var window = new WindowSettings
        {
            MaxSeconds = parsed.Number(windowSeconds) ?? original.Window.MaxSeconds,
            MaxTrips = parsed.Between(windowTrips, 1, WindowSettings.MostTrips) ?? original.Window.MaxTrips,
        };
        if (window.MaxSeconds is not (>= 0 and <= WindowSettings.MostSeconds))
            throw parsed.Refuse(windowSeconds, $"between 0 and {WindowSettings.MostSeconds}");
        var changed = new DispatchSettings(planningFlags.Apply(parsed, original.Options), window)
        {
            MayJoin = !parsed.GetValue(noJoins),
        };
        return changed.Options.RouteOnly
            ? throw new InputException("--route-only goes with --plan only, since live dispatch needs times.")
            : changed;
    }
}
