using Google.OrTools.LinearSolver;
using VppWorker.Benchmarks.Cases;
using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using Mip = Google.OrTools.LinearSolver.Solver;

namespace VppWorker.Benchmarks.Peers;

/// <summary>
/// Larsson's integer programme. Each trip is a unit flow x, and pays eta w on an edge; each leader y pays (1 - eta) w more. Every x needs
/// a leader, and one leader serves at most a platoon. For timed trips, nodes and edges are copied for each moment, and with stops, prices
/// or hours the flows are <see cref="LawfulFlows"/>.
/// </summary>
/// <param name="Backend">The solver that OR-Tools is to use.</param>
/// <param name="TimeCap">When the back end must give up. Building and loading the model come on top.</param>
internal sealed record IntegerProgramme(string Backend, TimeSpan TimeCap)
{
    public const string BestBackend = "HIGHS";

    /// <summary>
    /// The relaxation is nearly whole and the model is pruned already, so HiGHS takes half the time without its preliminaries.
    /// </summary>
    private const string HighsSettings =
        "output_flag=false\nmip_rel_gap=0\npresolve=off\nmip_detect_symmetry=false\nmip_heuristic_run_feasibility_jump=false";

    /// <summary>OR-Tools reports this when HiGHS reaches the cap, and passes on no solution that it may have had.</summary>
    private const Mip.ResultStatus HighsTimedOut = (Mip.ResultStatus)99;

    /// <summary>Beyond this, building the model takes gigabytes and no back end solves its first relaxation in minutes.</summary>
    private const int MostMoves = 1_500_000;

    /// <summary>The cost, and whether it is proven least; null where the model is too large to build.</summary>
    public (double Cost, bool Proven)? Solve(Case problem)
    {
        Graph graph = problem.Network.Graph;
        Job[] jobs = Job.Of(problem);
        var costs = CostModel.Of(problem.Options);
        if (costs.PairSaving > 1 || (problem.IsFreight ? FlowsWithStops(problem, jobs) : FlowsWithoutStops(problem, jobs)) is not { } flows)
            return null;

        TripFlow.Prune(flows, costs.PairSaving);
        using Mip mip = Mip.CreateSolver(Backend) ?? throw new InvalidOperationException($"OR-Tools has no back end {Backend}.");
        foreach (IGrouping<Slot, Use> uses in flows.SelectMany(flow => AddFlow(mip, flow)).ToLookup(use => use.Slot))
        {
            double cost = graph.Cost[uses.Key.Edge] / 1000.0;
            bool isClosed = graph.ClosedToPlatoons[uses.Key.Edge];
            if (problem.IsFreight)
                AddCostsWithRoles(mip, [.. uses], cost, isClosed ? 1 : Math.Min(problem.Options.SizeLimit, jobs.Length), costs);
            else
                AddCosts(mip, [.. uses.Select(use => use.X)], cost, isClosed ? 1 : costs.Eta, problem.Options.MaxPlatoonSize);
        }

        double soloTimeCost = jobs.Sum(job => job.SoloTimeCost) / 1000;
        double alone = jobs.Sum(job => graph.CostOf(job.SoloRoute)) / 1000.0;
        Mip.ResultStatus status = Run(mip);
        return status switch
        {
            Mip.ResultStatus.OPTIMAL => (mip.Objective().Value() - soloTimeCost, true),
            Mip.ResultStatus.FEASIBLE => (Math.Min(alone, mip.Objective().Value() - soloTimeCost), false),
            Mip.ResultStatus.NOT_SOLVED or HighsTimedOut => (alone, false),
            _ => throw new InvalidOperationException($"{Backend} ended {problem.Name} as {status}."),
        };
    }

    private static List<TripFlow>? FlowsWithoutStops(Case problem, Job[] jobs)
    {
        Graph graph = problem.Network.Graph;
        var corridors = new Corridors(graph, jobs, problem.Options.Eta, timed: !problem.Options.RouteOnly);
        List<TripFlow> flows = [];
        long moves = 0;
        foreach (Job job in jobs)
        {
            List<Opening> openings = corridors.OpeningsOf(job);
            moves += openings.Sum(opening => 1 + ((opening.Last - opening.First) / corridors.Step));
            if (moves > MostMoves)
                return null;
            flows.Add(TripFlow.WithoutStops(graph, corridors, job, openings));
        }

        return flows;
    }

    private static List<TripFlow>? FlowsWithStops(Case problem, Job[] jobs)
    {
        var builder = new LawfulFlows(problem, jobs);
        List<TripFlow> flows = [];
        foreach (Job job in jobs)
        {
            if (builder.Of(job, MostMoves - flows.Sum(flow => flow.Moves.Count)) is not { } flow)
                return null;
            flows.Add(flow);
        }

        return flows;
    }

    /// <summary>Adds a trip's moves at the price of their time, and returns those that drive an edge.</summary>
    private static List<Use> AddFlow(Mip mip, TripFlow flow)
    {
        Dictionary<int, Constraint> balances = new() { [TripFlow.Origin] = mip.MakeConstraint(1, 1) };
        List<Use> uses = [];
        foreach (Move move in flow.Moves)
        {
            Variable x = mip.MakeNumVar(0, 1, "");
            BalanceAt(move.From).SetCoefficient(x, 1);
            if (move.To != TripFlow.Destination)
                BalanceAt(move.To).SetCoefficient(x, -1);
            if (move.TimeCost > 0)
                mip.Objective().SetCoefficient(x, move.TimeCost / 1000);
            if (move.Slot is { } slot)
                uses.Add(new Use(slot, flow, x));
        }

        return uses;

        Constraint BalanceAt(int state)
        {
            if (!balances.ContainsKey(state))
                balances[state] = mip.MakeConstraint(0, 0);
            return balances[state];
        }
    }

    /// <summary>Everyone pays the edge in full, and whole numbers of leaders and followers take their savings off.</summary>
    private static void AddCostsWithRoles(Mip mip, List<Use> uses, double cost, int sizeLimit, CostModel costs)
    {
        Objective objective = mip.Objective();
        foreach (Use use in uses)
            objective.SetCoefficient(use.X, objective.GetCoefficient(use.X) + cost);
        IGrouping<TripFlow, Use>[] trips = [.. uses.Where(use => use.Flow.Job.Role != Role.Neither).GroupBy(use => use.Flow)];
        if (trips.Length < 2 || sizeLimit < 2)
            return;

        (Variable IsThere, Role Role)[] vehicles = [.. trips.Select(trip => (Presence(trip), trip.Key.Job.Role))];
        Variable[] all = [.. vehicles.Select(vehicle => vehicle.IsThere)];
        Variable leaders = mip.MakeIntVar(0, trips.Length / 2, "");
        Variable followers = mip.MakeIntVar(0, trips.Length - 1, "");
        objective.SetCoefficient(leaders, -costs.LeaderSaving * cost);
        objective.SetCoefficient(followers, -costs.FollowerSaving * cost);
        AtMost([leaders], vehicles.Where(vehicle => vehicle.Role.CanLead()).Select(vehicle => vehicle.IsThere));
        AtMost([followers], vehicles.Where(vehicle => vehicle.Role.CanFollow()).Select(vehicle => vehicle.IsThere));
        AtMost([leaders, followers], all);
        AtMost([leaders], [followers]);
        AtMost([followers], [leaders], times: sizeLimit - 1);

        // Whoever is there, someone does not follow. One such row for each trip makes the relaxation tight.
        foreach (Variable one in all)
            AtMost([followers], all.Where(other => !ReferenceEquals(other, one)));

        // A trip may reach a slot with different clocks, and so by several moves.
        Variable Presence(IEnumerable<Use> moves)
        {
            Variable isThere = mip.MakeBoolVar("");
            AtMost([isThere], moves.Select(use => use.X));
            return isThere;
        }

        void AtMost(Variable[] left, IEnumerable<Variable> right, int times = 1)
        {
            Constraint row = mip.MakeConstraint(0, double.PositiveInfinity);
            foreach (Variable variable in left)
                row.SetCoefficient(variable, -1);
            foreach (Variable variable in right)
                row.SetCoefficient(variable, times);
        }
    }

    private static void AddCosts(Mip mip, List<Variable> flows, double cost, double eta, int maxSize)
    {
        Objective objective = mip.Objective();
        bool shared = flows.Count > 1 && eta < 1;
        bool limited = maxSize > 0 && flows.Count > maxSize;
        foreach (Variable x in flows)
            objective.SetCoefficient(x, shared ? eta * cost : cost);
        if (!shared)
            return;

        Variable leaders = mip.MakeIntVar(0, limited ? Math.Ceiling((double)flows.Count / maxSize) : 1, "");
        objective.SetCoefficient(leaders, (1 - eta) * cost);

        // One row for each trip, and not one for their sum, is what makes the relaxation tight.
        foreach (Variable x in flows)
            RequireLeaders([x], 1);
        if (!limited)
            return;

        // Elsewhere whole leaders make whole flows, and OR-Tools is slow to hand each integer variable to HiGHS.
        flows.ForEach(x => x.SetInteger(true));
        RequireLeaders(flows, maxSize);

        void RequireLeaders(List<Variable> vehicles, int each)
        {
            Constraint row = mip.MakeConstraint(0, double.PositiveInfinity);
            row.SetCoefficient(leaders, each);
            vehicles.ForEach(x => row.SetCoefficient(x, -1));
        }
    }

    private Mip.ResultStatus Run(Mip mip)
    {
        mip.Objective().SetMinimization();
        mip.SetTimeLimit((long)TimeCap.TotalMilliseconds);
        if (Backend == "HIGHS")
            mip.SetSolverSpecificParametersAsString(HighsSettings);
        if (Backend == "CP_SAT")
            mip.SetNumThreads(Environment.ProcessorCount);

        // The usual gap of 0.01% of the cost would be a hundredth of a typical saving.
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        return mip.Solve(parameters);
    }

    /// <summary>A trip's move into a slot, and its variable.</summary>
    private readonly record struct Use(Slot Slot, TripFlow Flow, Variable X);
}
