using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Messages;

/// <summary>Runs the programs of <c>samples/clients</c> as their users would.</summary>
public sealed class ExampleClientTests
{
    [Fact]
    public async Task The_CSharp_client_gets_a_platoon_through_MassTransit()
    {
        await using Sandbox sandbox = await SampleWorker.StartAsync();

        string output = await RunAsync(Vpp.Dotnet, [Built("csharp", "CSharpClient"), sandbox.RabbitMqUrl]);

        Assert.Contains("drive in place 1 from Dreieck Walsrode to Kassel", output);
        Assert.Contains("drive in place 2 from Dreieck Walsrode to Kassel", output);
    }

    [Fact]
    public async Task The_Python_client_hears_of_every_trip_each_time_it_is_run()
    {
        await using Sandbox sandbox = await SampleWorker.StartAsync();
        string batch = File.ReadAllText(Repository.PathOf("samples/batch.json"))
            .Replace("\"Dresden\"", "\"Atlantis\"", StringComparison.Ordinal);
        // Debian's pika is installed for the system's Python, which may not be the first on the path.
        OptionalPrograms.Need("python3-pika");
        string python = File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3";

        for (int run = 0; run < 2; run++)
        {
            string output = await RunAsync(
                python,
                [Repository.PathOf("samples/clients/python/client.py"), sandbox.RabbitMqUrl, sandbox.WriteFile("batch.json", batch)]);

            Assert.All(
                ["hamburg-munich", "bremen-nuremberg", "hanover-frankfurt"],
                trip => Assert.Contains($"{trip}: leave at 2030-01-07T", output));
            Assert.Contains("drive in place 2 from ", output);
            Assert.Matches("berlin-dresden: rejected, .*Atlantis", output);
        }
    }

    [Fact]
    public async Task The_solver_example_plans_in_its_own_process() =>
        Assert.Equal("a, b drive together from Walsrode", (await RunAsync(Vpp.Dotnet, [Built("solver", "SolverExample")])).Trim());

    [Fact]
    public async Task The_Testcontainers_example_passes()
    {
        Assert.SkipUnless(
            await SharedServers.GetAsync() is ContainerServers, "It needs a Docker engine; scripts/test-containers starts one.");
        var environment = new Dictionary<string, string?>
        {
            ["PATH"] = Vpp.Folder + Path.PathSeparator + Environment.GetEnvironmentVariable("PATH"),
            ["DOTNET_ROOT"] = Path.GetDirectoryName(Vpp.Dotnet),
        };

        string output = await RunAsync(Vpp.Dotnet, [Built("testcontainers", "TestcontainersExample"), "-noColor"], environment);

        Assert.Contains("Total: 1, Errors: 0, Failed: 0, Skipped: 0", output);
    }

    /// <summary>An example's assembly, built in the same configuration as these tests.</summary>
    private static string Built(string folder, string project) => Repository.PathOf(Path.Combine(
        "samples/clients", folder, Path.GetRelativePath(Repository.PathOf("tests/Integration.Tests"), AppContext.BaseDirectory),
        $"VppWorker.{project}.dll"));

    private static async Task<string> RunAsync(string program, string[] arguments, Dictionary<string, string?>? environment = null)
    {
        await using ChildProcess process = ChildProcess.Start(program, arguments, environment);
        return (await process.WaitForExitAsync(TimeSpan.FromMinutes(5))).EnsureSuccess().Output;
    }
}
