using VppWorker.Benchmarks.Pipeline;
using VppWorker.Integration.Tests.Services;

var benchmarks = new Dictionary<string, Func<Servers, Task<IReadOnlyList<Figure>>>>
{
    ["intake"] = IntakeBenchmark.RunAsync,
    ["publishing"] = PublishingBenchmark.RunAsync,
    ["latency"] = LatencyBenchmark.RunAsync,
    ["scaling"] = ScalingBenchmark.RunAsync,
    ["reports"] = ReportBenchmark.RunAsync,
    ["overload"] = OverloadBenchmark.RunAsync,
};
if (args.Except(benchmarks.Keys).Any())
{
    Console.Error.WriteLine($"usage: dotnet run -c Release --project benchmarks/Pipeline -- [{string.Join('|', benchmarks.Keys)}]...");
    return 2;
}

await using Servers servers = await Servers.StartAsync();
Console.WriteLine("| Measure | Result |\n|---|---|");
foreach (string name in args.Length > 0 ? args : [.. benchmarks.Keys])
{
    foreach (Figure figure in await benchmarks[name](servers))
        Console.WriteLine($"| {figure.Measure} | {figure.Result} |");
}

return 0;
