namespace VppWorker.Formats;

/// <summary>The user's input or usage is at fault. The message is one line that names the place and the cause.</summary>
internal sealed class InputException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>True if a table lacks the columns or rows that make it the kind asked for. Another sheet may have them.</summary>
    public bool IsOtherTable { get; init; }
}
