namespace Gyrus.Tests.Support;

/// <summary>Gathers the library's warnings about its input for as long as it lives.</summary>
internal sealed class Heard : IDisposable
{
    private readonly List<string> warnings = [];
    private readonly IDisposable listener;

    public Heard() => listener = InputWarnings.Listen(warnings.Add);

    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>Asserts that some work gives exactly one warning, which holds a text, and returns the work's result.</summary>
    public static T Once<T>(string text, Func<T> work)
    {
        using var heard = new Heard();
        T result = work();
        Assert.Contains(text, Assert.Single(heard.Warnings));
        return result;
    }

    /// <summary>Asserts that some work gives no warning, and returns its result.</summary>
    public static T Nothing<T>(Func<T> work)
    {
        using var heard = new Heard();
        T result = work();
        Assert.Empty(heard.Warnings);
        return result;
    }

    public void Dispose() => listener.Dispose();
}
