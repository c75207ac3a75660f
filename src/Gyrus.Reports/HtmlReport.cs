using System.Globalization;
using System.Net;
using System.Text;
using Gyrus.Formats;
using Gyrus.Pipelines;

namespace Gyrus.Reports;

/// <summary>One HTML file with its pictures inside and no scripts. Every string given to it is shown as text.</summary>
internal sealed class HtmlReport(string title, string subtitle = "")
{
    private const int LongestBar = 240, WidestSmallPicture = 900, MostRowsShown = 40;
    private readonly StringBuilder facts = new();
    private readonly List<string> warnings = [];
    private readonly List<(string Heading, StringBuilder Content)> sections = [];

    private StringBuilder Current => (sections.Count > 0 ? this : Section("Results")).sections[^1].Content;

    /// <summary>Adds to the summary at the top.</summary>
    public HtmlReport Fact(string name, object? value) => Add(facts, $"<div><dt>{Text(name)}</dt><dd>{Text(value)}</dd></div>");

    /// <summary>Adds to the warnings, which come before all sections.</summary>
    public HtmlReport Warnings(IEnumerable<string> messages)
    {
        warnings.AddRange(messages);
        return this;
    }

    public HtmlReport Section(string heading, string? text = null)
    {
        sections.Add((heading, new StringBuilder()));
        return text is null ? this : Paragraph(text);
    }

    /// <summary>Adds the facts, warnings and sections of a part, such as the one that a step of a pipeline drew and stored.</summary>
    public HtmlReport Include(HtmlReport part)
    {
        facts.Append(part.facts);
        sections.AddRange(part.sections.Select(section => (section.Heading, new StringBuilder().Append(section.Content))));
        return Warnings(part.warnings);
    }

    public HtmlReport Paragraph(string text) => Add(Current, $"<p>{Text(text)}</p>");

    /// <summary>Small pictures that follow one another stand side by side.</summary>
    public HtmlReport Figure(Picture picture, string caption) => Add(
        Current,
        (picture.Width is > 0 and <= WidestSmallPicture and var width ? $"<figure class=\"small\" style=\"width:{width}px\">" : "<figure>")
        + $"<img alt=\"{Text(caption)}\" src=\"data:{picture.MediaType};base64,{Convert.ToBase64String(picture.Bytes)}\">"
        + $"<figcaption>{Text(caption)}</figcaption></figure>");

    /// <summary>Cells are text, lists of lines, links or numbers. Numbers are rounded to four figures, and null and NaN become n/a.</summary>
    public HtmlReport Table(IEnumerable<string> columns, IEnumerable<IEnumerable<object?>> rows)
    {
        object?[][] cells = [.. rows.Select(row => row.ToArray())];
        bool IsNumeric(int column) => cells.Any(row => row.ElementAtOrDefault(column) is IFormattable and not Enum);
        string[] styles = [.. columns.Select((_, column) => IsNumeric(column) ? " class=\"number\"" : "")];
        string Row(string tag, IEnumerable<object?> row) =>
            $"<tr>{string.Concat(row.Zip(styles, (cell, style) => $"<{tag}{style}>{Cell(cell)}</{tag}>"))}</tr>\n";
        IEnumerable<string> lines = cells.Select(row => Row("td", row)).Prepend(Row("th", columns));
        return cells.Length > MostRowsShown
            ? Add(Current, $"<div class=\"long\">{TableOf(lines)}<p>{cells.Length} rows; the table scrolls.</p></div>")
            : AddTable(lines);
    }

    /// <summary>Adds a section with the time of each step so far.</summary>
    public HtmlReport Steps(RunLog log)
    {
        IReadOnlyList<StepTime> steps = log.Steps;
        double longest = steps.Select(step => step.Seconds).Append(1e-3).Max();
        string Row(StepTime step) => FormattableString.Invariant($"<tr><td>{Text(step.Step)}</td><td class=\"number\">{step.Seconds:F2} s</td>")
            + $"<td><div class=\"bar\" style=\"width:{(int)(LongestBar * step.Seconds / longest)}px\"></div></td></tr>\n";
        return Section("Time", FormattableString.Invariant($"{steps.Sum(step => step.Seconds):F1} s in all.")).AddTable(steps.Select(Row));
    }

    public void Save(string path) => AtomicFile.WriteText(path, ToString());

    public override string ToString()
    {
        string links = string.Concat(sections.Select((section, i) => $"<a href=\"#s{i}\">{Text(section.Heading)}</a>"));
        string warned = string.Concat(warnings.Distinct().Select(warning => $"<li>{Text(warning)}</li>"));
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Text(title)}</title>
            <style>{Assets.Text("report.css")}</style>
            </head>
            <body>
            <header><h1>{Text(title)}</h1><p>{Text(subtitle)}</p></header>
            <nav>{links}</nav>
            <dl>{facts}</dl>
            {(warned.Length > 0 ? $"<section class=\"warnings\"><h2>Warnings</h2><ul>{warned}</ul></section>" : "")}
            {string.Concat(sections.Select((section, i) => $"<section id=\"s{i}\"><h2>{Text(section.Heading)}</h2>\n{section.Content}</section>\n"))}
            <footer>Made by Gyrus {typeof(HtmlReport).Assembly.GetName().Version?.ToString(3)}.</footer>
            </body>
            </html>

            """;
    }

    private static string Cell(object? value) => value switch
    {
        Link link => $"<a href=\"{Text(link.Address)}\">{Text(link.Text)}</a>",
        IReadOnlyList<string> lines => string.Join("<br>", lines.Select(Text)),
        _ => Text(value),
    };

    private static string Text(object? value) => WebUtility.HtmlEncode(value switch
    {
        null or float.NaN or double.NaN => "n/a",
        float or double => Rounded(Convert.ToDouble(value, CultureInfo.InvariantCulture)),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    });

    private static string Rounded(double value) => value.ToString(Math.Abs(value) is >= 1000 and < 1e9 ? "F0" : "G4", CultureInfo.InvariantCulture);

    private static string TableOf(IEnumerable<string> rows) => $"<div class=\"table\"><table>\n{string.Concat(rows)}</table></div>";

    private HtmlReport AddTable(IEnumerable<string> rows) => Add(Current, TableOf(rows));

    private HtmlReport Add(StringBuilder part, string html)
    {
        part.Append(html).Append('\n');
        return this;
    }
}
