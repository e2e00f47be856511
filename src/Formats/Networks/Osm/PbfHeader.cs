using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using ProtoBuf;
using VppWorker.Formats.Files;

namespace VppWorker.Formats.Networks.Osm;

/// <summary>The first block of a PBF file, which lists what a reader must understand. OsmSharp passes over it.</summary>
internal static class PbfHeader
{
    private const int MaxBytes = 1 << 20;

    // Field numbers of BlobHeader, Blob and HeaderBlock.
    private const int DataSize = 3;
    private const int RawData = 1;
    private const int ZlibData = 3;
    private const int RequiredFeatures = 4;

    public static void RequireKnownFeatures(Stream content)
    {
        foreach (string feature in ReadRequiredFeatures(content))
        {
            if (feature == "HistoricalInformation")
                throw OsmReader.HistoryFile();
            if (feature is not ("OsmSchema-V0.6" or "DenseNodes"))
                throw new InputException($"the file requires the PBF feature {UserText.Quote(feature)}; write it again with: osmium cat");
        }
    }

    private static string[] ReadRequiredFeatures(Stream content)
    {
        try
        {
            byte[] blobHeader = Take(content, BinaryPrimitives.ReadInt32BigEndian(Take(content, sizeof(int))));
            byte[] blob = Take(content, NumberIn(blobHeader, DataSize));
            byte[] block = BytesIn(blob, RawData) is [byte[] raw] ? raw : Unzipped(BytesIn(blob, ZlibData).Single());
            return [.. BytesIn(block, RequiredFeatures).Select(Encoding.UTF8.GetString)];
        }
        catch (Exception error) when (error is not (InputException or OperationCanceledException))
        {
            throw new InputException("the PBF header is damaged, cut short or not zlib-compressed.", error);
        }
    }

    private static byte[] Take(Stream content, int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, MaxBytes);
        byte[] bytes = new byte[count];
        content.ReadExactly(bytes);
        return bytes;
    }

    private static byte[] Unzipped(byte[] zipped)
    {
        using var zlib = new ZLibStream(new MemoryStream(zipped), CompressionMode.Decompress);
        byte[] block = new byte[MaxBytes];
        return block[..zlib.ReadAtLeast(block, block.Length, throwOnEndOfStream: false)];
    }

    private static int NumberIn(byte[] message, int field)
    {
        var reader = ProtoReader.State.Create(message, model: null);
        for (int next = reader.ReadFieldHeader(); next > 0; next = reader.ReadFieldHeader())
        {
            if (next == field)
                return reader.ReadInt32();
            reader.SkipField();
        }

        return 0;
    }

    private static List<byte[]> BytesIn(byte[] message, int field)
    {
        List<byte[]> values = [];
        var reader = ProtoReader.State.Create(message, model: null);
        for (int next = reader.ReadFieldHeader(); next > 0; next = reader.ReadFieldHeader())
        {
            if (next == field)
                values.Add(reader.AppendBytes(Array.Empty<byte>()));
            else
                reader.SkipField();
        }

        return values;
    }
}
