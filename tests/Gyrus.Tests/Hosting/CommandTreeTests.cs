using Gyrus.Cli.Commands;

namespace Gyrus.Tests.Hosting;

public class CommandTreeTests
{
    [Fact]
    public void EachAreaNamesItsCommands() =>
        Assert.All(CommandTree.Areas, area => Assert.Equal(area.Declare().Select(command => command.Name), area.Names));

    [Fact]
    public void ACommandLineDeclaresOnlyItsOwnArea() =>
        Assert.Equal("info", Assert.Single(CommandTree.BuildFor(["info", "t1w.nii"]).Subcommands).Name);

    [Theory]
    [InlineData]
    [InlineData("--quiet", "info")]
    [InlineData("unknown")]
    public void AnyOtherStartDeclaresAll(params string[] arguments) =>
        Assert.Equal(CommandTree.Areas.Sum(area => area.Names.Length), CommandTree.BuildFor(arguments).Subcommands.Count);
}
