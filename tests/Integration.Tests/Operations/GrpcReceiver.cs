using System.Buffers.Binary;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Operations;

/// <summary>
/// As much of HTTP/2 (RFC 9113) as it takes to accept unary gRPC calls from .NET's client, which does not compress its headers.
/// Kestrel would do, but referencing ASP.NET Core takes the libraries that <c>vpp.dll</c> needs out of the tests' folder.
/// </summary>
internal sealed partial class GrpcReceiver : IDisposable
{
    private const int PrefaceLength = 24;
    private const int FrameHeaderLength = 9;
    private const byte EndStream = 1;
    private const byte Acknowledgement = 1;
    private const byte EndHeaders = 4;

    /// <summary>A gRPC message starts with a flag and its length. These bytes alone are an empty one.</summary>
    private static readonly byte[] MessagePrefix = new byte[5];

    private readonly TcpListener listener;
    private readonly Action<Export> received;

    public GrpcReceiver(Action<Export> received)
    {
        this.received = received;
        listener = new TcpListener(IPAddress.Loopback, Port);
        listener.Start();
        _ = AcceptAsync();
    }

    private enum Frame : byte
    {
        Data = 0,
        Headers = 1,
        Settings = 4,
        WindowUpdate = 8,
    }

    public int Port { get; } = FreePort.Next();

    public void Dispose() => listener.Dispose();

    private static async Task SendAsync(Stream client, Frame type, int flags, int stream, byte[] payload)
    {
        byte[] frame = [.. BigEndian(payload.Length)[1..], (byte)type, (byte)flags, .. BigEndian(stream), .. payload];
        await client.WriteAsync(frame);
    }

    private static async Task AnswerAsync(Stream client, int stream)
    {
        byte[] headers = [.. Header(":status", "200"), .. Header("content-type", "application/grpc")];
        await SendAsync(client, Frame.Headers, EndHeaders, stream, headers);
        await SendAsync(client, Frame.Data, 0, stream, MessagePrefix);
        await SendAsync(client, Frame.Headers, EndHeaders | EndStream, stream, Header("grpc-status", "0"));
    }

    /// <summary>HPACK's literal form: a zero, then name and value, each after its length.</summary>
    private static byte[] Header(string name, string value) =>
        Encoding.ASCII.GetBytes($"\0{(char)name.Length}{name}{(char)value.Length}{value}");

    private static byte[] BigEndian(int value) => BitConverter.GetBytes(IPAddress.HostToNetworkOrder(value));

    private static Export ToExport(string headers, List<byte> body)
    {
        Match tenant = Tenant().Match(headers);
        string? name = tenant.Success ? headers.Substring(tenant.Index + tenant.Length, tenant.Value[^1]) : null;
        return new Export(Path().Match(headers).Value, name, [.. body.Skip(MessagePrefix.Length)]);
    }

    [GeneratedRegex(@"/opentelemetry[\w.]+/Export")]
    private static partial Regex Path();

    /// <summary>The header's name, and the length of its value.</summary>
    [GeneratedRegex("x-tenant.", RegexOptions.Singleline)]
    private static partial Regex Tenant();

    private async Task AcceptAsync()
    {
        while (true)
            _ = ServeAsync(await listener.AcceptSocketAsync());
    }

    private async Task ServeAsync(Socket socket)
    {
        await using var client = new NetworkStream(socket, ownsSocket: true);
        await client.ReadExactlyAsync(new byte[PrefaceLength]);
        await SendAsync(client, Frame.Settings, 0, 0, []);
        Dictionary<int, (string Headers, List<byte> Body)> calls = [];
        byte[] head = new byte[FrameHeaderLength];
        while (true)
        {
            await client.ReadExactlyAsync(head);
            byte[] payload = new byte[BinaryPrimitives.ReadInt32BigEndian(head) >> 8];
            await client.ReadExactlyAsync(payload);
            var type = (Frame)head[3];
            byte flags = head[4];
            int stream = BinaryPrimitives.ReadInt32BigEndian(head.AsSpan(5));

            if (type == Frame.Settings && (flags & Acknowledgement) == 0)
                await SendAsync(client, Frame.Settings, Acknowledgement, 0, []);
            if (type == Frame.Headers)
                calls[stream] = (Encoding.Latin1.GetString(payload), []);
            if (type == Frame.Data && payload.Length > 0)
            {
                calls[stream].Body.AddRange(payload);
                await SendAsync(client, Frame.WindowUpdate, 0, 0, BigEndian(payload.Length));
                await SendAsync(client, Frame.WindowUpdate, 0, stream, BigEndian(payload.Length));
            }

            if (type == Frame.Data && (flags & EndStream) != 0)
            {
                received(ToExport(calls[stream].Headers, calls[stream].Body));
                await AnswerAsync(client, stream);
            }
        }
    }
}
