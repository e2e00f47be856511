using System.Text;
using VppWorker.Formats.Networks.EdgeLists;
using VppWorker.Formats.Networks.Stops;

namespace VppWorker.Formats.Networks;

/// <summary>How to turn a map into a network. An edge list already holds its own speeds and costs.</summary>
internal sealed record NetworkReadOptions
{
    public Vehicle Vehicle { get; init; } = Vehicle.Truck;

    /// <summary>Makes each edge's cost its plain length, rather than weigh minor roads higher.</summary>
    public bool CostIsLength { get; init; }

    /// <summary>The road classes on which platoons may form; null is everywhere.</summary>
    public IReadOnlyList<string>? PlatoonRoads { get; init; }

    /// <summary>True under a preset: without <see cref="PlatoonRoads"/>, a map with road classes has platoons on main roads only.</summary>
    public bool PlatoonsOnMainRoads { get; init; }

    /// <summary>Where the nodes of an edge list lie, if it does not say so itself.</summary>
    public NodeTable? Nodes { get; init; }

    /// <summary>Stops to add to those that the network has.</summary>
    public StopTable? Stops { get; init; }

    /// <summary>How far, in metres, a row of <see cref="Stops"/> may lie from the node that stands for it.</summary>
    public double MaxStopDistance { get; init; } = 2000;

    /// <summary>
    /// How near, in metres, the loose end of a GeoJSON line must be to another line to join it; null chooses by the data.
    /// </summary>
    public double? JoinDistance { get; init; }

    /// <summary>The encoding of a text file that does not mark its own.</summary>
    public Encoding? Encoding { get; init; }
}

/// <summary>The vehicle that a network is made for.</summary>
/// <param name="IsTruck">Whether the rules for heavy goods vehicles apply, or those for cars.</param>
/// <param name="Tonnes">Its weight.</param>
/// <param name="Height">In metres.</param>
/// <param name="Width">In metres.</param>
/// <param name="Length">In metres.</param>
/// <param name="AxleTonnes">The load on its heaviest axle.</param>
/// <param name="TopSpeed">In km/h.</param>
internal sealed record Vehicle(bool IsTruck, double Tonnes, double Height, double Width, double Length, double AxleTonnes, double TopSpeed)
{
    public static Vehicle Truck { get; } =
        new(IsTruck: true, Tonnes: 40, Height: 4, Width: 2.55, Length: 16.5, AxleTonnes: 10, TopSpeed: 80);

    public static Vehicle Car { get; } = new(IsTruck: false, Tonnes: 2, Height: 1.6, Width: 1.8, Length: 4.8, AxleTonnes: 1, TopSpeed: 130);

    /// <summary>A heavy goods vehicle in law, and so in OpenStreetMap's hgv tags.</summary>
    public bool IsHeavy => IsTruck && Tonnes > 3.5;
}
