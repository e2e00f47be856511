using VppWorker.Formats.Tables;
using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Networks.EdgeLists;

/// <summary>A column of numbers.</summary>
/// <param name="Index">Where it stands.</param>
/// <param name="Unit">Its unit, in metres, seconds or km/h; null if its name gives none.</param>
internal sealed record MeasureColumn(int Index, double? Unit);

/// <summary>Where each field stands in an edge list; -1 or null for an optional one that is absent.</summary>
internal sealed class EdgeColumns
{
    private const string FromNames = "from from_node from_id from_node_id source src u start_node init_node tail";
    private const string ToNames = "to to_node to_id to_node_id target dst v end_node term_node head";
    private const string FromLon = "from_lon from_lng from_long from_longitude";
    private const string FromLat = "from_lat from_latitude";
    private const string ToLon = "to_lon to_lng to_long to_longitude";
    private const string ToLat = "to_lat to_latitude";
    private const string GeometryNames = "geometry wkt geom";
    private const string ClassNames = "highway road_class fclass facility_type link_type_name";

    private static readonly Spelling[] Lengths =
    [
        new("length_m length_metres length_meters distance_m", 1),
        new("length_km distance_km km", 1000),
        new("length_mi length_miles distance_mi distance_miles miles", LengthUnits.Mile),
        new("length_ft length_feet distance_ft", LengthUnits.Foot),
        new("length distance", null),
    ];

    // A duration without its unit is not among these: nothing else in the file tells seconds from minutes.
    private static readonly Spelling[] Durations =
    [
        new("duration_s duration_sec duration_seconds travel_time_s time_s", 1),
        new("duration_min duration_minutes travel_time_min time_min minutes", 60),
        new("duration_h duration_hours travel_time_h time_h", 3600),
    ];

    private static readonly Spelling[] Speeds =
    [
        new("speed_kph speed_kmh free_speed_kph maxspeed_kph kmh", 1),
        new("speed_mph free_speed_mph maxspeed_mph mph", LengthUnits.Mile / 1000),
        new("free_speed", null),
    ];

    private readonly CsvTable table;
    private readonly NamedColumns names;

    public EdgeColumns(CsvTable table, NodeTable? nodes)
    {
        this.table = table;
        names = new NamedColumns(table);
        From = Required(FromNames);
        To = Required(ToNames);
        IsGmns = names.Has("from_node_id") && names.Has("to_node_id");
        Length = Take(Lengths) ?? (IsGmns && names.Has("link_id") ? new MeasureColumn(-1, Unit: null) : throw Missing("length_m"));
        Duration = Take(Durations);
        if (Duration is null)
        {
            Speed = Take(Speeds);
            MaxSpeed = names.Take("maxspeed");
            RoadClass = names.Take(ClassNames);
            if (Speed is null && MaxSpeed < 0 && RoadClass < 0)
                throw Missing("duration_s, nor speed_kph or highway to work it out from");
        }

        Coordinates = nodes?.Coordinates
            ?? (!names.Has(FromLon) && names.Has("from_x") ? CoordinateSystem.Planar : CoordinateSystem.Geographic);
        if (nodes is null)
        {
            if (!names.Has($"{FromLon} {FromLat} from_x"))
                throw Missing("from_lon, and no --nodes FILE says where its nodes lie");
            bool isPlanar = Coordinates == CoordinateSystem.Planar;
            FromX = Required(isPlanar ? "from_x" : FromLon);
            FromY = Required(isPlanar ? "from_y" : FromLat);
            ToX = Required(isPlanar ? "to_x" : ToLon);
            ToY = Required(isPlanar ? "to_y" : ToLat);
        }

        Cost = names.Take("cost");
        Platoon = names.Take("platoon");
        Geometry = names.Take(GeometryNames);
        ToStop = names.Take("to_stop");
        ToStopName = ToStop < 0 ? -1 : names.Take("to_stop_name");
        Local = names.Take("local");
        Snap = names.Take("snap");
        NoTurn = names.Take("no_turn");
        ToCutOffBy = names.Take("to_cut_off_by");
        OneWay = names.Take("oneway directed");
        TwoWay = OneWay >= 0 ? -1 : names.Take("two_way bidirectional both_ways");
        ShapeOrder = OneWay >= 0 || TwoWay >= 0 ? -1 : names.Take("dir_flag");
        AllowedUses = names.Take("allowed_uses");
    }

    /// <summary>Tells the header row from the rows round it.</summary>
    public static Func<string, bool> IsKnown { get; } = NamedColumns.Recogniser(
    [
        FromNames, ToNames, FromLon, FromLat, ToLon, ToLat, GeometryNames, "from_x from_y to_x to_y cost platoon to_stop highway oneway",
        .. Lengths.Concat(Durations).Concat(Speeds).Select(spelling => spelling.Names),
    ]);

    public CoordinateSystem Coordinates { get; }

    /// <summary>True for the links of a GMNS network, which need not give their lengths.</summary>
    public bool IsGmns { get; }

    public int From { get; }

    public int To { get; }

    public MeasureColumn Length { get; }

    public MeasureColumn? Duration { get; }

    /// <summary>Like <see cref="MaxSpeed"/> and <see cref="RoadClass"/>, it is used only where there is no duration.</summary>
    public MeasureColumn? Speed { get; }

    public int MaxSpeed { get; } = -1;

    public int RoadClass { get; } = -1;

    public int FromX { get; } = -1;

    public int FromY { get; } = -1;

    public int ToX { get; } = -1;

    public int ToY { get; } = -1;

    public int Cost { get; }

    public int Platoon { get; }

    public int Geometry { get; }

    public int ToStop { get; }

    public int ToStopName { get; }

    public int Local { get; }

    public int Snap { get; }

    public int NoTurn { get; }

    public int ToCutOffBy { get; }

    public int OneWay { get; }

    public int TwoWay { get; }

    /// <summary>GMNS's dir_flag, where no column gives directions. It orders only the shape, as the nodes do too.</summary>
    public int ShapeOrder { get; }

    public int AllowedUses { get; }

    public void ReportTo(ImportReport report) => names.ReportTo(report.Fields);

    private MeasureColumn? Take(Spelling[] spellings)
    {
        foreach (Spelling spelling in spellings)
        {
            if (names.Take(spelling.Names) is >= 0 and int column)
                return new MeasureColumn(column, spelling.Unit);
        }

        return null;
    }

    private int Required(string spellings) =>
        names.Take(spellings) is >= 0 and int column ? column : throw Missing(spellings.Split(' ')[0]);

    private InputException Missing(string name) => CsvTable.Lacking(table.Header.Count(IsKnown) < 2
        ? "this is not a network that vpp reads: OpenStreetMap, GraphML, GeoJSON, or an edge list with the columns "
            + "from,to,length_m,duration_s,from_lon,from_lat,to_lon,to_lat."
        : $"the edge list has no column {name}; its header is {table.DescribeHeader()}.");

    private sealed record Spelling(string Names, double? Unit);
}
