using Npgsql;
using VppWorker.Solver.Networks;

namespace VppWorker.Persistence.Networks;

/// <summary>Writes and reads whole networks by binary COPY. Nodes and edges keep their numbers, on which a plan depends.</summary>
internal static class NetworkStore
{
    /// <summary>Stores the next version of a name, all or nothing, and returns its number.</summary>
    /// <param name="database">The database.</param>
    /// <param name="name">What batches call the network.</param>
    /// <param name="network">Its rows.</param>
    /// <param name="source">The name of its file.</param>
    /// <param name="now">When it is imported.</param>
    /// <param name="cancellation">Makes it throw.</param>
    /// <param name="file">The same network as a prepared file, which workers then load in place of the rows.</param>
    /// <param name="progress">Told the stage under way, and the share of it that is done or else NaN.</param>
    public static async Task<int> ImportNetworkAsync(
        this Database database, string name, RoadNetwork network, string source, DateTimeOffset now, CancellationToken cancellation,
        IEnumerable<ReadOnlyMemory<byte>>? file = null, Action<string, double>? progress = null)
    {
        await using NpgsqlConnection connection = await database.Source.OpenConnectionAsync(cancellation);
        await using NpgsqlTransaction transaction = await connection.BeginTransactionAsync(cancellation);
        await connection.ExecuteAsync("SELECT pg_advisory_xact_lock(hashtext('vpp network'), hashtext($1))", [name], cancellation);
        (int id, int version) = (await connection.QueryAsync(
            """
            INSERT INTO networks (name, version, is_planar, node_count, edge_count, source, imported_at)
            SELECT $1, coalesce(max(version), 0) + 1, $2, $3, $4, $5, $6 FROM networks WHERE name = $1
            RETURNING id, version
            """,
            [name, network.Coordinates == CoordinateSystem.Planar, network.NodeCount, network.EdgeCount, source, now],
            row => (row.GetInt32(0), row.GetInt32(1)),
            cancellation)).Single();

        await connection.CopyAsync(
            "network_nodes (network_id, node, node_id, x, y, geom, cut_off_by)",
            Counting("storing nodes", network.NodeCount),
            WriteNode,
            cancellation);
        await connection.CopyAsync(
            "network_edges (network_id, edge, from_node, to_node, length_m, duration_s, cost, platoon, is_local, closed_to_trip_ends, "
            + "bends, geom)",
            Counting("storing edges", network.EdgeCount),
            WriteEdge,
            cancellation);
        await connection.CopyAsync(
            "network_stops (network_id, node, node_id, name, geom)",
            Enumerable.Range(0, network.NodeCount).Where(network.IsStop),
            WriteStop,
            cancellation);
        await connection.CopyAsync(
            "network_forbidden_turns (network_id, turn, nodes)",
            Enumerable.Range(0, network.ForbiddenTurns.Count),
            WriteTurn,
            cancellation);
        progress?.Invoke("storing the file", double.NaN);
        if (file is not null)
            await connection.WriteFileAsync(id, file, cancellation);
        await connection.ExecuteAsync("UPDATE pools SET has_new_network = true WHERE network = $1", [name], cancellation);
        await transaction.CommitAsync(cancellation);
        return version;

        IEnumerable<int> Counting(string stage, int count)
        {
            for (int row = 0; row < count; row++)
            {
                if (row % 4096 == 0)
                    progress?.Invoke(stage, (double)row / count);
                yield return row;
            }
        }

        void WriteNode(NpgsqlBinaryImporter copy, int node)
        {
            Position position = network.PositionOf(node);
            copy.Write(id);
            copy.Write(node);
            copy.Write(network.Ids.TextOf(node).ToString());
            copy.Write(position.X);
            copy.Write(position.Y);
            copy.Write(Shapes.ToPoint(network.InDegrees(position)));
            copy.Write(network.CutOffCauseAt(node));
        }

        void WriteTurn(NpgsqlBinaryImporter copy, int turn)
        {
            copy.Write(id);
            copy.Write(turn);
            copy.Write(network.ForbiddenTurns[turn].ToArray());
        }

        void WriteStop(NpgsqlBinaryImporter copy, int node)
        {
            copy.Write(id);
            copy.Write(node);
            copy.Write(network.IdOf(node));
            copy.Write(network.StopNameOf(node));
            copy.Write(Shapes.ToPoint(network.InDegrees(network.PositionOf(node))));
        }

        void WriteEdge(NpgsqlBinaryImporter copy, int edge)
        {
            cancellation.ThrowIfCancellationRequested();
            Road road = network.RoadAt(edge);
            copy.Write(id);
            copy.Write(edge);
            copy.Write(road.From);
            copy.Write(road.To);
            copy.Write(road.LengthMetres);
            copy.Write(road.DurationSeconds);
            copy.Write(road.Cost);
            copy.Write(!road.ClosedToPlatoons);
            copy.Write(road.IsLocal);
            copy.Write(road.ClosedToTripEnds);
            copy.Write(road.Bends.IsEmpty ? null : road.Bends.ToArray().SelectMany(bend => (double[])[bend.X, bend.Y]).ToArray());
            copy.Write(Shapes.ToLine(network.ShapeOf([road])));
        }
    }

    /// <summary>It blocks: reading a field at a time is much faster that way.</summary>
    public static RoadNetwork LoadRows(this Database database, int id, CancellationToken cancellation)
    {
        using NpgsqlConnection connection = database.Source.OpenConnection();
        (bool isPlanar, int nodeCount, int edgeCount) = ReadHead(connection, id);
        var builder = new RoadNetworkBuilder(isPlanar ? CoordinateSystem.Planar : CoordinateSystem.Geographic);
        foreach ((string nodeId, Position position, string? cutOffBy) in ReadNumbered(
            connection, $"node, node_id, x, y, cut_off_by FROM network_nodes WHERE network_id = {id}", nodeCount, ReadNode, cancellation))
        {
            int node = builder.AddNode(nodeId, position);
            if (cutOffBy is not null)
                builder.MarkCutOff(node, cutOffBy);
        }

        string edges = "edge, from_node, to_node, length_m, duration_s, cost, platoon, is_local, closed_to_trip_ends, bends "
            + $"FROM network_edges WHERE network_id = {id}";
        foreach (Road road in ReadNumbered(connection, edges, edgeCount, ReadRoad, cancellation))
            builder.AddRoad(road);
        MarkStops(connection, id, builder);
        ForbidTurns(connection, id, builder);
        return builder.Build();
    }

    private static void ForbidTurns(NpgsqlConnection connection, int id, RoadNetworkBuilder builder)
    {
        using NpgsqlCommand command = connection.Command("SELECT nodes FROM network_forbidden_turns WHERE network_id = $1", id);
        using NpgsqlDataReader row = command.ExecuteReader();
        while (row.Read())
            builder.ForbidTurn(row.GetFieldValue<int[]>(0));
    }

    private static void MarkStops(NpgsqlConnection connection, int id, RoadNetworkBuilder builder)
    {
        using NpgsqlCommand command = connection.Command("SELECT node, name FROM network_stops WHERE network_id = $1 ORDER BY node", id);
        using NpgsqlDataReader row = command.ExecuteReader();
        while (row.Read())
            builder.MarkStop(row.GetInt32(0), row.TextOrNull(1));
    }

    private static (bool IsPlanar, int NodeCount, int EdgeCount) ReadHead(NpgsqlConnection connection, int id)
    {
        using NpgsqlCommand command = connection.Command("SELECT is_planar, node_count, edge_count FROM networks WHERE id = $1", id);
        using NpgsqlDataReader row = command.ExecuteReader();
        return row.Read()
            ? (row.GetBoolean(0), row.GetInt32(1), row.GetInt32(2))
            : throw new InvalidDataException($"Network {id} is not in the database.");
    }

    /// <summary>Each row starts with its number, so the server need not sort.</summary>
    private static T[] ReadNumbered<T>(
        NpgsqlConnection connection, string query, int count, Func<NpgsqlBinaryExporter, T> read, CancellationToken cancellation)
    {
        var items = new T[count];
        int found = 0;
        using NpgsqlBinaryExporter copy = connection.BeginBinaryExport($"COPY (SELECT {query}) TO STDOUT (FORMAT BINARY)");
        for (; copy.StartRow() >= 0; found++)
        {
            cancellation.ThrowIfCancellationRequested();
            items[copy.Read<int>()] = read(copy);
        }

        return found == count
            ? items
            : throw new InvalidDataException($"A stored network has {found} of its {count} rows. Import it again.");
    }

    private static (string Id, Position Position, string? CutOffBy) ReadNode(NpgsqlBinaryExporter copy)
    {
        string id = copy.Read<string>();
        var position = new Position(copy.Read<double>(), copy.Read<double>());
        if (!copy.IsNull)
            return (id, position, copy.Read<string>());
        copy.Skip();
        return (id, position, null);
    }

    private static Road ReadRoad(NpgsqlBinaryExporter copy)
    {
        var road = new Road(copy.Read<int>(), copy.Read<int>(), copy.Read<double>(), copy.Read<double>(), copy.Read<double>())
        {
            ClosedToPlatoons = !copy.Read<bool>(),
            IsLocal = copy.Read<bool>(),
            ClosedToTripEnds = copy.Read<bool>(),
        };
        if (!copy.IsNull)
            return road with { Bends = copy.Read<double[]>().Chunk(2).Select(bend => new Position(bend[0], bend[1])).ToArray() };
        copy.Skip();
        return road;
    }
}
