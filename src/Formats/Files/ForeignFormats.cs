namespace VppWorker.Formats.Files;

/// <summary>Files that people try and that we do not read.</summary>
internal static class ForeignFormats
{
    /// <summary>What the file is and how to turn it into one we read; null if it is none of these.</summary>
    public static string? Advice(ReadOnlySpan<byte> head) => head switch
    {
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "this is an .xls workbook, or one with a password; save it as .xlsx without one, or as CSV.",
        [(byte)'B', (byte)'Z', (byte)'h', >= (byte)'1' and <= (byte)'9', ..] => "this is a bzip2 file; unpack it with bunzip2.",
        [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', ..] => "this is an xz file; unpack it with unxz.",
        [0x28, 0xB5, 0x2F, 0xFD, ..] => "this is a Zstandard file; unpack it with unzstd.",
        [0, 0, 0x27, 0x0A, ..] => "this is a shapefile; convert it with: ogr2ogr -t_srs EPSG:4326 roads.geojson FILE",
        _ when head.StartsWith("SQLite format 3"u8) => "this is a GeoPackage; convert it with: ogr2ogr -t_srs EPSG:4326 roads.geojson FILE",
        _ when head.StartsWith("PAR1"u8) => "this is a Parquet file; export it as CSV.",
        _ when head.StartsWith("version https://git-lfs"u8) => "this is a Git LFS pointer; fetch the file with: git lfs pull",
        [0xFF, 0xE0, 4, (byte)'o', (byte)'5', ..] => "this is an o5m file; convert it with: osmium cat FILE -o roads.osm.pbf",
        _ when head.IndexOf("<END OF METADATA>"u8) >= 0 || head.StartsWith("<NUMBER OF "u8) =>
            "this is a TNTP file; save its links as CSV with the columns from, to, length_m and duration_s, and its nodes for --nodes.",
        [(byte)'c' or (byte)'p', (byte)' ', ..] when head.StartsWith("p sp "u8) || head.IndexOf("\np sp "u8) >= 0 =>
            "this is a DIMACS graph; save its arcs as CSV with the columns from, to, length_m and duration_s, and its nodes for --nodes.",
        _ => null,
    };
}
