using VppWorker.Formats.Networks.Rules;
using VppWorker.Formats.Tables;

namespace VppWorker.Formats.Networks.EdgeLists;

/// <summary>For an edge list without durations: how a row is driven, by its speed and its class, as a road of a map would be.</summary>
internal sealed class EdgeSpeeds
{
    private readonly EdgeCells cells;
    private readonly EdgeColumns columns;
    private readonly ImportReport report;
    private readonly RoadRules rules;
    private readonly Tags tags = [];
    private readonly double kmPerHourOfUnit;

    public EdgeSpeeds(EdgeCells cells, EdgeColumns columns, EdgeUnits units, NetworkReadOptions options, ImportReport report)
    {
        this.cells = cells;
        this.columns = columns;
        this.report = report;
        rules = new RoadRules(options, report, "edges");

        // Without its config, GMNS usually gives speeds in miles an hour where it gives lengths in miles or feet.
        bool isImperial = (columns.Length.Unit ?? units.Length?.Metres) is LengthUnits.Mile or LengthUnits.Foot;
        kmPerHourOfUnit = columns.Speed?.Unit ?? units.KmPerHour ?? (isImperial ? LengthUnits.Mile / 1000 : 1);
        if (columns.Speed is { Unit: null })
        {
            string unit = kmPerHourOfUnit switch { 1 => "km/h", < 2 => "mph", _ => "m/s" };
            report.Notices.Add(units.KmPerHour is null
                ? $"speeds were read as {unit}, to go with the lengths; if not, call the column speed_kph or speed_mph."
                : $"speeds were read as {unit}, as config.csv says.");
        }
    }

    /// <summary>Null if the vehicle cannot use the current row's road.</summary>
    public Passage? Read()
    {
        tags.Clear();
        tags["oneway"] = "yes";
        string roadClass = cells[columns.RoadClass].ToString().ToLowerInvariant();
        if (OtherLines.KindNamedBy(roadClass) is { } kind)
        {
            report.Drop($"edges that are {kind}");
            return null;
        }

        ExportedTags.Add(tags, "highway", roadClass);
        if (tags.Get("highway") is { } name && !RoadClass.IsOsmValue(name.Split(';')[0]))
            tags.Remove("highway");
        rules.FileHasClasses |= tags.ContainsKey("highway");
        ExportedTags.Add(tags, "maxspeed", cells[columns.MaxSpeed].ToString());
        if (columns.Speed is { Index: int speed } && !Cells.IsBlank(cells[speed]))
        {
            double kmPerHour = cells.Weight(speed) * kmPerHourOfUnit;
            if (kmPerHour < 1)
                throw cells.Fault(speed, "is no speed");
            tags["maxspeed"] = FormattableString.Invariant($"{kmPerHour:0.######}");
        }

        return rules.UseOf(tags)?.Forward;
    }

    public void Finish() => rules.Finish();
}
