namespace Gyrus.Reports;

/// <summary>A cell of a report's table that leads to another file. The address is a relative URI, already escaped.</summary>
internal sealed record Link(string Text, string Address);
