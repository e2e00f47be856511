using VppWorker.Formats.Files;
using VppWorker.Formats.Networks.Rules;
using VppWorker.Formats.Networks.Stops;
using VppWorker.Formats.Networks.Turns;
using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Networks;

/// <summary>
/// The end of every network reader: collects edges, stops and turns, counts those that are dropped, and completes the report.
/// </summary>
internal sealed class NetworkDraft(CoordinateSystem coordinates, NetworkReadOptions options, ImportReport report)
{
    private const double MaxMetresApart = 1000;

    private readonly Dictionary<string, string?> stops = new(StringComparer.Ordinal);
    private readonly List<string[]> forbiddenTurns = [];
    private readonly Dictionary<string, string> cutOffCauses = new(StringComparer.Ordinal);
    private RoadNetworkBuilder builder = new(coordinates);
    private EdgeKinds kinds = new();
    private int nodes;
    private int edges;

    /// <summary>Adds an edge, and its nodes if they are new. The road's own node indexes are ignored. A map also gives its kind.</summary>
    /// <remarks>Nodes are numbered as edges first name them, which lets the edge list writer reproduce the numbering.</remarks>
    public void Add(ReadOnlySpan<char> fromId, Position from, ReadOnlySpan<char> toId, Position to, Road road, Passage? kind = null)
    {
        if (fromId.SequenceEqual(toId))
        {
            report.Drop("edges that end where they start");
            return;
        }

        try
        {
            road = road with { From = AddNode(fromId, from), To = AddNode(toId, to) };
            builder.AddRoad(road);
            if (kind is not null)
                kinds.Add(road.From, road.To, kind);
            report.Turns.LocalEdges += road.IsLocal ? 1 : 0;
            edges++;
        }
        catch (ArgumentException error)
        {
            throw new InputException(UserText.OneLine(error.Message), error);
        }
    }

    /// <summary>Makes a node a stop, if an edge leads to it in the end. It keeps the first name that it is given.</summary>
    public void MarkStop(string id, ReadOnlySpan<char> name) => stops[id] = stops.GetValueOrDefault(id) ?? UserText.Label(name);

    /// <summary>Forbids driving through three or more nodes in a row, if edges join them in the end.</summary>
    public void ForbidTurn(string[] ids) => forbiddenTurns.Add(ids);

    public void MarkCutOff(string id, ReadOnlySpan<char> cause)
    {
        if (UserText.Label(cause) is { } label)
            cutOffCauses.TryAdd(id, label);
    }

    public NetworkImport Finish()
    {
        if (edges == 0)
        {
            string causes = string.Join("; ", report.Dropped.Select(drop => $"{drop.Value} {drop.Key}"));
            throw new InputException($"it holds no road to drive on{(causes.Length > 0 ? $" (dropped: {causes})" : "")}.");
        }

        RoadNetwork network = Build();
        int split = network.NodeCount - nodes;
        report.Drop("edges beside another that is no dearer and no slower", edges + split - network.EdgeCount);
        if (split > 0)
            report.Notices.Add($"{UserText.Count(split, "edge")} beside a cheaper but slower one got a node in the middle.");
        report.Nodes = network.NodeCount;
        report.Edges = network.EdgeCount;
        report.Stops = network.StopCount;
        report.Warnings.AddRange(Plausibility.Doubts(network));
        if (Pieces.Describe(network) is { } pieces)
            report.Warnings.Add(pieces);
        return new NetworkImport(network, report);
    }

    /// <summary>Local roads, stops and hairpins are each found on the built network, which then gets them.</summary>
    private RoadNetwork Build()
    {
        Begin("joining roads");
        AddMarks();
        RoadNetwork network = builder.Build();
        Passage?[]? kindOfEdge = kinds.IsEmpty ? null : kinds.ByEdge(network);

        // On a country's map these hold gigabytes, which the steps below need.
        builder = new RoadNetworkBuilder(coordinates);
        kinds = new EdgeKinds();
        if (kindOfEdge is not null && report.Turns.LocalEdges > 0)
        {
            Begin("finding local roads");
            List<int> stopNodes = [.. stops.Keys.Select(id => network.Ids.Find(id)).Where(node => node >= 0)];
            bool[] isLocal = LocalRoads.Of(network, kindOfEdge, stopNodes);
            report.Turns.LocalEdges = isLocal.AsSpan().Count(true);
            network = network.With(network.Facts.WithLocal(isLocal), network.Marks);
        }

        NetworkMarks marks = network.Marks with { Stops = StopsOn(network) };
        Begin("finding sharp turns");
        List<int[]> hairpins = kindOfEdge is null ? [] : Hairpins.Of(network, kindOfEdge, options.Vehicle);
        report.Turns.Hairpins = hairpins.Count;
        if (hairpins.Count > 0)
            marks = marks with { ForbiddenTurns = NetworkMarks.TurnsOn(network.Graph, [.. network.ForbiddenTurns, .. hairpins]) };
        return network.With(network.Facts, marks);
    }

    private void Begin(string stage)
    {
        options.Progress?.Invoke(stage, double.NaN);
        LargeHeap.ReleaseAfter(edges);
    }

    private Dictionary<int, string?> StopsOn(RoadNetwork network)
    {
        if (options.Stops is { } table)
        {
            foreach ((int node, string? name) in StopSnapping.Place(table, network, options, report))
                MarkStop(network.IdOf(node), name);
        }

        Dictionary<int, string?> onRoads = [];
        foreach ((string id, string? name) in stops)
        {
            if (network.TryFindNode(id, out int node) && !network.Graph.Reversed.ArcsFrom(node).IsEmpty)
                onRoads.Add(node, name);
        }

        return onRoads;
    }

    private void AddMarks()
    {
        foreach (string[] ids in forbiddenTurns)
        {
            int[] turn = Array.ConvertAll(ids, builder.FindNode);
            if (!turn.Contains(-1))
                builder.ForbidTurn(turn);
        }

        foreach ((string id, string cause) in cutOffCauses)
        {
            if (builder.FindNode(id) is >= 0 and int node)
                builder.MarkCutOff(node, cause);
        }
    }

    private int AddNode(ReadOnlySpan<char> id, Position position)
    {
        int node = builder.AddNode(id, position);
        if (node == nodes)
        {
            nodes++;
            if (UserText.FaultOfId(id) is { } fault)
                throw new InputException($"the node id {UserText.Quote(id)} {fault}.");
        }
        else if (builder.PositionOf(node) is var first && (first.X != position.X || first.Y != position.Y))
        {
            RefuseTwoPlaces(id, first.MetresTo(position, coordinates));
        }

        return node;
    }

    /// <summary>Rounding moves a node a little; two nodes that share an id join roads that do not meet.</summary>
    private static void RefuseTwoPlaces(ReadOnlySpan<char> id, double metresApart)
    {
        bool isShortened = id.Contains("E+", StringComparison.Ordinal);
        if (metresApart <= MaxMetresApart && !isShortened)
            return;
        string hint = isShortened ? "; a spreadsheet seems to have shortened the ids, so save those columns as text" : "";
        throw new InputException(
            FormattableString.Invariant($"node {UserText.Quote(id)} lies {metresApart:N0} m from where an earlier edge put it{hint}."));
    }
}
