namespace VppWorker.Formats.Tables;

/// <summary>Values that every table spells alike.</summary>
internal static class Cells
{
    /// <summary>Empty, or one of the ways in which programs write a missing value.</summary>
    public static bool IsBlank(ReadOnlySpan<char> cell) =>
        cell is "" or "-" or "NA" or "N/A" or "n/a" or "NaN" or "nan" or "NaT" or "null" or "NULL" or "None" or "\\N";

    /// <summary>What people write where a name is not known yet: TBD, "not assigned", a question mark, or a formula's error.</summary>
    public static bool IsPlaceholder(ReadOnlySpan<char> cell) => HeaderName.Key(cell.ToString()) switch
    {
        "" => cell.Trim("?-–—_.*/ ").IsEmpty,
        "tbd" or "tba" or "tbc" or "tbn" or "na" or "none" or "null" or "nil" or "empty" or "blank" or "unknown" or "open" or "pending"
            or "unassigned" or "unallocated" or "unplanned" or "notassigned" or "notyetassigned" or "notallocated" or "notset"
            or "tobeassigned" or "tobedetermined" or "tobedecided" or "tobeconfirmed" or "tobeadvised" or "tobeannounced"
            or "notruck" or "novehicle" or "offen" or "nochoffen" or "unbekannt" or "keiner" or "keine" => true,
        "nn" or "ka" => cell.Contains('.'),
        "ref" or "value" or "name" or "nv" or "bezug" or "wert" => cell[0] == '#',
        _ => false,
    };

    /// <summary>Yes or no, as programs and spreadsheets in some languages write it; null for anything else.</summary>
    public static bool? Truth(ReadOnlySpan<char> cell) => cell switch
    {
        "true" or "1.0" or "1,0" or "1.00" or "1,00" => true,
        "false" or "0.0" or "0,0" or "0.00" or "0,00" => false,
        _ => HeaderName.Key(cell.ToString()) switch
        {
            "true" or "yes" or "y" or "t" or "1" or "wahr" or "ja" or "j" or "vrai" or "oui" or "verdadero" or "si" or "sí" => true,
            "false" or "no" or "n" or "f" or "0" or "falsch" or "nein" or "faux" or "non" or "falso" => false,
            _ => null,
        },
    };
}
