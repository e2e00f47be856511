namespace VppWorker.Solver.Methods;

/// <summary>What a method found.</summary>
/// <param name="Routes">Each leg's edges.</param>
/// <param name="RunningSum">Its own cost, in <see cref="Rates"/>. Equation 1 gives less where groups share edges by chance.</param>
internal sealed record Solution(int[][] Routes, double RunningSum);
