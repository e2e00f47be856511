using System.Reflection;
using System.Text.RegularExpressions;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Packaging;

/// <summary>Holds the compiled assemblies to the layers of <c>docs/architecture.md</c>.</summary>
public sealed partial class DependencyTests
{
    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Contracts"] = [],
        ["Solver"] = [],
        ["Dispatch"] = ["Solver"],
        ["Formats"] = ["Contracts", "Solver"],
        ["Persistence"] = ["Contracts", "Solver", "Dispatch"],
        ["Migrations"] = ["Persistence"],
        ["Worker"] = ["Contracts", "Solver", "Dispatch", "Formats", "Persistence", "Migrations"],
    };

    private static readonly string[] InputOutputAndClocks =
    [
        "System.IO.", "System.Net.", "System.Console.", "System.TimeProvider.", "System.Diagnostics.Stopwatch.",
        "System.Environment.get_TickCount", "System.Environment.GetEnvironmentVariable",
        "System.DateTime.get_Now", "System.DateTime.get_UtcNow", "System.DateTimeOffset.get_Now", "System.DateTimeOffset.get_UtcNow",
        "System.Threading.Tasks.Task.Delay", "System.Threading.CancellationTokenSource.CancelAfter",
        "System.Random.get_Shared", "System.Guid.NewGuid",
    ];

    [Fact]
    public void Every_project_has_its_place()
    {
        IEnumerable<string> projects = Directory.GetDirectories(Repository.PathOf("src")).Select(folder => new DirectoryInfo(folder).Name);

        Assert.Equal(MayUse.Keys.Order(), projects.Append("Migrations").Order());
    }

    [Fact]
    public void A_project_uses_only_the_layers_below_it()
    {
        foreach ((string project, string[] below) in MayUse)
        {
            IEnumerable<string> used = MayUse.Keys.Where(other => Compiled(project).Assemblies.Contains(AssemblyOf(other)));
            Assert.Empty(used.Except(below));
        }
    }

    [Theory]
    [InlineData("Contracts")]
    [InlineData("Solver", "NetTopologySuite")]
    [InlineData("Dispatch", "VppWorker.Solver")]
    public void The_libraries_bring_nothing_but_geometry(string project, params string[] used) =>
        Assert.Equal(used, Compiled(project).Assemblies);

    [Theory]
    [InlineData("MassTransit", "Worker")]
    [InlineData("RabbitMQ", "Worker")]
    [InlineData("OsmSharp", "Formats")]
    [InlineData("Npgsql", "Persistence", "Migrations")]
    [InlineData("Microsoft.EntityFrameworkCore", "Persistence", "Migrations")]
    [InlineData("Google.OrTools")]
    public void A_technology_stays_in_its_projects(string technology, params string[] projects)
    {
        bool Uses(string project) => Compiled(project).Assemblies.Exists(name => name.StartsWith(technology, StringComparison.Ordinal));

        Assert.Equal(projects, MayUse.Keys.Where(Uses));
    }

    [Fact]
    public void Only_Persistence_holds_queries() =>
        Assert.Equal(
            ["Persistence"], MayUse.Keys.Except(["Migrations"]).Where(project => Compiled(project).Strings.Exists(Query().IsMatch)));

    [Theory]
    [InlineData("Solver", false)]
    [InlineData("Dispatch", false)]
    [InlineData("Formats", true)]
    public void The_solver_and_dispatch_have_no_input_output_or_clock(string project, bool hasAny)
    {
        List<string> used = Compiled(project).Members
            .FindAll(member => InputOutputAndClocks.Any(start => member.StartsWith(start, StringComparison.Ordinal)));

        Assert.True(used.Count > 0 == hasAny, $"{project} uses: {string.Join(", ", used)}");
    }

    [Theory]
    [InlineData("Dispatch")]
    [InlineData("Formats")]
    [InlineData("Persistence")]
    [InlineData("Worker")]
    public void Only_the_packed_libraries_have_public_types(string project) =>
        Assert.Empty(Assembly.Load(AssemblyOf(project)).GetExportedTypes());

    private static string AssemblyOf(string project) => project == "Worker" ? "vpp" : $"VppWorker.{project}";

    private static CompiledAssembly Compiled(string project) => CompiledAssembly.Read(AssemblyOf(project));

    [GeneratedRegex(@"\b(SELECT |INSERT INTO |DELETE FROM |UPDATE \w+ SET |LISTEN )")]
    private static partial Regex Query();
}
