using System.Text.Json;
using VppWorker.Contracts;
using VppWorker.Persistence.Outbox;
using VppWorker.Persistence.Windows;
using VppWorker.Worker.Messaging;

namespace VppWorker.Worker.Windowing;

/// <summary>
/// The command that any replica may take. <c>Attempts</c> is the window's count when it was queued, so of several copies only one begins.
/// </summary>
internal sealed record PlanWindow(Guid WindowId, int Attempts)
{
    /// <summary>How long a command may go untaken before it is queued again.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    public static OutboxMessage Message(WindowTurn turn) =>
        new(turn.IsUrgent ? Queues.PlanUrgent : Queues.PlanWindows, "", Guid.CreateVersion7(),
            JsonSerializer.SerializeToUtf8Bytes(new PlanWindow(turn.WindowId, turn.Attempts), ContractJson.Options), null);

    /// <summary>Null if the body is no such command.</summary>
    public static PlanWindow? Read(ReadOnlySpan<byte> body)
    {
        try
        {
            return JsonSerializer.Deserialize<PlanWindow>(body, ContractJson.Options) is { } command && command.WindowId != Guid.Empty
                ? command
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
