namespace VppWorker.Formats.Batches;

/// <summary>The limits on a message, all well above real use.</summary>
internal static class BatchLimits
{
    /// <summary>Also what RabbitMQ 4 accepts by default.</summary>
    public const int MaxBytes = 16 * 1024 * 1024;

    /// <summary>Trips, cancellations and reports together.</summary>
    public const int MaxTrips = 50_000;

    /// <summary>In UTF-16 code units, for every id and name.</summary>
    public const int MaxIdLength = 200;

    public const int MaxDepth = 32;

    /// <summary>A week. No shift is longer, so a higher value is in another unit, or is a moment.</summary>
    public const int MaxDriverSeconds = 7 * 86_400;
}
