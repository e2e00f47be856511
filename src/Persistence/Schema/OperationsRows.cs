namespace VppWorker.Persistence.Schema;

/// <summary>A running worker, which writes this every few seconds. <c>Problems</c> is empty while it is ready.</summary>
internal sealed record WorkerRow(Guid Id, string Name, string Version, string[] Problems, DateTimeOffset ReportedAt);

/// <summary>A restore from a backup. Every revision since then is above <c>RevisionFloor</c>.</summary>
internal sealed record RestoreRow(int Id, DateTimeOffset RestoredAt, int RevisionFloor);
