using System.Net.Sockets;
using System.Runtime.CompilerServices;
using Npgsql;

namespace VppWorker.Persistence.Connections;

/// <summary>
/// The sockets of the connections to the primary. A server that loses its power closes none, so their statements would wait out the
/// whole timeout. They are cut as soon as another primary answers.
/// </summary>
internal sealed class OpenSockets
{
    private const string Connector = "Npgsql.Internal.NpgsqlConnector, Npgsql";

    private readonly List<Socket> sockets = [];
    private DateTime? serverStart;

    /// <summary>Notes a new connection, and returns true if it has replaced those to another server.</summary>
    /// <param name="connection">To a primary.</param>
    /// <param name="startedAt">When that server started. This tells two servers apart, even behind one address.</param>
    public bool Add(NpgsqlConnection connection, DateTime startedAt)
    {
        lock (sockets)
        {
            bool isAnother = serverStart is { } former && former != startedAt;
            if (isAnother)
                sockets.ForEach(Cut);
            sockets.RemoveAll(socket => isAnother || socket.SafeHandle.IsClosed);
            sockets.Add(SocketOf(ConnectorOf(connection)));
            serverStart = startedAt;
            return isAnother;
        }
    }

    /// <summary>Whoever reads or writes it fails at once, as if the server had closed it. The driver still disposes it.</summary>
    private static void Cut(Socket socket)
    {
        try
        {
            socket.Shutdown(SocketShutdown.Both);
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException)
        {
            // It was closed already.
        }
    }

    // The driver has no public way to break a connection that is in use. If an upgrade renames these two, every connection fails to open.
    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_Connector")]
    [return: UnsafeAccessorType(Connector)]
    private static extern object ConnectorOf(NpgsqlConnection connection);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_socket")]
    private static extern ref Socket SocketOf([UnsafeAccessorType(Connector)] object connector);
}
