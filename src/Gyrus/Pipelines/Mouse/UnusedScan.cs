namespace Gyrus.Pipelines.Mouse;

/// <summary>A scan that was left out.</summary>
/// <param name="Name">Its file or folder.</param>
/// <param name="Reason">Why.</param>
/// <param name="IsFault">Whether something is wrong with it; otherwise it just is not needed.</param>
public sealed record UnusedScan(string Name, string Reason, bool IsFault)
{
    /// <summary>The reason names files without their folder, so that it stays true if they move.</summary>
    internal static UnusedScan Of(string name, InputException fault)
    {
        string reason = fault.File is { } file && Path.GetDirectoryName(file) is { Length: > 1 } folder
            ? fault.Message.Replace(folder + Path.DirectorySeparatorChar, "", StringComparison.Ordinal)
            : fault.Message;
        return new UnusedScan(name, reason.StartsWith(name + ": ", StringComparison.Ordinal) ? reason[(name.Length + 2)..] : reason, IsFault: true);
    }

    /// <inheritdoc/>
    public override string ToString() => $"{Name} is not used: {Reason}";
}
