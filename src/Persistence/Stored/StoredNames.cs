using VppWorker.Dispatch.Requests;
using VppWorker.Solver;
using VppWorker.Solver.Plans;

namespace VppWorker.Persistence.Stored;

/// <summary>The names under which the values of enumerations are stored.</summary>
internal static class StoredNames
{
    public static NameTable<WaitReason> WaitReasons { get; } =
        new((WaitReason.Platoon, "platoon"), (WaitReason.Break, "break"), (WaitReason.Rest, "rest"), (WaitReason.Unplanned, "unplanned"));

    public static NameTable<DriverActivity> Activities { get; } = new(
        (DriverActivity.Drive, "drive"),
        (DriverActivity.EmptyRun, "empty_run"),
        (DriverActivity.Work, "work"),
        (DriverActivity.Break, "break"),
        (DriverActivity.Rest, "rest"),
        (DriverActivity.Wait, "wait"));

    public static NameTable<DriverRules> Rules { get; } = new((DriverRules.None, "none"), (DriverRules.Eu, "eu"), (DriverRules.Us, "us"));

    public static NameTable<WindowKind> WindowKinds { get; } = new(
        (WindowKind.Bookings, "bookings"),
        (WindowKind.Urgent, "urgent"),
        (WindowKind.Review, "review"),
        (WindowKind.NewNetwork, "new_network"));
}

internal sealed class NameTable<T>(params (T Value, string Name)[] entries)
    where T : struct, Enum
{
    private readonly Dictionary<T, string> names = entries.ToDictionary(entry => entry.Value, entry => entry.Name);
    private readonly Dictionary<string, T> values = entries.ToDictionary(entry => entry.Name, entry => entry.Value);

    public string NameOf(T value) => names[value];

    public T ValueOf(string name) => values.TryGetValue(name, out T value)
        ? value
        : throw new InvalidDataException($"The stored {typeof(T).Name} '{name}' is unknown to this version. Upgrade it.");
}
