using System.Runtime.InteropServices;

namespace VppWorker.Integration.Tests.Services;

/// <summary>Runs the built <c>vpp</c> as a process. For commands that need the services, use a <see cref="Sandbox"/>.</summary>
internal static class Vpp
{
    private static readonly string[] SettingPrefixes = ["ConnectionStrings__", "OTEL_", "PGSSL", "Planning__", "Window__", "Health__"];

    public static string Dotnet { get; } = Path.GetFullPath("../../../dotnet", RuntimeEnvironment.GetRuntimeDirectory());

    /// <summary>The tests' own folder, or that of a published <c>vpp</c>, which starts faster.</summary>
    public static string Folder { get; } = Environment.GetEnvironmentVariable("VPP_TEST_PUBLISHED") ?? AppContext.BaseDirectory;

    public static string Assembly { get; } = Path.Combine(Folder, "vpp.dll");

    public static async Task<ProcessResult> RunAsync(params string[] arguments)
    {
        await using ChildProcess process = Start(arguments, []);
        return await process.WaitForExitAsync();
    }

    public static ChildProcess Start(
        IEnumerable<string> arguments, IEnumerable<KeyValuePair<string, string?>> settings, string? folder = null) =>
        ChildProcess.Start(Dotnet, [Assembly, .. arguments], EnvironmentWith(settings), folder);

    /// <summary>Settings are named as in <c>Window:MaxSeconds</c>. Those of the developer's own shell are not passed on.</summary>
    public static Dictionary<string, string?> EnvironmentWith(IEnumerable<KeyValuePair<string, string?>> settings)
    {
        Dictionary<string, string?> environment = Environment.GetEnvironmentVariables().Keys.Cast<string>()
            .Where(name => SettingPrefixes.Any(prefix => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase)))
            .ToDictionary(name => name, string? (_) => null);
        foreach ((string key, string? value) in settings)
            environment[key.Replace(":", "__", StringComparison.Ordinal)] = value;
        return environment;
    }
}
