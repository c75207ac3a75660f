using System.CommandLine;
using System.Diagnostics;
using Gyrus.Cli.Commands;
using Gyrus.Cli.Commands.Tools;
using Gyrus.Cli.Hosting;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Hosting;

public class CompletionTests
{
    [Theory]
    [InlineData("gyrus lam", "laminar")]
    [InlineData("gyrus --threads 2 cortex s", "strip segment")]
    [InlineData("gyrus laminar layer --l", "--layers")]
    [InlineData("gyrus info --q", "--quiet")]
    [InlineData("gyrus dwi track scan.nii --algorithm e", "euler")]
    [InlineData("gyrus completion ", "bash fish powershell zsh")]
    [InlineData("gyrus demo --name fetal f", "fetal")]
    [InlineData("gyrus cortex run --t1w ", "")]
    [InlineData("gyrus info ", "")]
    public void WordsFollowFromTheDeclarations(string line, string expected) => Assert.Equal(
        expected.Split(' ', StringSplitOptions.RemoveEmptyEntries).Order(),
        CommandLine.Succeeds("completion", "bash", "--line", line).Split('\n')[..^1].Select(each => each.Split('\t')[0]).Order());

    [Fact]
    public void EveryOptionOfEveryCommandIsOffered()
    {
        static IEnumerable<Command> All(Command command) => command.Subcommands.Where(below => !below.Hidden).SelectMany(All).Prepend(command);
        Assert.All(All(CommandTree.Build()), command => Assert.Superset(
            command.Options.Where(option => !option.Hidden).Select(option => option.Name).ToHashSet(),
            Suggestions.For($"{Declare.FullName(command)} -").Select(suggestion => suggestion.Word).ToHashSet()));
    }

    [Fact]
    public void AnUnknownShellIsRefused() => Assert.Contains("powershell", CommandLine.Refuses("completion", "csh"));

    [InstalledFact("zsh")]
    public void BashCompletesAtItsPrompt() => AssertTabs("bash --norc", "eval \"$(gyrus completion bash)\"");

    [InstalledFact("zsh")]
    public void ZshCompletesAtItsPrompt() => AssertTabs("zsh -f", "autoload compinit; compinit -u -D; eval \"$(gyrus completion zsh)\"");

    [InstalledFact("fish")]
    public void FishCompletes() => Assert.Matches(
        "^layer\t.+\nscan.nii",
        Run("fish", "--no-config", "-c", "gyrus completion fish | source; complete -C 'gyrus laminar lay'; complete -C 'gyrus info sc'"));

    [InstalledFact("pwsh")]
    public void PowerShellCompletes() => Assert.Equal("layer\n./scan.nii\n", Run("pwsh", "-NoProfile", "-Command", """
        gyrus completion powershell | Out-String | Invoke-Expression
        foreach ($line in 'gyrus laminar lay', 'gyrus info sc') { (TabExpansion2 $line $line.Length).CompletionMatches.CompletionText }
        """));

    /// <summary>Types a line with Tabs at a terminal, which zsh's zpty provides. Ctrl+A then puts "echo" before the completed line.</summary>
    private static void AssertTabs(string shell, string setUp) => Assert.Contains(
        "typed: gyrus laminar layer --rim scan.nii",
        Run("zsh", "-fc", """
            zmodload zsh/zpty; zpty shell $1; zpty -w shell $2; zpty -w shell 'echo rea""dy'; zpty -r shell seen '*ready*'
            zpty -w shell $'gyrus lam\tlay\t--ri\tsc\t\C-Aecho typ""ed: '; zpty -r shell seen $'*typed:*\n'; print -r -- $seen
            """, "zsh", shell, setUp));

    private static string Run(string shell, params string[] arguments)
    {
        using var scratch = new Scratch();
        File.WriteAllText(scratch["scan.nii"], "");
        File.CreateSymbolicLink(scratch["gyrus"], Path.Combine(AppContext.BaseDirectory, "Gyrus.Cli"));
        var start = new ProcessStartInfo(shell, arguments) { WorkingDirectory = scratch.Folder, RedirectStandardOutput = true };
        start.Environment["PATH"] = scratch.Folder + Path.PathSeparator + start.Environment["PATH"];
        (start.Environment["HOME"], start.Environment["TERM"], start.Environment["EDITOR"]) = (scratch.Folder, "dumb", "emacs");
        start.Environment["POWERSHELL_TELEMETRY_OPTOUT"] = "1";

        // Bash would write its history on hanging up, while the folder is being removed.
        start.Environment["HISTFILE"] = "/dev/null";
        using Process process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        if (!process.WaitForExit(TimeSpan.FromMinutes(2)))
        {
            process.Kill(entireProcessTree: true);
        }

        return output.Result;
    }
}
