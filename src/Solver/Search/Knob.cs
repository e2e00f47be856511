namespace VppWorker.Solver.Search;
internal static class Knob { public static double Get(string n, double d) => Environment.GetEnvironmentVariable("K_" + n) is { } v ? double.Parse(v, System.Globalization.CultureInfo.InvariantCulture) : d; }
