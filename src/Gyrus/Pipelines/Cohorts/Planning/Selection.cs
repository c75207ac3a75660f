using Gyrus.Formats.Bids;

namespace Gyrus.Pipelines.Cohorts.Planning;

/// <summary>The subjects and sessions that the user asked for. A label that matches nothing is refused.</summary>
internal sealed class Selection
{
    private readonly BidsLayout layout;
    private readonly string[] labels;
    private readonly bool isWhole;

    public Selection(BidsLayout layout, CohortOptions options)
    {
        this.layout = layout;
        string[] chosen = [.. options.Subjects.Select(word => Resolve(word, "sub-", layout.Subjects))];
        Subjects = [.. layout.Subjects.Where(subject => chosen.Length == 0 || chosen.Contains(subject))];
        string[] present = options.Sessions.Count == 0 ? [] : [.. Subjects.SelectMany(All).Select(session => session.Label).OfType<string>()];
        isWhole = chosen.Length == 0;
        labels = [.. options.Sessions.Select(word => Resolve(word, "ses-", present))];
    }

    public IReadOnlyList<string> Subjects { get; }

    /// <summary>Warnings of what is left out although it seems to belong to the selection.</summary>
    public IEnumerable<string> Strays() =>
        (isWhole ? BidsStrays.Subjects(layout) : []).Concat(Subjects.SelectMany(subject => BidsStrays.Within(layout, subject)));

    public bool Includes(string? session) => labels.Length == 0 || labels.Contains(session);

    /// <summary>Every session of a subject, chosen or not.</summary>
    public IReadOnlyList<BidsSession> All(string subject)
    {
        try
        {
            return layout.Sessions(subject);
        }
        catch (InputException)
        {
            // The same fault arises when this session's images are listed, where it fails this subject alone.
            return [new BidsSession(Path.Combine(layout.Root, $"sub-{subject}"), subject, null)];
        }
    }

    private string Resolve(string word, string start, IReadOnlyList<string> present) =>
        word.StartsWith(start, StringComparison.Ordinal) && present.Contains(word[start.Length..]) ? word[start.Length..]
        : present.Contains(word) ? word
        : throw new InputException(layout.Root, $"there is no {start} folder for the label '{word}'. "
            + (present.Count == 0 ? "There are none." : $"The labels start with {string.Join(", ", present.Distinct().Take(5))}."));
}
