namespace VppWorker.Solver.Networks;

/// <summary>What a network knows beyond its nodes and roads.</summary>
/// <param name="Stops">The nodes that are stops, each with its name or null.</param>
/// <param name="CutOffCauses">For some nodes, what keeps the roads around them from the rest.</param>
/// <param name="ForbiddenTurns">Each as its nodes, whether or not roads join them.</param>
internal sealed record NetworkMarks(
    Dictionary<int, string?> Stops, Dictionary<int, string> CutOffCauses, IReadOnlyList<int[]> ForbiddenTurns);
