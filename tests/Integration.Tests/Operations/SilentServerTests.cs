using System.Net;
using System.Net.Sockets;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Operations;

/// <summary>A worker that has not started yet, beside a server that takes connections and never answers.</summary>
public sealed class SilentServerTests
{
    [Fact]
    public async Task Sigterm_ends_a_login_that_would_wait_for_ever()
    {
        await using Sandbox sandbox = await Sandbox.CreateAsync();
        using var silent = new TcpListener(IPAddress.Loopback, port: 0);
        silent.Start();
        sandbox.Settings["ConnectionStrings:Postgres"] = $"postgres://vpp:secret@{silent.LocalEndpoint}/vpp?connect_timeout=0";
        ChildProcess worker = sandbox.Start("run");
        using TcpClient login = await silent.AcceptTcpClientAsync(TestContext.Current.CancellationToken);

        ProcessResult ended = await worker.TerminateAsync();

        Assert.Equal(0, ended.ExitCode);
    }
}
