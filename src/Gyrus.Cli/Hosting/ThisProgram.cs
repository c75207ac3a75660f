using System.Reflection;

namespace Gyrus.Cli.Hosting;

/// <summary>How another process starts this very program, however it was installed.</summary>
internal static class ThisProgram
{
    public static string[] Words => Environment.ProcessPath switch
    {
        null => ["gyrus"],
        var host when Path.GetFileNameWithoutExtension(host) == "dotnet" => [host, Library],
        var own => Assembly.GetEntryAssembly() == typeof(ThisProgram).Assembly ? [own] : ["dotnet", Library],
    };

    private static string Library => Path.Combine(AppContext.BaseDirectory, "Gyrus.Cli.dll");
}
