namespace VppWorker.Worker.Messaging;

/// <summary>What is done with the messages of one queue. It must be safe to repeat.</summary>
internal interface IDeliveryHandler
{
    string Queue { get; }

    /// <summary>Returns null when done, or why the message is refused and must be kept, as "code: message".</summary>
    Task<string?> HandleAsync(Delivery delivery, CancellationToken cancellation);

    /// <summary>Tells whoever waits for the message that it keeps failing and is set aside.</summary>
    Task GiveUpAsync(Delivery delivery, CancellationToken cancellation);
}
