using Gyrus.Tests.Robustness;
using SharpFuzz;

switch (args)
{
    case ["prepare", var folder]:
        Prepare(folder);
        return 0;
    case ["run", var parser]:
        Run(parser);
        return 0;
    case ["replay", var parser, .. var files]:
        return Replay(parser, files);
    default:
        Console.Error.WriteLine("Usage: prepare FOLDER | run PARSER | replay PARSER FILE... See docs/fuzzing.md.");
        return 2;
}

// Writes each parser's seeds, and copies of the libraries that report the branches that they take.
static void Prepare(string folder)
{
    foreach (Parser parser in Parsers.All)
    {
        using var trial = new Trial(parser.Name);
        string seeds = Directory.CreateDirectory(Path.Combine(folder, "seeds", parser.Name)).FullName;
        foreach ((int index, byte[] seed) in trial.Seeds.Index())
        {
            File.WriteAllBytes(Path.Combine(seeds, $"seed-{index}"), seed);
        }
    }

    foreach (string name in (string[])["Gyrus.dll", "Gyrus.Reports.dll"])
    {
        string library = Path.Combine(folder, "bin", name);
        File.Copy(Path.Combine(AppContext.BaseDirectory, name), library, overwrite: true);
        Fuzzer.Instrument(library, type => type.StartsWith("Gyrus.", StringComparison.Ordinal), Options.Value);
    }
}

static void Run(string parser)
{
    // Instrumented code may run only inside the callback.
    Trial? trial = null;
    Fuzzer.OutOfProcess.Run(input =>
    {
        using var content = new MemoryStream();
        input.CopyTo(content);
        (trial ??= new Trial(parser)).Accepts(content.ToArray());
    });
}

static int Replay(string parser, string[] files)
{
    using var trial = new Trial(parser);
    int faults = 0;
    foreach (string file in files)
    {
        try
        {
            Console.WriteLine($"{file}: {(trial.Accepts(File.ReadAllBytes(file)) ? "read" : "refused")}");
        }
        catch (Exception fault)
        {
            Console.WriteLine($"{file}: {fault}");
            faults++;
        }
    }

    return faults == 0 ? 0 : 1;
}
