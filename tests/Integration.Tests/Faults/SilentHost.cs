using System.Net;
using System.Net.Sockets;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Faults;

/// <summary>A port on loopback that answers nobody, and refuses nobody.</summary>
internal sealed class SilentHost : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, FreePort.Next());
    private readonly List<IDisposable> held = [];

    private SilentHost() => listener.Start(backlog: 1);

    public string Address => $"{listener.LocalEndpoint}";

    /// <summary>How many connections a frozen host has accepted.</summary>
    public int Callers { get; private set; }

    /// <summary>It drops every packet.</summary>
    public static async Task<SilentHost> PoweredOffAsync()
    {
        var host = new SilentHost();
        host.held.Add(await FullBacklog.FillAsync(((IPEndPoint)host.listener.LocalEndpoint).Port));
        return host;
    }

    /// <summary>Its kernel still accepts connections.</summary>
    public static SilentHost Frozen()
    {
        var host = new SilentHost();
        _ = host.AcceptAsync();
        return host;
    }

    public void Dispose()
    {
        listener.Dispose();
        lock (held)
            held.ForEach(connection => connection.Dispose());
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            Socket caller = await listener.AcceptSocketAsync();
            lock (held)
                held.Add(caller);
            Callers++;
        }
    }
}
