using VppWorker.Contracts.Plans;
using VppWorker.Formats;
using VppWorker.Formats.Networks;
using VppWorker.Formats.Networks.EdgeLists;
using VppWorker.Formats.Networks.Prepared;
using VppWorker.Integration.Tests.Services;
using VppWorker.Solver.Hierarchies;
using VppWorker.Solver.Networks;

namespace VppWorker.Integration.Tests.Commands;

public sealed class PreparedNetworkTests : IDisposable
{
    private readonly Scratch scratch = new();

    public PreparedNetworkTests() => PreparedTown.Write(Town);

    private string Town => scratch.PathOf("town.vppnet");

    [Fact]
    public void A_file_reads_back_as_its_network() => AssertIsTheTown(Read(Town).Network);

    /// <summary>The file is never written again: it stands for those that users keep.</summary>
    [Fact]
    public void A_file_of_format_1_opens() =>
        AssertIsTheTown(Read(Repository.PathOf("tests/Integration.Tests/Pins/format-1.vppnet")).Network);

    [Fact]
    public void A_file_that_is_cut_or_changed_anywhere_is_refused()
    {
        byte[] whole = File.ReadAllBytes(Town);
        var random = new Random(0);
        foreach (int place in Enumerable.Range(8, 30).Concat(Enumerable.Range(0, 30).Select(_ => random.Next(8, whole.Length))))
        {
            byte[] changed = [.. whole];
            changed[place] ^= (byte)(1 << random.Next(8));

            Assert.Contains("is cut short", RefusalOf(whole[..place]));
            Assert.Matches("is damaged|is cut short|has format", RefusalOf(changed));
        }

        Assert.Contains("is damaged: its checksum does not match", RefusalOf([.. whole, 0]));
        Assert.Contains("has format 2, and this release reads up to 1", RefusalOf([.. whole[..8], 2, .. whole[9..]]));
    }

    [Fact]
    public void Flags_that_come_too_late_are_pointed_out()
    {
        Assert.Empty(Read(Town, new NetworkReadOptions { CostIsLength = true }).Report.Notices);
        Assert.StartsWith(
            "the network was prepared with --cost length, and cannot be read with --platoon-roads motorway,trunk;",
            Assert.Single(Read(Town, new NetworkReadOptions { PlatoonsOnMainRoads = true }).Report.Notices));
    }

    [Fact]
    public async Task A_converted_file_plans_as_its_source_does()
    {
        using (FileStream edges = File.Create(scratch.PathOf("edges.csv")))
            EdgeListWriter.Write(edges, PreparedTown.Build());
        scratch.Write("trips.csv", "trip_id,origin_node,destination_node\na,00,55\nb,01,54\nc,00,pier\n");

        (await scratch.RunAsync("network convert edges.csv --out roads.vppnet")).EnsureSuccess();
        PlanDocument source = await scratch.PlanAsync("--network edges.csv --trips trips.csv");
        PlanDocument prepared = await scratch.PlanAsync("--network roads.vppnet --trips trips.csv");

        Assert.NotEmpty(source.Platoons);
        Assert.Equal(source.Trips.Select(trip => trip.Nodes), prepared.Trips.Select(trip => trip.Nodes));
        Assert.Equal(source.Rejected, prepared.Rejected);
    }

    [Fact]
    public async Task A_large_network_is_told_to_be_prepared_and_then_has_a_hierarchy()
    {
        IEnumerable<string> rows =
            Enumerable.Range(0, PreparedNetwork.LargeEdges).Select(node => $"{node},{node + 1},9,1,{node},0,{node + 1},0");
        File.WriteAllLines(scratch.PathOf("long.csv"), rows.Prepend("from,to,length_m,duration_s,from_x,from_y,to_x,to_y"));
        scratch.Write("trips.csv", "trip_id,origin_node,destination_node\na,0,3000\n");

        ProcessResult unprepared = (await scratch.RunAsync("plan --network long.csv --trips trips.csv --algorithm solo")).EnsureSuccess();
        (await scratch.RunAsync("network convert long.csv --out long.vppnet")).EnsureSuccess();

        Assert.Contains("vpp network convert long.csv --out roads.vppnet", unprepared.Error);
        Assert.NotNull(Read(scratch.PathOf("long.vppnet")).Network.Hierarchy);
    }

    public void Dispose() => scratch.Dispose();

    private static NetworkImport Read(string path, NetworkReadOptions? options = null) => NetworkFile.Read(path, options ?? new());

    private static void AssertIsTheTown(RoadNetwork read)
    {
        RoadNetwork town = PreparedTown.Build();
        Assert.Equal(FactsOf(town.With(Contraction.Of(town))), FactsOf(read));
    }

    /// <summary>All that can be asked of a network, by way of each of its tables.</summary>
    private static IEnumerable<string> FactsOf(RoadNetwork network)
    {
        for (int node = 0; node < network.NodeCount; node++)
        {
            Position position = network.PositionOf(node);
            yield return $"{network.IdOf(node)} {network.Ids.Find(network.IdOf(node))} {position}";
            yield return $"{network.IsStop(node)} {network.StopNameOf(node)}";
            yield return $"{network.Pieces.CauseAround(node)} {network.Pieces.MetresAround(node)}";
            yield return string.Join(' ', network.Index.Within(position, 1500).Select(near => near.Edge).Order());
            yield return string.Join(' ', network.Graph.ArcsFrom(node).ToArray().Concat(network.Graph.Reversed.ArcsFrom(node).ToArray()));
        }

        for (int edge = 0; edge < network.EdgeCount; edge++)
        {
            Road road = network.RoadAt(edge);
            yield return $"{road with { Bends = default }} {string.Join(' ', road.Bends.ToArray())} {DistanceTo(edge, network.Hierarchy!)}";
        }

        foreach (IReadOnlyList<int> turn in network.ForbiddenTurns)
            yield return string.Join(' ', turn);
    }

    private static double DistanceTo(int edge, Hierarchy hierarchy)
    {
        if (hierarchy.VertexAfter[edge] < 0)
            return -1;
        var metric = new Metric(1, 1);
        Dictionary<int, Climb> climbs = UpwardSearch.From([(hierarchy.VertexAfter[0], 0)], hierarchy.Up, metric);
        Dictionary<int, Climb> descents = UpwardSearch.From([(hierarchy.VertexAfter[edge], 0)], hierarchy.Down, metric);
        return climbs.Keys.Intersect(descents.Keys).Select(peak => climbs[peak].Weight + descents[peak].Weight).DefaultIfEmpty(-1).Min();
    }

    private string RefusalOf(byte[] content)
    {
        File.WriteAllBytes(scratch.PathOf("bad.vppnet"), content);
        string message = Assert.Throws<InputException>(() => Read(scratch.PathOf("bad.vppnet"))).Message;
        Assert.DoesNotContain('\n', message);
        return message;
    }
}
