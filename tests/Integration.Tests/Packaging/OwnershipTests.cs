using System.Reflection;
using System.Text.RegularExpressions;
using VppWorker.Dispatch;
using VppWorker.Integration.Tests.Services;
using VppWorker.Solver;

namespace VppWorker.Integration.Tests.Packaging;

/// <summary>Holds the solver and dispatch to "The driver's day" in <c>docs/architecture.md</c>.</summary>
public sealed partial class OwnershipTests
{
    private static readonly string[] FoldersFromTheBottomUp =
    [
        "Requests", "Pools", "Windows", "Repairs", "Tracking", "Forecasts", "Retiming", "Routes", "Reports", "Intake", "Drafts", "Reviews",
        "Planning", "Simulation",
    ];

    private static readonly List<(Type Caller, MethodBase Called)> AllCalls =
        [.. Calls.In(typeof(Planner).Assembly), .. Calls.In(typeof(DispatchRules).Assembly)];

    [Theory]
    [InlineData("DriverClock", "Read", "")]
    [InlineData("DriverClock", "Drive Work Wait Idle", "Progress StagedChainSearch")]
    [InlineData("Progress", "NextLeavingWorthTrying", "StagedChainSearch TimingSearch")]
    [InlineData("PlannedTrip", "set_Timeline set_TimeCost set_SoloTimeCost set_WaitReason set_Late set_MarginKept", "Figures")]
    [InlineData("PlanTerms", "get_CostPerHour get_CostPerHourAtOrigin", "CostModel")]
    [InlineData("PlanningOptions", "get_CostPerHour get_CostPerHourAtOrigin", "PlanTerms")]
    [InlineData("Bill", "set_Share", "Account")]
    public void Some_members_of_a_type_are_used_only_by_their_owners(string type, string members, string owners)
    {
        IEnumerable<string> callers = AllCalls
            .Where(call => call.Called.DeclaringType!.Name == type && members.Split(' ').Contains(call.Called.Name))
            .Select(call => call.Caller.Name);

        Assert.Equal(owners, string.Join(' ', callers.Except([type]).Order()));
    }

    [Fact]
    public void A_folder_of_dispatch_uses_only_those_below_it()
    {
        foreach (string file in Directory.GetFiles(Repository.PathOf("src/Dispatch"), "*.cs", SearchOption.AllDirectories))
        {
            string source = File.ReadAllText(file);
            if (Namespace().Match(source) is not { Success: true } own)
                continue;

            string[] below = FoldersFromTheBottomUp[..(Array.IndexOf(FoldersFromTheBottomUp, own.Groups[1].Value) + 1)];
            Assert.All(Folder().Matches(source), used => Assert.True(below.Contains(used.Groups[1].Value), $"{file} uses {used}."));
        }
    }

    [GeneratedRegex(@"^namespace VppWorker\.Dispatch\.(\w+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();

    [GeneratedRegex(@"VppWorker\.Dispatch\.(\w+)")]
    private static partial Regex Folder();
}
