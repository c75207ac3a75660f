using System.Runtime.InteropServices;

namespace Gyrus.Imaging;

/// <summary>
/// Asks Linux to back large arrays with 2 MiB pages. Faulting fresh volumes in 4 KiB at a time otherwise takes a sixth of a
/// pipeline's time, and does not get faster with more threads.
/// </summary>
internal static partial class HugePages
{
    private const nint PageBytes = 2 << 20;
    private const int AdviseHugePages = 14;

    /// <summary>Only advice: the content stays as it is, and nothing depends on the array staying where it is.</summary>
    public static unsafe T[] Advise<T>(T[] array)
        where T : unmanaged
    {
        if (OperatingSystem.IsLinux() && (long)array.Length * sizeof(T) >= 2 * PageBytes)
        {
            fixed (T* first = array)
            {
                nint start = ((nint)first + PageBytes - 1) & -PageBytes, end = (nint)(first + array.Length) & -PageBytes;
                _ = Madvise(start, end - start, AdviseHugePages);
            }
        }

        return array;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Madvise(nint start, nint length, int advice);
}
