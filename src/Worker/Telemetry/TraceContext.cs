using System.Diagnostics;
using VppWorker.Worker.Messaging;

namespace VppWorker.Worker.Telemetry;

/// <summary>W3C's headers <c>traceparent</c>, <c>tracestate</c> and <c>baggage</c>, which go from a request to its events.</summary>
internal sealed record TraceContext(string? Parent, string? State = null, string? Baggage = null)
{
    private const string ParentHeader = "traceparent";
    private const string StateHeader = "tracestate";
    private const string BaggageHeader = "baggage";

    /// <summary>The span that this continues; the default if there is none.</summary>
    public ActivityContext Span => ActivityContext.TryParse(Parent, State, isRemote: true, out ActivityContext span) ? span : default;

    /// <summary>The publisher's context, cut to what W3C asks a receiver to pass on.</summary>
    public static TraceContext Of(Delivery delivery)
    {
        // MassTransit writes the parent under a name of its own.
        string? parent = delivery.Header(ParentHeader) ?? delivery.Header("MT-Activity-Id");
        string? baggage = WithinLimits(delivery.Header(BaggageHeader), mostMembers: 64, mostBytes: 8192);
        if (!ActivityContext.TryParse(parent, null, out ActivityContext span))
            return new TraceContext(null, null, baggage);

        string? state = WithinLimits(delivery.Header(StateHeader), mostMembers: 32, mostBytes: 512);
        return new TraceContext($"00-{span.TraceId}-{span.SpanId}-{(int)span.TraceFlags:x2}", state, baggage);
    }

    /// <summary>Reads what <see cref="ToStored"/> wrote.</summary>
    public static TraceContext FromStored(string? text)
    {
        string[] lines = text?.Split('\n') ?? [];
        return new TraceContext(Line(0), Line(1), Line(2));

        string? Line(int index) => lines.ElementAtOrDefault(index) is { Length: > 0 } line ? line : null;
    }

    /// <summary>A line each, in the one text that is stored with a batch and its events. Most often that is the parent alone.</summary>
    public string? ToStored() => $"{Parent}\n{State}\n{Baggage}".TrimEnd('\n') is { Length: > 0 } text ? text : null;

    /// <summary>Where tracing is off there is no span, and the earlier parent is passed on.</summary>
    public TraceContext ContinuedBy(Activity? span) => this with { Parent = span?.Id ?? Parent };

    public Dictionary<string, object?> ToHeaders()
    {
        Dictionary<string, object?> headers = [];
        if (Parent is not null)
            headers[ParentHeader] = Parent;
        if (State is not null)
            headers[StateHeader] = State;
        if (Baggage is not null)
            headers[BaggageHeader] = Baggage;
        return headers;
    }

    /// <summary>Keeps whole members, from the front, while they fit. Each must be a <c>key=value</c> in printable ASCII.</summary>
    private static string? WithinLimits(string? list, int mostMembers, int mostBytes)
    {
        List<string> kept = [];
        int bytes = 0;
        foreach (string member in list?.Split(',', StringSplitOptions.TrimEntries) ?? [])
        {
            bool isWellFormed = member.IndexOf('=', StringComparison.Ordinal) > 0 && !member.AsSpan().ContainsAnyExceptInRange(' ', '~');
            int commas = kept.Count;
            if (isWellFormed && kept.Count < mostMembers && bytes + commas + member.Length <= mostBytes)
            {
                kept.Add(member);
                bytes += member.Length;
            }
        }

        return kept.Count == 0 ? null : string.Join(',', kept);
    }
}
