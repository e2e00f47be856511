using Npgsql;
using VppWorker.Dispatch.Pools;
using VppWorker.Persistence.Stored;

namespace VppWorker.Persistence.Pools;

/// <summary>
/// Stored revisions by their row. They never change, so a worker cannot hold a stale one, and a window that may join thousands of
/// trips reads only their ids.
/// </summary>
internal sealed class AssignmentCache(long maxBytes)
{
    private readonly BoundedCache<long, Assignment> known = new(maxBytes, BytesOf);

    /// <summary>Only for a revision whose transaction has committed.</summary>
    public void Add(Assignment assignment) => known.Add(assignment.Id, assignment);

    /// <summary>Rows that retention has deleted are left out.</summary>
    public async Task<Dictionary<long, Assignment>> GetAsync(
        NpgsqlConnection connection, IReadOnlyCollection<long> ids, CancellationToken cancellation)
    {
        var found = new Dictionary<long, Assignment>(ids.Count);
        List<long> missing = [];
        foreach (long id in ids)
        {
            if (known.TryGet(id, out Assignment? assignment))
                found[id] = assignment;
            else
                missing.Add(id);
        }

        if (missing.Count == 0)
            return found;

        List<Assignment> loaded = await connection.QueryAsync(
            "SELECT id, assignment FROM revisions WHERE id = ANY($1)",
            [missing.ToArray()],
            row => row.Json<StoredAssignment>(1).ToAssignment() with { Id = row.GetInt64(0) },
            cancellation);
        foreach (Assignment assignment in loaded)
        {
            found[assignment.Id] = assignment;
            Add(assignment);
        }

        return found;
    }

    /// <summary>An estimate, for one that was read back and so shares no text with its network.</summary>
    private static long BytesOf(Assignment assignment)
    {
        const int PerAssignment = 1500;
        const int PerPlatoon = 300;
        const int PerWait = 200;
        const int PerName = 56;
        long names = assignment.Trip.Nodes.Count + (assignment.Trip.SoloNodes?.Count ?? 0)
            + assignment.Platoons.Sum(platoon => platoon.Nodes.Count + (2L * platoon.Members.Count));
        int waitsAndEntries = assignment.Trip.Waits.Count + assignment.Trip.Timeline.Count;
        return PerAssignment + (PerPlatoon * assignment.Platoons.Count) + (PerWait * waitsAndEntries) + (PerName * names);
    }
}
