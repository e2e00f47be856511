using VppWorker.Dispatch.Drafts;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Solver;

namespace VppWorker.Dispatch.Planning;

/// <summary>Lends one consistent view of the pool for as long as it takes to prepare a draft.</summary>
internal delegate Task<WindowDraft> ViewPool(Func<IPoolStore, Task<WindowDraft>> prepare);

/// <summary>Solves one window, for the worker and for a simulation. No view of the pool stays open while the solver runs.</summary>
internal sealed class WindowSolver(
    ViewPool viewPool, INetworkSource networks, DispatchRules rules, Solve solve, CancellationToken cancellation)
{
    /// <summary>Above so many trips, it pays to find the amendments that fail before the search rather than after it.</summary>
    private const int WorthScreening = 20;

    private const string KeptFailing = "The solver kept failing on this window, so its trips drive alone. The worker's log has the cause.";

    public SolveMode Mode { get; init; }

    /// <summary>
    /// The solver takes an amended trip's seat and vehicle to be free. If it then rejects the trip, they are not. So each round leaves
    /// out the trips that have failed, until one ends with no such trip.
    /// </summary>
    public async Task<SolvedWindow> SolveAsync(WindowContent content, NetworkVersion network, DateTimeOffset now, DateTimeOffset notBefore)
    {
        var excluded = new Exclusions();

        // Whatever else fails, what is published can stand.
        if (content.Task.Kind == WindowKind.Review && Mode != SolveMode.AsConfigured)
            return new SolvedWindow(content, new WindowDraft { NotBefore = notBefore }, excluded, network, Input: null, Run: null);

        while (true)
        {
            WindowDraft draft = await DraftAsync(makingRoom: []);
            if (Mode == SolveMode.AsConfigured && content.Task.Kind != WindowKind.Review)
            {
                var room = new TourRoom(draft, network, rules.Options, mayBeLate: content.Task.Kind == WindowKind.NewNetwork);
                if (room.FindLegsToMove(cancellation) is { Count: > 0 } legs)
                    draft = await DraftAsync(legs);
            }

            if (draft.Trips.Count == 0)
                return new SolvedWindow(content, draft, excluded, network, Input: null, Run: null);

            var input = new PlanInput
            {
                NotBefore = draft.NotBefore,
                Trips = draft.Trips,
                Refused = [.. content.Unreadable, .. excluded.Versions.Values],
                Published = draft.Published.ConvertAll(trip => trip.Id),
                CarriedOver = draft.CarriedOver,
                Disturbance = draft.Disturbance,
                MayJoin = rules.MayJoin && Mode == SolveMode.AsConfigured,
            };
            List<Refusal> failing = await ScreenAsync(input, draft, network);
            if (failing.Count == 0)
            {
                SolverRun run = await RunInModeAsync(input, draft, network);
                failing = RejectedWithAnAssignment(run, draft);
                if (failing.Count == 0)
                    return new SolvedWindow(content, draft, excluded, network, input, run);
            }

            foreach (Refusal refusal in failing)
                excluded.Add(draft, refusal);
        }

        Task<WindowDraft> DraftAsync(List<string> makingRoom) => viewPool(view =>
        {
            var drafting = new WindowDrafting(new TripBook(view, networks, cancellation), network, excluded, rules, now);
            return drafting.DraftAsync(content, notBefore, makingRoom);
        });
    }

    private static List<Refusal> RejectedWithAnAssignment(SolverRun run, WindowDraft draft) =>
        [.. run.Plan.Rejected.Where(trip => draft.Assigned.Contains(trip.Id)).Select(Refusal.Of)];

    /// <summary>The trips that are known to fail without a search.</summary>
    private async Task<List<Refusal>> ScreenAsync(PlanInput input, WindowDraft draft, NetworkVersion network)
    {
        if (Mode == SolveMode.RejectAll)
            return draft.Trips.ConvertAll(trip => Refusal.PlanningFailed(trip.Id));
        if (Mode == SolveMode.DriveAlone)
            return await FindCrashingAsync(input, draft, network);
        if (draft.Assigned.Count == 0 || draft.Trips.Count <= WorthScreening)
            return [];

        SolverRun alone = await RunAsync(input with { MayJoin = false }, Algorithm.Solo, draft, network);
        return RejectedWithAnAssignment(alone, draft);
    }

    /// <summary>Halves the trips until it has those that the solver throws on.</summary>
    private async Task<List<Refusal>> FindCrashingAsync(PlanInput input, WindowDraft draft, NetworkVersion network)
    {
        try
        {
            await RunAsync(input, Algorithm.Solo, draft, network);
            return [];
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            if (input.Trips.Count == 1)
                return [Refusal.PlanningFailed(input.Trips[0].Id)];

            int half = input.Trips.Count / 2;
            List<Refusal> first = await FindCrashingAsync(input with { Trips = [.. input.Trips.Take(half)] }, draft, network);
            List<Refusal> second = await FindCrashingAsync(input with { Trips = [.. input.Trips.Skip(half)] }, draft, network);
            return [.. first, .. second];
        }
    }

    private async Task<SolverRun> RunInModeAsync(PlanInput input, WindowDraft draft, NetworkVersion network)
    {
        if (Mode == SolveMode.AsConfigured)
            return await RunAsync(input, rules.Options.Algorithm, draft, network);

        SolverRun alone = await RunAsync(input, Algorithm.Solo, draft, network);
        return alone with { Fallback = KeptFailing };
    }

    private async Task<SolverRun> RunAsync(PlanInput input, Algorithm algorithm, WindowDraft draft, NetworkVersion network)
    {
        PlanningProblem problem = input.ToProblem(network, rules.Options with { Algorithm = algorithm }, draft.Published);
        var request = new SolveRequest(problem, rules.TimeLimit);
        SolverRun run = await Task.Factory.StartNew(
            () => solve(request, cancellation), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        // A plan that a shutdown cut short is valid, but another worker will make a better one.
        cancellation.ThrowIfCancellationRequested();
        return run;
    }
}
