using System.ComponentModel.DataAnnotations;
using System.Net;
using Microsoft.Extensions.Logging;
using VppWorker.Persistence;
using VppWorker.Persistence.Networks;
using VppWorker.Worker.Planning;

namespace VppWorker.Worker.Hosting;

internal sealed class BrokerSettings
{
    /// <summary>Whether to keep every event in the queue <c>vpp.dispatch</c> for a day.</summary>
    public bool DispatchQueue { get; set; } = true;

    /// <summary>Batches that one worker takes in at once.</summary>
    [Between(1, 64)]
    public int IntakeConcurrency { get; set; } = 32;

    /// <summary>Windows that one worker plans at once.</summary>
    [Between(1, 32)]
    public int PlanConcurrency { get; set; } = 1;

    /// <summary>The broker's <c>consumer_timeout</c>, which a client cannot ask for. The default is RabbitMQ's.</summary>
    [Between(2, 7 * 86_400)]
    public double AckTimeoutSeconds { get; set; } = 1800;

    /// <summary>A PEM file of private authorities that may have signed the broker's certificate, beside the system's.</summary>
    public string? CaFile { get; set; }
}

internal sealed class DatabaseSettings
{
    /// <summary>Whether <c>vpp run</c> applies migrations. If not, it waits until <c>vpp migrate</c> has.</summary>
    public bool Migrate { get; set; } = true;

    /// <summary>The longest that a statement may take, and that a frozen or cut-off worker may keep its locks.</summary>
    [Between(1, 86_400)]
    public int StallSeconds { get; set; } = 120;
}

internal sealed class RetentionSettings
{
    /// <summary>How long a sent message stays in the outbox, for an operator to look at.</summary>
    [Between(0, 366 * 86_400)]
    public double SentMessageSeconds { get; set; } = 3600;

    /// <summary>How long positions and other reports from the road are kept.</summary>
    [Between(1, 36_600)]
    public double ReportDays { get; set; } = 3;

    /// <summary>How long finished trips, their batches and their plans are kept; null is for ever.</summary>
    [Between(1, 36_600)]
    public double? HistoryDays { get; set; }
}

internal sealed class HealthSettings : IValidatableObject
{
    /// <summary>Null leaves the endpoints off, so that several workers share a machine.</summary>
    [Between(1, IPEndPoint.MaxPort)]
    public int? Port { get; set; }

    /// <summary>Probes come from outside a container, hence every interface.</summary>
    public string Address { get; set; } = "0.0.0.0";

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (!IPAddress.TryParse(Address, out _))
            yield return new ValidationResult("must be an IP address, such as 127.0.0.1", [nameof(Address)]);
    }
}

/// <summary>Bounds what a worker keeps in memory, however many networks and pools there are.</summary>
internal sealed class CacheSettings
{
    /// <summary>Edges of the networks kept, in sum. The last one used is kept whatever its size.</summary>
    [Between(0, int.MaxValue)]
    public int NetworkEdges { get; set; } = 3_000_000;

    /// <summary>Where copies of prepared networks are kept. By default it is a folder among the temporary files.</summary>
    public string? Folder { get; set; }

    /// <summary>Room for the published assignments that new trips may join.</summary>
    [Between(0, 1_000_000)]
    public int AssignmentMegabytes { get; set; } = 256;

    public NetworkCache NetworksOf(Database database, ILogger? logger = null, Action? gotOn = null)
    {
        string folder = string.IsNullOrWhiteSpace(Folder) ? Path.Combine(Path.GetTempPath(), $"vpp-{Environment.UserName}") : Folder;
        return new NetworkCache(database, NetworkEdges, new NetworkFolder(folder), logger) { GotOn = gotOn };
    }
}
