using System.Globalization;
using System.Text.Json.Nodes;

namespace VppWorker.Integration.Tests.Pins;

/// <summary>What a trip's fields mean, as sums that hold for any plan. A reader of the release's JSON may have relied on each.</summary>
internal sealed class TripMeanings(Release release)
{
    /// <summary>Times are rounded to milliseconds, and money to four decimals.</summary>
    private const double Rounding = 0.01;

    /// <summary>A row of the network starts with <c>from,to,length_m,duration_s</c>.</summary>
    private readonly Dictionary<(string From, string To), (double Metres, double Seconds)> edges = release.Input("network.csv")
        .Split('\n', StringSplitOptions.RemoveEmptyEntries)
        .Skip(1)
        .Select(row => row.Split(','))
        .ToDictionary(row => (row[0], row[1]), row => (Number(row[2]), Number(row[3])));

    public void AssertHoldInPlan(JsonNode plan)
    {
        JsonNode[] trips = [.. plan["trips"]!.AsArray()!];
        Assert.All(trips, AssertHold);
        Assert.Equal((double)plan["cost"]!, trips.Sum(trip => (double)trip["cost"]!), Rounding);
        Assert.Equal((double)plan["cost"]!, trips.Sum(trip => (double)trip["share"]!), Rounding);
    }

    /// <param name="trip">An assignment, or a trip of a plan.</param>
    public void AssertHold(JsonNode trip)
    {
        string[] nodes = [.. trip["nodes"]!.AsArray().Select(node => (string)node!)];
        var time = (DateTimeOffset)trip["departure"]!;
        double metres = 0;
        for (int index = 0; index < nodes.Length - 1; index++)
        {
            foreach (JsonNode wait in At(index, trip["waits"]))
                time = AssertWait(wait, nodes[index], time);

            (double Metres, double Seconds) edge = edges[(nodes[index], nodes[index + 1])];
            double driven = 1 - Skipped("skippedAtStart", index == 0) - Skipped("skippedAtEnd", index == nodes.Length - 2);
            metres += driven * edge.Metres;
            time = time.AddSeconds((driven * edge.Seconds) + At(index, trip["delays"]).Sum(delay => (double)delay["seconds"]!));
        }

        AssertSame(time, trip["arrival"]);
        Assert.Equal(metres, (double)trip["distanceMetres"]!, tolerance: 1);
        Assert.InRange((double)trip["followerMetres"]!, 0, metres + 1);
        if (trip["moneySaved"] is { } money)
            Assert.Equal((double)money["net"]!, (double)money["fuel"]! - (double)money["time"]!, Rounding);

        double Skipped(string field, bool applies) => applies ? (double?)trip[field] ?? 0 : 0;
    }

    /// <summary>Returns when the vehicle drives on.</summary>
    private static DateTimeOffset AssertWait(JsonNode wait, string node, DateTimeOffset reached)
    {
        DateTimeOffset left = reached.AddSeconds((double)wait["seconds"]!);
        Assert.Equal(node, (string?)wait["node"]);
        Assert.Contains((string?)wait["reason"], (string?[])["break", "rest", "platoon"]);
        AssertSame(reached, wait["start"]);
        AssertSame(left, wait["end"]);
        return left;
    }

    private static void AssertSame(DateTimeOffset expected, JsonNode? time) =>
        Assert.Equal(expected, (DateTimeOffset)time!, TimeSpan.FromSeconds(Rounding));

    private static IEnumerable<JsonNode> At(int routeIndex, JsonNode? list) =>
        (list?.AsArray() ?? []).OfType<JsonNode>().Where(item => (int)item["routeIndex"]! == routeIndex);

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
