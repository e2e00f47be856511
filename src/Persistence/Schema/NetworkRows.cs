using NetTopologySuite.Geometries;

namespace VppWorker.Persistence.Schema;

/// <summary>One immutable version of a named network. <c>FileId</c> is null unless it has <see cref="FilePartRow"/>s.</summary>
internal sealed record NetworkRow(
    int Id, string Name, int Version, bool IsPlanar, int NodeCount, int EdgeCount, string Source, DateTimeOffset ImportedAt, Guid? FileId);

/// <summary>A part of the prepared file that a network was imported from.</summary>
internal sealed record FilePartRow(int NetworkId, int Part, byte[] Bytes);

/// <summary><c>X</c> and <c>Y</c> are exactly as imported; <c>Geom</c> is for maps.</summary>
internal sealed record NodeRow(int NetworkId, int Node, string NodeId, double X, double Y, Point Geom, string? CutOffBy);

/// <summary>A node at which a vehicle may wait. It repeats the node's id and place, so that views need not search all nodes.</summary>
internal sealed record StopRow(int NetworkId, int Node, string NodeId, string? Name, Point Geom);

/// <summary><c>Bends</c> holds x and y of each bend in turn, exactly as imported; <c>Geom</c> is for maps.</summary>
internal sealed record EdgeRow(
    int NetworkId, int Edge, int FromNode, int ToNode, double LengthM, double DurationS, double Cost, bool Platoon, double[]? Bends,
    LineString Geom, bool IsLocal, bool ClosedToTripEnds);

/// <summary>Three or more nodes, by their numbers, that no route may pass in a row.</summary>
internal sealed record ForbiddenTurnRow(int NetworkId, int Turn, int[] Nodes);
