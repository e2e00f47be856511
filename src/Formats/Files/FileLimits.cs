using VppWorker.Formats.Batches;

namespace VppWorker.Formats.Files;

/// <summary>Bounds on what is read, well above real use. Sizes of files count after unzipping.</summary>
internal static class FileLimits
{
    public const long NetworkBytes = 64L << 30;
    public const long TripBytes = 512L << 20;
    public const long StopBytes = 512L << 20;

    /// <summary>All parts of a workbook, unzipped; and again its sheet as text, since cells may share one long string.</summary>
    public const long WorkbookBytes = 256L << 20;

    public const int Trips = 1_000_000;
    public const int RowChars = 4 << 20;
    public const int IdChars = BatchLimits.MaxIdLength;
    public const int FeatureBytes = 64 << 20;
    public const int JsonDepth = 64;

    public static string Describe(long bytes) => bytes >= 1L << 30 ? $"{bytes >> 30} GiB" : $"{bytes >> 20} MiB";
}
