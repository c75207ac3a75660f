using System.Runtime.CompilerServices;
using Gyrus.Atlases;

namespace Gyrus.Tests.Support;

/// <summary>
/// Gives the tests, and all programs that they start, an empty home folder and none of the user's settings. So no atlas is installed;
/// a test that installs one names a cache of its own.
/// </summary>
internal static class CleanEnvironment
{
    [ModuleInitializer]
    public static void Apply()
    {
        var home = new Scratch();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => home.Dispose();
        Environment.SetEnvironmentVariable("HOME", home.Folder);
        Environment.SetEnvironmentVariable(AtlasCache.FolderVariable, home["atlases"]);
        foreach (string name in new[] { "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "GYRUS_MEMORY_GB", "GYRUS_BTK_GRADIENT_AXES" })
        {
            Environment.SetEnvironmentVariable(name, null);
        }
    }
}
