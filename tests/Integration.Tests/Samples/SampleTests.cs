using System.Text.Json;
using VppWorker.Contracts;
using VppWorker.Contracts.Plans;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Samples;

public sealed class SampleTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("vpp-sample-").FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Theory]
    [InlineData("trips.csv", 200, 0.04)]
    [InlineData("trips.csv", 200, 0.02, "--preset", "eu")]
    [InlineData("batch.json", 4, 0.02, "--preset", "eu")]
    [InlineData("batch.json", 4, 0.02)]
    public async Task Every_trip_of_the_sample_is_planned_with_a_saving_and_drawn(
        string trips, int count, double leastSaving, params string[] flags)
    {
        (await Vpp.RunAsync("sample", PathOf("new/folder"))).EnsureSuccess();

        ProcessResult result = await Vpp.RunAsync(
        [
            "plan", "--network", PathOf("new/folder/network.csv"), "--trips", PathOf($"new/folder/{trips}"), "--effort", "0.1",
            "--map", PathOf("plan.html"), "--geojson", PathOf("plan.geojson"), .. flags,
        ]);

        PlanDocument plan = JsonSerializer.Deserialize<PlanDocument>(result.EnsureSuccess().Output, ContractJson.Options)!;
        Assert.Equal(count, plan.Trips.Count);
        Assert.InRange(1 - (plan.Cost / plan.SoloCost), leastSaving, 0.1);
        Assert.Contains(plan.PlanId, File.ReadAllText(PathOf("plan.html")));
        using var geoJson = JsonDocument.Parse(File.ReadAllText(PathOf("plan.geojson")));
        int waits = plan.Trips.Sum(trip => trip.Waits.Count);
        Assert.Equal(count + plan.Platoons.Count + waits, geoJson.RootElement.GetProperty("features").GetArrayLength());
    }

    [Fact]
    public async Task A_users_own_file_is_replaced_only_by_force()
    {
        File.WriteAllText(PathOf("trips.csv"), "mine");

        ProcessResult refused = await Vpp.RunAsync("sample", folder);

        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("--force", refused.Error);
        Assert.Equal([PathOf("trips.csv")], Directory.GetFiles(folder));
        Assert.Equal("mine", File.ReadAllText(PathOf("trips.csv")));

        (await Vpp.RunAsync("sample", folder, "--force")).EnsureSuccess();
        (await Vpp.RunAsync("sample", folder)).EnsureSuccess();
        Assert.Equal(File.ReadAllBytes(Repository.PathOf("samples/trips.csv")), File.ReadAllBytes(PathOf("trips.csv")));
    }

    [Fact]
    public async Task A_file_in_place_of_the_folder_is_bad_usage()
    {
        File.WriteAllText(PathOf("taken"), "");

        ProcessResult result = await Vpp.RunAsync("sample", PathOf("taken"));

        Assert.Equal(2, result.ExitCode);
        Assert.Contains("no folder can be made", result.Error);
    }

    private string PathOf(string name) => Path.Combine(folder, name);
}
