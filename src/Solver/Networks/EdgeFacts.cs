using VppWorker.Solver.Tables;

namespace VppWorker.Solver.Networks;

/// <summary>Where an edge's bends lie among all of a network's.</summary>
internal readonly record struct BendRange(int First, int Count);

/// <summary>What a network knows of each edge beyond its <see cref="Graph"/>.</summary>
/// <param name="Lengths">In millimetres.</param>
/// <param name="BendRanges">Each edge's part of the bends.</param>
/// <param name="Bends">Those of all edges.</param>
/// <param name="IsLocal">Empty where it is true of no edge.</param>
/// <param name="ClosedToTripEnds">See <see cref="Road.ClosedToTripEnds"/>.</param>
internal sealed record EdgeFacts(
    Flat<long> Lengths, Flat<BendRange> BendRanges, Flat<Position> Bends, Flat<bool> IsLocal, Flat<bool> ClosedToTripEnds)
{
    public static EdgeFacts Read(ITableReader tables) => new(
        tables.Read<long>("edge.length"),
        tables.Read<BendRange>("edge.bends"),
        tables.Read<Position>("bend"),
        tables.Read<bool>("edge.local"),
        tables.Read<bool>("edge.closed-to-trip-ends"));

    public ReadOnlyMemory<Position> BendsOf(int edge) =>
        BendRanges[edge] is { Count: > 0 } range ? Bends.Memory.Slice(range.First, range.Count) : default;

    public EdgeFacts WithLocal(bool[] isLocal) => this with { IsLocal = isLocal.Contains(true) ? isLocal : default(Flat<bool>) };

    public void Write(ITableWriter tables)
    {
        tables.Write("edge.length", Lengths);
        tables.Write("edge.bends", BendRanges);
        tables.Write("bend", Bends);
        tables.Write("edge.local", IsLocal);
        tables.Write("edge.closed-to-trip-ends", ClosedToTripEnds);
    }
}
