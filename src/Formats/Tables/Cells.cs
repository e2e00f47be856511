namespace VppWorker.Formats.Tables;

/// <summary>Values that every table spells alike.</summary>
internal static class Cells
{
    /// <summary>Empty, or one of the ways in which programs write a missing value.</summary>
    public static bool IsBlank(ReadOnlySpan<char> cell) =>
        cell is "" or "-" or "NA" or "N/A" or "n/a" or "NaN" or "nan" or "NaT" or "null" or "NULL" or "None" or "\\N";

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
