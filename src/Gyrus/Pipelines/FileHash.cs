using System.Security.Cryptography;
using System.Text;
using Gyrus.Formats;

namespace Gyrus.Pipelines;

/// <summary>SHA-256, in hexadecimal.</summary>
internal static class FileHash
{
    /// <summary>The hash of the content of files, one after another.</summary>
    public static string Of(params IEnumerable<string> files)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        byte[] buffer = new byte[1 << 16];
        foreach (string file in files)
        {
            InputFile.Guard(file, () =>
            {
                using Stream stream = InputFile.Length(file) > 0 ? InputFile.OpenPlain(file) : Stream.Null;
                for (int length; (length = stream.Read(buffer)) > 0;)
                {
                    hash.AppendData(buffer, 0, length);
                }

                return hash;
            });
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    /// <summary>Twelve digits that stand for a text in a file's name.</summary>
    public static string Tag(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 6);
}
