namespace Gyrus.Formats;

/// <summary>Has a say in each file that <see cref="AtomicFile"/> writes.</summary>
internal interface IWriteGuard
{
    /// <summary>A new path in a folder, under which a file is written until it is whole.</summary>
    string TemporaryIn(string folder);

    /// <summary>Whether a whole file may now take its name. If not, it is dropped.</summary>
    bool Admit(string path, string temporary);
}
