using System.Net;
using System.Net.Sockets;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Faults;

/// <summary>A port on loopback that leads to another. As with a name in DNS, moving it leaves open connections as they are.</summary>
internal sealed class MovableAddress : IDisposable
{
    private readonly TcpListener listener;

    public MovableAddress(int target)
    {
        Target = target;
        listener = new TcpListener(IPAddress.Loopback, Port);
        listener.Start();
        _ = AcceptAsync();
    }

    public int Port { get; } = FreePort.Next();

    public int Target { get; set; }

    /// <summary>While it is set, a client is not told that its server has gone, as if that had lost its power.</summary>
    public bool HidesClosing { get; set; }

    public void Dispose() => listener.Dispose();

    private async Task AcceptAsync()
    {
        while (true)
            _ = ForwardAsync(await listener.AcceptTcpClientAsync());
    }

    private async Task ForwardAsync(TcpClient accepted)
    {
        using TcpClient client = accepted;
        using var server = new TcpClient { NoDelay = true };
        client.NoDelay = true;
        await server.ConnectAsync(IPAddress.Loopback, Target);
        Task fromClient = client.GetStream().CopyToAsync(server.GetStream());
        await Task.WhenAny(fromClient, server.GetStream().CopyToAsync(client.GetStream()));
        if (HidesClosing)
            await fromClient;
    }
}
