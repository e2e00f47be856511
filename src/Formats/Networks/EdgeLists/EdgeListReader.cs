using VppWorker.Formats.Files;
using VppWorker.Formats.Maps;
using VppWorker.Formats.Tables;
using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Networks.EdgeLists;

/// <summary>Reads one edge a row. A bad row refuses the file, since a missing road would change every plan unseen.</summary>
internal sealed class EdgeListReader
{
    private const int RowsToTellUnit = 2000;

    private readonly ImportReport report = new("edge list");
    private readonly NetworkReadOptions options;
    private readonly CsvTable table;
    private readonly EdgeColumns columns;
    private readonly EdgeCells cells;
    private readonly NetworkDraft draft;
    private readonly EdgeUnits units;

    /// <summary>The column no_turn, each turn with its line. Later rows may hold its edges, so it is checked at the end.</summary>
    private readonly List<(long Line, string[] Nodes)> forbiddenTurns = [];

    /// <summary>Null where the rows give their durations.</summary>
    private readonly EdgeSpeeds? speeds;

    /// <summary>Null where no column makes a row two-way.</summary>
    private readonly TwoWayRows? twoWayRows;

    /// <summary>Beside B for both, F and T mean from and to. Otherwise they are false and true, as PostgreSQL writes them.</summary>
    private readonly bool hasGeofabrikDirections;

    private int withoutLength;
    private int perhapsTwoWay;

    private EdgeListReader(CsvTable table, NetworkReadOptions options, EdgeUnits units)
    {
        this.table = table;
        this.options = options;
        columns = new EdgeColumns(table, options.Nodes);
        cells = new EdgeCells(table, columns, options.Nodes);
        draft = new NetworkDraft(columns.Coordinates, options, report);
        this.units = units;
        if (units.Notice is not null)
            report.Notices.Add(units.Notice);
        if (columns.Duration is null)
            speeds = new EdgeSpeeds(cells, columns, units, options, report);
        if (columns.OneWay >= 0 || columns.TwoWay >= 0)
            twoWayRows = new TwoWayRows();
        hasGeofabrikDirections = table.Sample.Any(row => row.ElementAtOrDefault(columns.OneWay) is "B" or "b");
    }

    private enum Direction
    {
        Forward,
        Backward,
        Both,
    }

    private bool LacksLength => columns.IsGmns && Cells.IsBlank(cells[columns.Length.Index]);

    /// <param name="text">The file.</param>
    /// <param name="path">Where it lies, since a GMNS network has its units in another file beside it.</param>
    /// <param name="options">How to read it.</param>
    public static NetworkImport Read(InputText text, string path, NetworkReadOptions options)
    {
        EdgeUnits units;
        using (var table = new CsvTable(text, EdgeColumns.IsKnown))
        {
            var reader = new EdgeListReader(table, options, EdgeUnits.None);
            if (reader.columns is { Length.Unit: not null, Speed: null or { Unit: not null } })
                return reader.ReadAll(text);
            units = reader.SettleUnits(reader.columns.IsGmns ? GmnsConfig.Beside(path) : GmnsConfig.None);
        }

        using var again = new CsvTable(text, EdgeColumns.IsKnown);
        return new EdgeListReader(again, options, units).ReadAll(text);
    }

    private EdgeUnits SettleUnits(GmnsConfig config)
    {
        if (columns.Length.Unit is not null)
            return EdgeUnits.None with { KmPerHour = config.KmPerHour };

        List<double> ratios = [];
        ReadRows(RowsToTellUnit, () =>
        {
            double apart = cells.From.MetresTo(cells.To, columns.Coordinates);
            double length = LacksLength ? 0 : cells.Weight(columns.Length.Index);
            if (apart > 0 && length > 0)
                ratios.Add(length / apart);
        });
        return EdgeUnits.Settle(ratios, columns.Coordinates, config) with { KmPerHour = config.KmPerHour };
    }

    private InputException UnknownUnit() => new(
        "the edge list has no column length_m, and the distances between its nodes do not show the unit of "
        + $"{UserText.Quote(table.Header[columns.Length.Index])}; call it length_m, length_km, length_mi or length_ft.");

    private NetworkImport ReadAll(InputText text)
    {
        ReadRows(long.MaxValue, AddRow);
        twoWayRows?.AddWaysBack(draft, report);
        speeds?.Finish();
        bool hasOwnVehicle = options.Vehicle != Vehicle.Truck && options.Vehicle != Vehicle.UsTruck;
        if (speeds is null && (options.PlatoonRoads is not null || hasOwnVehicle))
            report.Warnings.Add("an edge list has no road classes or restrictions, so the profile and --platoon-roads have no effect.");

        // Costs of their own are the mark of a map that was converted, which has lost its road classes.
        if (speeds is null && options.PlatoonsOnMainRoads && columns.Cost >= 0 && columns.Platoon < 0)
            report.Notices.Add("an edge list has no road classes, so platoons may form anywhere; give --preset to 'network convert' too.");
        if (withoutLength > 0)
            report.Notices.Add($"{UserText.Count(withoutLength, "link")} without a length: measured along the geometry, or else straight.");
        if (perhapsTwoWay > 0)
            report.Warnings.Add($"{UserText.Count(perhapsTwoWay, "link")} with dir_flag 0: one-way, unless a column directed says false.");
        columns.ReportTo(report);
        options.Nodes?.ReportTo(report);
        report.Notices.AddRange(text.Notices("the network", "--network-encoding"));

        NetworkImport import = draft.Finish();
        ReportTurns(import.Network);
        if (twoWayRows is null && TwoWayRows.SeemForgotten(import.Network))
            report.Warnings.Add("no edge has one in the opposite direction; if the roads are two-way, add a column oneway that says no.");
        return import;
    }

    /// <summary>A misspelt id would leave the turn open unseen. An extract that was cut from a larger list has such turns too.</summary>
    private void ReportTurns(RoadNetwork network)
    {
        List<(long Line, string[] Nodes)> astray = forbiddenTurns.FindAll(turn => !network.HasRoute(turn.Nodes));
        report.Turns.Kept = forbiddenTurns.Count - astray.Count;
        report.Turns.Ignore("on edges that the list does not have", astray.Count);
        if (astray is [var first, ..])
        {
            string nodes = UserText.Quote(string.Join(" > ", first.Nodes));
            report.Warnings.Add(FormattableString.Invariant($"line {first.Line}: no_turn forbids {nodes}, but no edges lead that way."));
        }
    }

    private void ReadRows(long most, Action readRow)
    {
        for (long count = 0; count < most && table.MoveNext(); count++)
        {
            try
            {
                if (table.RowFault is { } fault)
                    throw new InputException($"{fault}.");
                readRow();
            }
            catch (InputException) when (IsTotalOrUnits())
            {
                report.Drop("rows of totals or units");
            }
            catch (InputException error)
            {
                throw new InputException($"line {table.Row.Line}: {error.Message}", error);
            }
        }
    }

    private bool IsTotalOrUnits()
    {
        string[] row = table.Row.ToArray();
        return (cells[columns.To].IsEmpty && HeaderName.Key(row[0]) is "total" or "totals" or "sum" or "summe")
            || (table.Sample is [string[] first, ..] && row.SequenceEqual(first) && !row.Any(cell => cell.Any(char.IsDigit)));
    }

    private void AddRow()
    {
        ReadOnlySpan<char> fromId = cells.Id(columns.From);
        ReadOnlySpan<char> toId = cells.Id(columns.To);
        Position from = cells.From;
        Position to = cells.To;
        if (!AllowsMotorVehicles() || ReadRoad(from, to) is not { } road)
            return;

        if (cells.Truth(columns.ToStop) == true)
            draft.MarkStop(toId.ToString(), CsvCell.FromLiteral(cells[columns.ToStopName]));
        if (!cells[columns.ToCutOffBy].IsEmpty)
            draft.MarkCutOff(toId.ToString(), CsvCell.FromLiteral(cells[columns.ToCutOffBy]));
        if (!cells[columns.NoTurn].IsEmpty)
            AddForbiddenTurns(fromId.ToString(), toId.ToString());
        perhapsTwoWay += cells[columns.ShapeOrder] is "0" or "0.0" ? 1 : 0;
        if (twoWayRows is null)
        {
            draft.Add(fromId, from, toId, to, road);
            return;
        }

        var edge = new NamedEdge(fromId.ToString(), from, toId.ToString(), to, road);
        Direction direction = ReadDirection();
        twoWayRows.Add(draft, direction == Direction.Backward ? edge.Reversed() : edge, isTwoWay: direction == Direction.Both);
    }

    private void AddForbiddenTurns(string fromId, string toId)
    {
        string[][] waysOn = TurnText.Parse(CsvCell.FromLiteral(cells[columns.NoTurn]))
            ?? throw cells.Fault(columns.NoTurn, "is not a list of ways on, such as c|d>e");
        foreach (string[] wayOn in waysOn)
        {
            string[] nodes = [fromId, toId, .. wayOn];
            draft.ForbidTurn(nodes);
            forbiddenTurns.Add((table.Row.Line, nodes));
        }
    }

    /// <summary>GMNS lists who may use a link.</summary>
    private bool AllowsMotorVehicles()
    {
        ReadOnlySpan<char> uses = cells[columns.AllowedUses];
        if (uses.IsEmpty)
            return true;

        string[] users = uses.ToString().ToLowerInvariant().Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries);
        if (!Array.TrueForAll(users, user => user is "walk" or "bike" or "bus" or "rail" or "railway" or "ferry" or "transit" or "none"))
            return true;
        report.Drop("edges whose allowed_uses has no cars or trucks");
        return false;
    }

    /// <summary>Null if the vehicle cannot use the road.</summary>
    private Road? ReadRoad(Position from, Position to)
    {
        ReadOnlySpan<char> shape = cells[columns.Geometry];
        Position[] bends = Cells.IsBlank(shape) ? [] : LineText.ReadBends(shape, from, to, columns.Coordinates);
        withoutLength += LacksLength ? 1 : 0;
        double metres = LacksLength
            ? Coordinates.LengthOf([from, .. bends, to], columns.Coordinates) * units.MetresOfPlane
            : cells.Weight(columns.Length.Index) * (columns.Length.Unit ?? units.Length?.Metres ?? throw UnknownUnit());
        Road road;
        if (columns.Duration is { Index: int duration, Unit: double seconds })
            road = new Road(0, 0, metres, cells.Weight(duration) * seconds, metres);
        else if (speeds?.Read() is { } passage)
            road = passage.Over(metres, default);
        else
            return null;

        return road with
        {
            Cost = options.CostIsLength || cells[columns.Cost].IsEmpty ? road.Cost : cells.Weight(columns.Cost),
            ClosedToPlatoons = road.ClosedToPlatoons || cells.Truth(columns.Platoon) == false,
            IsLocal = cells.Truth(columns.Local) ?? road.IsLocal,
            ClosedToTripEnds = !cells.Truth(columns.Snap) ?? road.ClosedToTripEnds,
            Bends = bends,
        };
    }

    private Direction ReadDirection()
    {
        if (columns.TwoWay >= 0)
            return cells.Truth(columns.TwoWay) == true ? Direction.Both : Direction.Forward;

        return cells[columns.OneWay].ToString().ToLowerInvariant() switch
        {
            "-1" or "-1.0" or "reverse" or "tf" => Direction.Backward,
            "b" or "both" or "alternating" => Direction.Both,
            "ft" => Direction.Forward,
            "f" or "t" when hasGeofabrikDirections => cells[columns.OneWay] is "F" or "f" ? Direction.Forward : Direction.Backward,
            _ when Cells.IsBlank(cells[columns.OneWay]) => Direction.Forward,
            _ => cells.Truth(columns.OneWay) == false ? Direction.Both : Direction.Forward,
        };
    }
}
