using VppWorker.Formats.Files;
using VppWorker.Formats.Tables;

namespace VppWorker.Formats.Networks.EdgeLists;

/// <summary>The units in the config.csv of a GMNS network; null where it names none.</summary>
/// <param name="LongLength">That of the links' lengths.</param>
/// <param name="ShortLength">That of widths and the like.</param>
/// <param name="KmPerHour">That of free_speed.</param>
internal sealed record GmnsConfig(LengthUnit? LongLength, LengthUnit? ShortLength, double? KmPerHour)
{
    private const long MaxBytes = 1 << 20;

    public static GmnsConfig None { get; } = new(null, null, null);

    /// <summary>Reads the config.csv in the folder of the links. It names no units if there is none, or it is another program's.</summary>
    public static GmnsConfig Beside(string linksPath)
    {
        string path = Path.Combine(Path.GetDirectoryName(linksPath) ?? "", "config.csv");
        bool mayBeOne = linksPath != "-" && new FileInfo(path) is { Exists: true, Length: > 0 and <= MaxBytes };
        return mayBeOne ? InputFile.Read(path, MaxBytes, Read, CancellationToken.None) : None;
    }

    private static GmnsConfig Read(InputFile file)
    {
        using var table = new CsvTable(new InputText(file), NamedColumns.Recogniser("dataset_name long_length short_length speed crs"));
        var names = new NamedColumns(table);
        if (!names.Has("dataset_name long_length short_length") || !table.MoveNext())
            return None;

        int longLength = names.Take("long_length");
        int speed = names.Take("speed");
        return new GmnsConfig(
            LengthUnits.Named(KeyAt(longLength)) ?? Unknown<LengthUnit>(longLength, "meter, kilometer, mile or foot"),
            LengthUnits.Named(KeyAt(names.Take("short_length"))),
            KeyAt(speed) switch
            {
                "kph" or "kmh" or "kmph" or "kmhr" or "kilometersperhour" or "kilometresperhour" or "kilometerperhour" => 1,
                "mph" or "mih" or "milesperhour" or "mileperhour" => LengthUnits.Mile / 1000,
                "ms" or "mps" or "meterspersecond" or "metrespersecond" or "meterpersecond" => 3.6,
                _ => Unknown<double?>(speed, "kph, mph or m/s"),
            });

        string KeyAt(int column) => HeaderName.Key(table.Row[column].ToString());

        T? Unknown<T>(int column, string known) => Cells.IsBlank(table.Row[column])
            ? default
            : throw new InputException($"line {table.Row.Line}: {table.DescribeCell(column, $"is not {known}")}.");
    }
}
