using NodaTime;
using NodaTime.TimeZones;

namespace VppWorker.Formats.Trips;

/// <summary>A time zone from Noda Time's own database, so that every machine reads a file alike, with or without tzdata and ICU.</summary>
internal sealed class LocalZone
{
    private readonly DateTimeZone zone;

    private LocalZone(DateTimeZone zone) => this.zone = zone;

    /// <summary>Finds an IANA or Windows name, or an offset such as +01:00; null if there is none.</summary>
    public static LocalZone? Find(string name)
    {
        TzdbDateTimeZoneSource source = TzdbDateTimeZoneSource.Default;
        string? id = source.GetIds().FirstOrDefault(id => id.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? source.WindowsToTzdbIds.GetValueOrDefault(name);
        if (id is not null)
            return new LocalZone(source.ForId(id));
        if (!TimeText.TryReadOffset(name, out TimeSpan offset))
            return null;
        return new LocalZone(DateTimeZone.ForOffset(Offset.FromTimeSpan(offset)));
    }

    /// <summary>What the zone's clocks show at a moment.</summary>
    public DateTime ClockAt(DateTimeOffset moment) => Instant.FromDateTimeOffset(moment).InZone(zone).ToDateTimeUnspecified();

    /// <summary>Returns why a local time names no single moment, or null if it does.</summary>
    public string? Resolve(DateTime local, out TimeSpan offset)
    {
        ZoneLocalMapping mapping = zone.MapLocal(LocalDateTime.FromDateTime(local));
        offset = mapping.EarlyInterval.WallOffset.ToTimeSpan();
        Offset early = mapping.EarlyInterval.WallOffset;
        Offset late = mapping.LateInterval.WallOffset;
        return mapping.Count switch
        {
            0 => $"does not exist in {zone.Id}, where the clocks go forward then; correct it, or add an offset",
            1 => null,
            _ => FormattableString.Invariant($"occurs twice in {zone.Id}, where the clocks go back then; add {early:m} or {late:m}"),
        };
    }
}
