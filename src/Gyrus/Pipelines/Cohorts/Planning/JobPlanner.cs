using Gyrus.Formats.Bids;

namespace Gyrus.Pipelines.Cohorts.Planning;

/// <summary>Turns sessions into jobs. Whatever is wrong with one session becomes the refusal of its job.</summary>
internal sealed class JobPlanner(DerivativeFolder folder, CohortOptions options)
{
    private readonly PipelineInputs inputs = folder.Pipeline switch
    {
        CohortPipeline.Cortex => new CortexInputs(folder.Dataset, options),
        CohortPipeline.Fetal => new FetalInputs(folder.Dataset, options),
        _ => new MouseInputs(folder.Dataset, options),
    };

    public IReadOnlyList<PlannedJob> Plan(Selection selection)
    {
        if (options.Masks is { } masks && !Directory.Exists(masks))
        {
            throw new InputException(masks, "there is no such folder of masks.");
        }

        PlannedJob[] jobs = [.. selection.Subjects.SelectMany(subject => OfSubject(selection.All(subject)))
            .Where(job => selection.Includes(job.Session.Label) && (options.Job ?? job.Name) == job.Name).Select(Complete)];
        if (jobs.GroupBy(job => job.Name).FirstOrDefault(namesakes => namesakes.Count() > 1) is { } clash)
        {
            throw new InputException(
                clash.Last().Session.Folder, $"this and {clash.First().Session.Folder} would share the name {clash.Key}; rename one.");
        }

        return jobs.Length > 0 ? jobs : throw new InputException(folder.Dataset, $"there is no job named '{options.Job}'; --dry-run lists them.");
    }

    private IEnumerable<PlannedJob> OfSubject(IReadOnlyList<BidsSession> sessions)
    {
        PlannedJob[][] found = [.. sessions.Select(OfSession)];
        bool hasImages = found.Any(jobs => jobs.Length > 0);
        return sessions.Zip(found).SelectMany(pair => pair.Second.Length > 0 ? pair.Second : [Lacking(pair.First) with { IsSkipped = hasImages }]);
    }

    private PlannedJob[] OfSession(BidsSession session)
    {
        try
        {
            PlannedJob[] jobs = [.. inputs.Find(session)];
            string[] leftOut = [.. inputs.LeftOut(session, jobs)];
            return [.. jobs.GroupBy(job => job.Name).Select(namesakes => namesakes.First() with
            {
                Warnings =
                [
                    .. session.Warnings, .. leftOut,
                    .. namesakes.Skip(1).Select(job => $"{job.Sources[0].Path} is left out, as its results would have the names of another's."),
                ],
            })];
        }
        catch (InputException fault)
        {
            return [new PlannedJob(session.Name, session) { Refusal = fault.Message }];
        }
    }

    private PlannedJob Lacking(BidsSession session) => new(session.Name, session)
    {
        Refusal = $"the {folder.PipelineWord} pipeline needs {inputs.Need}, and there is none"
            + (options.Filters.Count > 0 ? " that --filter allows." : "."),
        Warnings = [.. session.Warnings, .. inputs.LeftOut(session, [])],
    };

    private PlannedJob Complete(PlannedJob job)
    {
        if (job.Refusal is not null)
        {
            return job;
        }

        job = job with
        {
            Arguments =
            [
                folder.PipelineWord, "run", .. job.Arguments, "--output", folder.Results(job.Session.Subject, job.Session.Label), "--name", job.Name,
                .. options.Overwrite ? ["--overwrite"] : Array.Empty<string>(), .. options.PipelineArguments.Select(word => Fill(word, job)),
            ],
        };
        try
        {
            return job with { PeakBytes = inputs.PeakBytes(job) };
        }
        catch (InputException fault)
        {
            return job with { Refusal = fault.Message };
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            // A header that trips a reader up will do so again in the job's own process, where it harms no other job.
            return job;
        }
    }

    private static string Fill(string word, PlannedJob job) => word
        .Replace("{name}", job.Name, StringComparison.Ordinal)
        .Replace("{subject}", job.Session.Subject, StringComparison.Ordinal)
        .Replace("{session}", job.Session.Label, StringComparison.Ordinal);
}
