using CsCheck;
using Gyrus.Formats;
using Gyrus.Formats.Bids;
using Gyrus.Formats.Tables;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Cohorts;

public sealed class BidsLayoutTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void ListsSubjectsSessionsAndRunsInNaturalOrder()
    {
        Add("sub-10/anat/sub-10_T1w.nii", "sub-2/ses-b/anat/sub-2_ses-b_run-10_T2w.nii.gz", "sub-2/ses-b/anat/sub-2_ses-b_run-2_T2w.nii.gz");
        Add("sub-2/ses-a/dwi/sub-2_ses-a_dwi.nii.gz", "derivatives/x/sub-3/anat/sub-3_T1w.nii", "sub-10/anat/._sub-10_T1w.nii", "sub-4.html");
        var layout = BidsLayout.Open(scratch.Folder);
        Assert.Equal(["2", "10"], layout.Subjects);
        Assert.Equal(["a", "b"], layout.Sessions("2").Select(session => session.Label));
        Assert.Equal(["2", "10"], layout.Sessions("2")[1].Images.Select(image => image.Entity("run")));
        BidsFile only = Assert.Single(Assert.Single(layout.Sessions("10")).Images);
        Assert.Equal(("anat", "T1w"), (only.Datatype, only.Suffix));
        string[] folders = ["", "sub-2", "sub-2/ses-a/", "derivatives"];
        Assert.Equal([3, 2, 1, 0], folders.Select(folder => BidsLayout.SessionsAt(scratch[folder]).Count));
    }

    [Fact]
    public void SaysWhichImagesItLeavesOut()
    {
        Add("sub-1/anat/sub-1_T1w.nii", "sub-1/anat/sub-1_T1w.nii.gz", "sub-1/anat/sub-2_T1w.nii", "sub-1/anat/sub-1_T1w copy.nii");
        BidsSession session = BidsLayout.Open(scratch.Folder).Sessions("1")[0];
        Assert.EndsWith("sub-1_T1w.nii.gz", Assert.Single(session.Images).Path);
        Assert.Equal(3, session.Warnings.Count);
    }

    [Fact]
    public void NearerSidecarsOverrideKeyByKey()
    {
        Add("sub-1/anat/sub-1_acq-fast_run-01_T2w.nii");
        AtomicFile.WriteText(scratch["T2w.json"], """{"A": 1, "B": 1, "C": 1, "D": 1, "E": 1}""");
        AtomicFile.WriteText(scratch["acq-fast_T2w.json"], """{"B": 2, "C": 2, "F": 1}""");
        AtomicFile.WriteText(scratch["run-1_T2w.json"], """{"F": 2}""");
        AtomicFile.WriteText(scratch["acq-slow_T2w.json"], """{"A": 9}""");
        AtomicFile.WriteText(scratch["T1w.json"], """{"A": 9}""");
        AtomicFile.WriteText(scratch["sub-1/sub-1_T2w.json"], """{"C": 3, "D": 3}""");
        AtomicFile.WriteText(scratch["sub-1/anat/sub-1_acq-fast_run-01_T2w.json"], """{"D": 4, "E": null}""");
        Sidecar sidecar = Sidecar.Beside(scratch["sub-1/anat/sub-1_acq-fast_run-01_T2w.nii"])!;
        Assert.Equal([1, 2, 3, 4, null], "ABCDE".Select(key => sidecar.Number($"{key}")));
        Assert.Contains("differ in F", Assert.Throws<InputException>(() => sidecar.Number("F")).Message);
    }

    [Fact]
    public void FindsInheritedGradientsAndRecordings()
    {
        Add("dwi.bval", "dwi.bvec", "sub-1/dwi/sub-1_dwi.nii", "sub-1/dwi/sub-1_dwi.bvec", "sub-1/func/sub-1_task-a_bold.nii");
        Add("sub-1/func/sub-1_task-a_recording-breath_physio.tsv.gz", "sub-1/func/sub-1_task-b_physio.tsv.gz");
        IReadOnlyList<BidsFile> images = BidsLayout.Open(scratch.Folder).Sessions("1")[0].Images;
        Assert.Equal(scratch["dwi.bval"], images[0].Companion(".bval"));
        Assert.EndsWith("sub-1_dwi.bvec", images[0].Companion(".bvec"));
        Assert.EndsWith("breath_physio.tsv.gz", images[1].Companion(".tsv.gz", "physio"));
        Assert.Null(images[1].Companion(".tsv", "events"));
    }

    [InstalledFact("ln")]
    public void KeepsTheNamesOfAnnexedFilesAndTellsWhichAreAbsent()
    {
        Add(".git/annex/objects/key");
        Directory.CreateDirectory(scratch["sub-1/anat"]);
        File.CreateSymbolicLink(scratch["sub-1/anat/sub-1_T1w.nii"], "../../.git/annex/objects/key");
        File.CreateSymbolicLink(scratch["sub-1/anat/sub-1_T2w.nii"], "../../.git/annex/objects/absent");
        IReadOnlyList<BidsFile> images = BidsLayout.Open(scratch.Folder).Sessions("1")[0].Images;
        Assert.Equal(scratch["sub-1/anat/sub-1_T1w.nii"], images[0].RequireContent());
        Assert.Contains("datalad get", Assert.Throws<InputException>(images[1].RequireContent).Message);
    }

    [Fact]
    public void ALabelMayHoldAnyCharacter() => Gen.String[Gen.Char["a1 _-.'\"$%\n"], 1, 12].ForAll(label =>
    {
        BidsName name = BidsName.Parse($"sub-{label}_ses-{label}_run-1_T1w.NII.gz", $"sub-{label}", $"ses-{label}")!;
        Assert.Equal((label, label, "1", "T1w", ".nii.gz"), (name["sub"], name["ses"], name["run"], name.Suffix, name.Extension));
    });

    private void Add(params string[] paths) => Array.ForEach(paths, path => AtomicFile.WriteText(scratch[path], "content"));
}
