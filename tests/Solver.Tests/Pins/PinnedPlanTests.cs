using System.Security.Cryptography;

namespace VppWorker.Solver.Tests.Pins;

/// <summary>
/// Ties plans to <see cref="Planner.Version"/>: a stored plan can be replayed only while the same version gives the same plan.
/// "Pinned plans" in docs/contributing.md says how to record those of a new version.
/// </summary>
public class PinnedPlanTests
{
    private const string RecordVariable = "VPP_RECORD_PLANS";

    /// <summary>The released versions, each with the SHA-256 of its files in the order of their names. A release adds its line.</summary>
    private static readonly Dictionary<string, string> Released = new()
    {
        ["1"] = "c779ae4f9f1de3b839b50ff818373e99350ee7a63be0ffce22dd0bed641690bf",
        ["2"] = "4ee70e096ddafa7d80467c125c84a378e8a1c8d67b20289bde5d6d8e159ffcd6",
    };

    public static TheoryData<string> CaseNames => [.. PinnedCases.All.Keys];

    [Theory]
    [MemberData(nameof(CaseNames))]
    public void A_case_gives_the_plans_recorded_for_this_version(string name)
    {
        string[] lines = [.. PinnedCases.All[name]().SelectMany(PlanText.Lines)];
        string file = Path.Combine(FolderOf(Planner.Version), $"{name}.txt");
        if (Environment.GetEnvironmentVariable(RecordVariable) == "1")
        {
            Assert.False(Released.ContainsKey(Planner.Version), $"Version {Planner.Version} is released. Raise Planner.Version first.");
            Directory.CreateDirectory(FolderOf(Planner.Version));
            File.WriteAllText(file, string.Concat(lines.Select(line => line + '\n')));
        }

        Assert.True(File.Exists(file), $"Version {Planner.Version} has no plans for {name}. Record them with {RecordVariable}=1.");
        foreach ((string recorded, string planned) in File.ReadLines(file).Append("(end)").Zip(lines.Append("(end)")))
        {
            Assert.True(
                recorded == planned,
                $"The plans of {name} changed within version {Planner.Version}. See \"Pinned plans\" in docs/contributing.md."
                + $"\nRecorded: {recorded}\nPlanned:  {planned}");
        }
    }

    [Fact]
    public void The_plans_of_released_versions_are_untouched()
    {
        foreach ((string version, string digest) in Released)
        {
            byte[] content = [.. Directory.GetFiles(FolderOf(version)).Order(StringComparer.Ordinal).SelectMany(File.ReadAllBytes)];

            Assert.Equal(digest, Convert.ToHexStringLower(SHA256.HashData(content)));
        }
    }

    private static string FolderOf(string version)
    {
        var root = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(root.FullName, "VppWorker.sln")))
            root = root.Parent ?? throw new DirectoryNotFoundException($"No folder above {AppContext.BaseDirectory} holds VppWorker.sln.");
        return Path.Combine(root.FullName, "tests", "Solver.Tests", "Pins", "plans", version);
    }
}
