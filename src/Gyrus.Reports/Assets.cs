namespace Gyrus.Reports;

/// <summary>The files built into this assembly.</summary>
internal static class Assets
{
    public static bool Has(string name) => typeof(Assets).Assembly.GetManifestResourceNames().Contains(name);

    public static Stream Open(string name) => typeof(Assets).Assembly.GetManifestResourceStream(name)!;

    public static string Text(string name)
    {
        using var reader = new StreamReader(Open(name));
        return reader.ReadToEnd();
    }
}
