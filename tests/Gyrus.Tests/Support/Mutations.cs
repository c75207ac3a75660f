namespace Gyrus.Tests.Support;

/// <summary>Damages a file in many seeded ways, to show that its reader either copes or refuses it by name.</summary>
internal static class Mutations
{
    /// <param name="path">A sound file; it is restored afterwards.</param>
    /// <param name="read">Reads all of it.</param>
    /// <param name="rounds">The number of damaged copies.</param>
    /// <param name="reach">How far into the file the damage may lie.</param>
    public static void AreReadOrRefused(string path, Action read, int rounds = 200, int reach = int.MaxValue)
    {
        read();
        byte[] sound = File.ReadAllBytes(path);
        var random = new Random(1);
        int refused = 0;
        for (int round = 0; round < rounds; round++)
        {
            File.WriteAllBytes(path, Damage(sound, random, reach));
            Exception? error = Record.Exception(read);
            Assert.True(error is null or InputException { File: not null }, $"round {round}: {error}");
            refused += error is null ? 0 : 1;
        }

        File.WriteAllBytes(path, sound);
        Assert.True(refused > 0, "no damage was noticed");
    }

    public static byte[] Damage(byte[] sound, Random random, int reach = int.MaxValue)
    {
        byte[][] extremes =
            [[0, 0, 0, 0], [255, 255, 255, 255], [255, 255, 255, 127], [.. "-1"u8], [.. "99999999999"u8], [.. "1e999"u8], [.. "\n"u8], [.. "0"u8]];
        byte[] bytes = sound;
        for (int changes = random.Next(1, 4); changes > 0 && bytes.Length > 0; changes--)
        {
            int at = random.Next(Math.Min(bytes.Length, reach));
            byte[] extreme = extremes[random.Next(extremes.Length)];
            byte[] From(int start) => bytes[Math.Min(start, bytes.Length)..];
            bytes = random.Next(12) switch
            {
                0 => bytes[..at],
                1 => [.. bytes[..at], .. From(at + random.Next(1, 30))],
                2 or 3 => [.. bytes[..at], .. extreme, .. From(at)],
                < 8 => [.. bytes[..at], .. extreme, .. From(at + extreme.Length)],
                _ => [.. bytes[..at], (byte)(bytes[at] ^ 1 << random.Next(8)), .. From(at + 1)],
            };
        }

        return bytes;
    }
}
