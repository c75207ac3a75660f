using System.CommandLine;

namespace Gyrus.Cli.Commands;

/// <summary>Related top commands, known by name before they are declared.</summary>
internal sealed record CommandArea(Func<Command[]> Declare, params string[] Names);
