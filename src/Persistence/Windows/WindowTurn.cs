using VppWorker.Persistence.Pools;

namespace VppWorker.Persistence.Windows;

/// <summary>A window whose command is to be queued, and how many attempts it has had.</summary>
internal sealed record WindowTurn(Guid WindowId, int Attempts);

/// <summary>A window whose turn it is, and how many solves of it have begun, this one included.</summary>
internal sealed record WindowAttempt(Guid WindowId, Pool Pool, int Number);
