using System.Net;
using System.Net.Sockets;

namespace VppWorker.Integration.Tests.Services;

/// <summary>Connections that fill the backlog of a listener on loopback that accepts none. The kernel drops any further attempt.</summary>
internal sealed class FullBacklog : IDisposable
{
    /// <summary>Linux's limit on a backlog.</summary>
    private const int MostConnections = 4096;

    private readonly List<Socket> sockets = [];

    public static async Task<FullBacklog> FillAsync(int port)
    {
        var backlog = new FullBacklog();
        while (await backlog.TryConnectAsync(port))
        {
            if (backlog.sockets.Count > MostConnections + 1)
                throw new InvalidOperationException($"Port {port} goes on accepting connections.");
        }

        return backlog;
    }

    public void Dispose() => sockets.ForEach(socket => socket.Dispose());

    private async Task<bool> TryConnectAsync(int port)
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        sockets.Add(socket);
        using var timeout = new CancellationTokenSource(TimeSpan.FromSeconds(0.3));
        try
        {
            await socket.ConnectAsync(IPAddress.Loopback, port, timeout.Token);
            return true;
        }
        catch (OperationCanceledException)
        {
            return false;
        }
    }
}
