using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Pipelines;
using Gyrus.Pipelines.Cohorts;
using Gyrus.Pipelines.Cohorts.Running;
using Gyrus.Pipelines.Measures;
using Gyrus.Tests.Fetal;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Cohorts;

/// <summary>A BIDS data set and a folder for its results, in a temporary folder.</summary>
internal sealed class Study(string name = "study") : IDisposable
{
    public Scratch Scratch { get; } = new();

    public string Root => Scratch[name];

    public string Output => Path.Combine(Root, "derivatives", "gyrus");

    public string this[string path] => Path.Combine(Root, path);

    public void Dispose() => Scratch.Dispose();

    /// <summary>Adds images of a few voxels, each in the folder that its name calls for.</summary>
    public Study With(params string[] names)
    {
        foreach (string image in names)
        {
            string[] words = image.Split('_');
            string datatype = words[^1] switch { "dwi" => "dwi", "bold" => "func", _ => "anat" };
            string session = words[1].StartsWith("ses-", StringComparison.Ordinal) ? words[1] : "";
            Grid grid = Phantom.Centred(4, 4, 4, new Vector3D(1, 1, 1));
            ImageFile.Write(Path.Combine(Root, words[0], session, datatype, image + ".nii.gz"), new Volume<float>(grid));
        }

        return this;
    }

    /// <summary>Adds two simulated stacks and a mask. A corrupt subject's second stack has a sound header, and is cut short.</summary>
    public Study WithFetus(string subject, int firstStack = 0, bool isCorrupt = false)
    {
        string Path(int run, string suffix) => this[$"sub-{subject}/anat/sub-{subject}_run-{run}_{suffix}.nii"];
        ImageFile.Write(Path(1, "T2w"), SmallFetus.Stacks[firstStack].Image);
        ImageFile.Write(Path(1, "desc-brain_mask"), SmallFetus.Stacks[firstStack].Mask!);
        ImageFile.Write(Path(2, "T2w"), SmallFetus.Stacks[firstStack + 1].Image);
        if (isCorrupt)
        {
            File.WriteAllBytes(Path(2, "T2w"), File.ReadAllBytes(Path(2, "T2w"))[..5000]);
        }

        return this;
    }

    /// <summary>Leaves what a finished job of the cortex pipeline would.</summary>
    public JobRecord Finished(string subject, Measure[] measures, string? volumes = null, params string[] warnings)
    {
        DerivativeFolder folder = With($"sub-{subject}_T1w").Open().Folder;
        var job = new JobRecord($"sub-{subject}", subject, null, JobState.Finished) { Warnings = warnings };
        folder.Create();
        job.Write(folder);
        MeasureFile.Write(folder.Result(job, MeasureFile.Suffix), measures);
        AtomicFile.WriteText(folder.Result(job, "volumes.tsv"), volumes ?? "index\tname\tcolor\n1\tleft\t#ff0000\n");
        AtomicFile.WriteText(folder.Result(job, "report.html"), "report");
        new RunRecord("gyrus cortex run") { Complete = true, Outputs = [$"{job.Name}_{MeasureFile.Suffix}", $"{job.Name}_volumes.tsv"] }
            .Write(folder.Result(job, "cortex-run.run.json"));
        return job;
    }

    public Cohort Open(CohortOptions? options = null) => new(Root, Output, options);

    public string Read(string result) => File.ReadAllText(Path.Combine(Output, result));
}
