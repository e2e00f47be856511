using System.Text.Json;
using System.Text.Json.Serialization;
using VppWorker.Formats;
using VppWorker.Formats.Networks;
using VppWorker.Formats.Trips;
using VppWorker.Solver;
using VppWorker.Solver.Networks;

namespace VppWorker.Benchmarks.Cases;

/// <summary>Lists of cases: generated, or read from a folder.</summary>
internal static class Suites
{
    public const string Help =
        "paper, routes, timed, scale or freight, which are generated; or a folder with cases.json and a NAME.csv of trips for each "
        + "case, beside a folder 'networks'";

    /// <summary>The cases with these names, or all. Each is made only when it is reached.</summary>
    public static IEnumerable<Case> Load(string suite, string[] names)
    {
        IEnumerable<Case> cases = suite switch
        {
            "paper" =>
                new[] { 12, 20, 30 }.SelectMany(side => Enumerable.Range(3, 7).Select(trips => new Grid(side).RouteOnly(trips, eta: 0.8))),
            "routes" => new[] { 12, 25, 50, 100 }.Select(trips => new Grid(20).RouteOnly(trips, eta: 0.9)),
            "timed" => new[] { 12, 25, 50, 100, 200 }.Select(trips => new Grid(12).Timed(trips, minutes: 30)),
            "scale" => new[] { 1_000, 3_000, 10_000 }.Select(trips => new Grid(60).Timed(trips, minutes: trips / 10)),
            "freight" => new[] { 12, 25, 300, 1_000 }.Select(trips => Motorways.Freight(side: trips < 100 ? 4 : 10, trips)),
            _ => Read(suite, names),
        };
        return cases.Where(each => names.Length == 0 || names.Contains(each.Name));
    }

    public static RoadNetwork ReadNetwork(string path) => NetworkFile.Read(path, new NetworkReadOptions()).Network;

    private static IEnumerable<Case> Read(string folder, string[] names)
    {
        string list = Path.Combine(folder, "cases.json");
        if (!File.Exists(list))
            throw new InputException($"There is no {list}. A suite is {Help}.");
        foreach (Entry entry in JsonSerializer.Deserialize<Entry[]>(File.ReadAllText(list), JsonSerializerOptions.Web) ?? [])
        {
            if (names.Length > 0 && !names.Contains(entry.Name))
                continue;
            TripTable table = TripFile.Read(Path.Combine(folder, $"{entry.Name}.csv"), new TripReadOptions());
            var options = new PlanningOptions
            {
                Eta = entry.Eta,
                MaxPlatoonSize = entry.MaxPlatoonSize ?? 0,
                RouteOnly = !table.HasTimes,
                CostPerKm = entry.Options.CostPerKm,
                CostPerHour = entry.Options.CostPerHour,
                CostPerHourAtOrigin = entry.Options.CostPerHourAtOrigin,
                DriverRules = entry.Options.DriverRules,
                LeaderEta = entry.Options.LeaderEta,
            };
            RoadNetwork network = ReadNetwork(Path.Combine(folder, "..", "networks", entry.Network));
            yield return new Case(entry.Name, new PlanningProblem(network, table.Trips, options), entry.Best);
        }
    }

    private sealed record Entry
    {
        public required string Name { get; init; }

        public required string Network { get; init; }

        public required double Eta { get; init; }

        public int? MaxPlatoonSize { get; init; }

        public double? Best { get; init; }

        public FreightOptions Options { get; init; } = new();
    }

    /// <summary>The options that the peers model. Any other is refused, since they would solve an easier problem.</summary>
    [JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
    private sealed record FreightOptions
    {
        public double? CostPerKm { get; init; }

        public double CostPerHour { get; init; }

        public double CostPerHourAtOrigin { get; init; }

        [JsonConverter(typeof(JsonStringEnumConverter))]
        public DriverRules DriverRules { get; init; }

        public double LeaderEta { get; init; } = 1;
    }
}
