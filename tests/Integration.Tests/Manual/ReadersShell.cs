using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Manual;

/// <summary>Bash as a reader of the manual has it: <c>vpp</c> is installed, and the folder has the checkout's <c>samples</c>.</summary>
internal sealed class ReadersShell : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(8);

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("vpp-manual-");
    private readonly Dictionary<string, string?> environment;
    private readonly List<ChildProcess> inBackground = [];

    /// <param name="sandbox">The services that the commands find in their environment, if they need any.</param>
    public ReadersShell(Sandbox? sandbox = null)
    {
        Directory.CreateSymbolicLink(Path.Combine(folder.FullName, "samples"), Repository.PathOf("samples"));
        environment = Vpp.EnvironmentWith(sandbox?.Settings ?? []);
        environment["VPP_DOTNET"] = Vpp.Dotnet;
        environment["VPP_ASSEMBLY"] = Vpp.Assembly;
        // Debian's pika is installed for the system's Python, which may not be the first on the path.
        environment["PATH"] = $"/usr/bin{Path.PathSeparator}{Environment.GetEnvironmentVariable("PATH")}";
    }

    /// <summary>Returns all that the commands print. One that ends in <c>&amp;</c> runs on until the shell is disposed.</summary>
    public async Task<string> RunAsync(string commands)
    {
        if (commands.TrimEnd().EndsWith('&'))
        {
            // With exec, vpp takes the shell's place, so that ending the process ends vpp.
            inBackground.Add(Start("exec", commands.TrimEnd().TrimEnd('&')));
            return "";
        }

        await using ChildProcess bash = Start("command", commands);
        return (await bash.WaitForExitAsync(Patience)).EnsureSuccess().Output;
    }

    public async ValueTask DisposeAsync()
    {
        foreach (ChildProcess process in inBackground)
            await process.DisposeAsync();
        folder.Delete(recursive: true);
    }

    private ChildProcess Start(string launcher, string commands)
    {
        string script = $$"""
            set -euo pipefail
            exec 2>&1
            vpp() { {{launcher}} "$VPP_DOTNET" "$VPP_ASSEMBLY" "$@"; }
            {{commands}}
            """;
        return ChildProcess.Start("bash", ["-c", script], environment, folder.FullName);
    }
}
