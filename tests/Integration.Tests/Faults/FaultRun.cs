using System.Globalization;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Faults;

/// <summary>What the parts of the fault run have in common. <c>scripts/fault-run</c> sets their sizes.</summary>
internal static class FaultRun
{
    public static int Seed { get; } = Setting("SEED", 1);

    /// <summary>Short windows and a light search, so that the time goes into faults.</summary>
    public static void Configure(Sandbox sandbox)
    {
        sandbox.Settings["Window:MaxSeconds"] = "1";
        sandbox.Settings["Window:MaxTrips"] = "200";
        sandbox.Settings["Planning:Effort"] = "0.05";
        sandbox.Settings["Planning:Threads"] = "1";
        // The audit reads the outbox.
        sandbox.Settings["Retention:SentMessageSeconds"] = "86400";
    }

    public static void Report(string line) => TestContext.Current.TestOutputHelper?.WriteLine(line);

    public static int Setting(string name, int standard) =>
        Environment.GetEnvironmentVariable($"VPP_FAULT_{name}") is { Length: > 0 } text
            ? int.Parse(text, CultureInfo.InvariantCulture)
            : standard;
}
