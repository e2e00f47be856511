using VppWorker.Dispatch.Forecasts;
using VppWorker.Dispatch.Pools;
using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Timing;

namespace VppWorker.Dispatch.Retiming;

/// <summary>A published trip while the times of a pool's trips are being chosen again.</summary>
internal sealed class Vehicle
{
    private readonly bool[] mayJoin;
    private readonly Platoon?[] platoonOn;

    /// <param name="forecast">What it does if it hears nothing.</param>
    /// <param name="all">The others that are looked at.</param>
    /// <param name="networkId">The version of the network on which they can meet.</param>
    public Vehicle(Forecast forecast, JointForecast all, int networkId)
    {
        Forecast = forecast;
        Schedule = Standing;
        mayJoin = new bool[Standing.Edges.Length];
        platoonOn = new Platoon?[Standing.Edges.Length];
        foreach (Platoon platoon in Trip.Platoons)
            platoonOn.AsSpan(platoon.EdgesOn(TripId)).Fill(platoon);
        if (Role == Role.Neither || forecast.IsUnsure || Trip.NetworkId != networkId)
            return;

        for (int index = Standing.WholeEdges.Start.Value; index < Standing.WholeEdges.End.Value; index++)
            mayJoin[index] = !Standing.Network.Graph.ClosedToPlatoons[Standing.Edges[index]];

        // A platoon can be changed only with all its members in view.
        foreach (Platoon platoon in Trip.Platoons.Where(platoon => platoon.Members.Any(member => !all.Trips.ContainsKey(member.TripId))))
            mayJoin.AsSpan(platoon.EdgesOn(TripId)).Clear();
    }

    public Forecast Forecast { get; }

    public Assignment Trip => Forecast.Trip;

    public string TripId => Trip.TripId;

    public Role Role => Trip.Role;

    /// <summary>The times that it has before any are chosen again.</summary>
    public Schedule Standing => Forecast.Schedule;

    /// <summary>The best times so far. Change them through <see cref="Traffic"/>.</summary>
    public Schedule Schedule { get; set; }

    /// <summary>What can be chosen of its times; null if nothing.</summary>
    public RouteAhead? Ahead { get; set; }

    /// <summary>It gets a revision whatever its times.</summary>
    public bool IsTouched { get; set; }

    /// <summary>One of its platoons is coming apart.</summary>
    public bool IsParting { get; set; }

    /// <summary>The platoon that its assignment has on the edge at an index of its route.</summary>
    public Platoon? PlatoonOn(int index) => platoonOn[index];

    public bool IsSeatedWith(Vehicle other, int index) => platoonOn[index]?.Has(other.TripId) == true;

    /// <summary>Whether it may be given a place in a platoon on the edge at an index of its route.</summary>
    public bool MayJoinOn(int index) => mayJoin[index];
}
