using System.Text;
using VppWorker.Formats.Networks.EdgeLists;
using VppWorker.Formats.Networks.Rules;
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

    /// <summary>Told the stage under way, and the share of it that is done or else NaN.</summary>
    public Action<string, double>? Progress { get; init; }

    /// <summary>The flags that ask for this vehicle, these costs and these platoon roads. It is empty for the defaults.</summary>
    public string AsFlags()
    {
        Vehicle usual = Vehicle.IsTruck ? Vehicle.Truck : Vehicle.Car;
        IReadOnlyList<string>? platoonRoads = PlatoonRoads ?? (PlatoonsOnMainRoads ? RoadRules.MainRoads : null);
        string?[] flags =
        [
            Vehicle.IsTruck ? null : "--profile car",
            Measure("--weight", vehicle => vehicle.Tonnes),
            Measure("--height", vehicle => vehicle.Height),
            Measure("--width", vehicle => vehicle.Width),
            Measure("--length", vehicle => vehicle.Length),
            Measure("--axle-load", vehicle => vehicle.AxleTonnes),
            Measure("--max-speed", vehicle => vehicle.TopSpeed),
            CostIsLength ? "--cost length" : null,
            platoonRoads is null ? null : $"--platoon-roads {string.Join(',', platoonRoads.Order(StringComparer.Ordinal))}",
        ];
        return string.Join(' ', flags.OfType<string>());

        string? Measure(string flag, Func<Vehicle, double> of) =>
            of(Vehicle) == of(usual) ? null : FormattableString.Invariant($"{flag} {of(Vehicle):0.##}");
    }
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

    /// <summary>
    /// 80,000 lb, 13'6", 102 inches and 20,000 lb on an axle, with a 53-foot trailer. Each is rounded down, so that a sign for just that
    /// size lets it pass, also where a mapper has converted it.
    /// </summary>
    public static Vehicle UsTruck { get; } =
        Truck with { Tonnes = 36.28, Height = 4.11, Width = 2.59, Length = 21.9, AxleTonnes = 9.07, RestHours = 10 };

    public static Vehicle Car { get; } = new(IsTruck: false, Tonnes: 2, Height: 1.6, Width: 1.8, Length: 4.8, AxleTonnes: 1, TopSpeed: 130);

    /// <summary>How long its driver's daily rest is, for which a stop must let it stand.</summary>
    public double RestHours { get; init; } = 11;

    /// <summary>A truck of over 12 m is a tractor with a trailer.</summary>
    public bool HasTrailer => IsTruck && Length > 12;

    /// <summary>A heavy goods vehicle in law, and so in OpenStreetMap's hgv tags.</summary>
    public bool IsHeavy => IsTruck && Tonnes > 3.5;
}
