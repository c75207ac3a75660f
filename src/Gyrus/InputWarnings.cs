namespace Gyrus;

/// <summary>
/// Doubts about input that was used all the same, from calls whose result has no place for them: a header that contradicts itself,
/// a gradient table that had to be rescaled, a mask that lies mostly beside its image.
/// </summary>
public static class InputWarnings
{
    private static readonly AsyncLocal<Listener?> Current = new();

    /// <summary>
    /// Hands each different warning of the calling code, and of all that it starts, to <paramref name="warn"/>, one at a time, until the
    /// result is disposed of. An inner listener takes the place of an outer one.
    /// </summary>
    public static IDisposable Listen(Action<string> warn) => Current.Value = new Listener(warn, Current.Value);

    /// <summary>For files that Gyrus knows, and reads rightly in spite of their faults.</summary>
    internal static IDisposable Ignore() => Listen(_ => { });

    internal static void Raise(string warning) => Current.Value?.Hear(warning);

    /// <summary>Raises a warning that starts with its file's name, if that is known.</summary>
    internal static void Raise(string? file, string warning) => Raise(file is null ? warning : $"{file}: {warning}");

    private sealed class Listener(Action<string> warn, Listener? outer) : IDisposable
    {
        private readonly HashSet<string> heard = [];

        public void Hear(string warning)
        {
            lock (heard)
            {
                if (heard.Add(warning))
                {
                    warn(warning);
                }
            }
        }

        public void Dispose() => Current.Value = outer;
    }
}
