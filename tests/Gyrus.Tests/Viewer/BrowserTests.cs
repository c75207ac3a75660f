using System.Numerics;
using System.Text.RegularExpressions;
using Gyrus.Formats;
using Gyrus.Formats.Meshes;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Reports;
using Gyrus.Reports.Viewer;
using Gyrus.Tests.Support;
using SkiaSharp;

namespace Gyrus.Tests.Viewer;

/// <summary>The pages in a real browser. The tests share it, since it takes long to start.</summary>
public sealed class BrowserTests(BrowserTests.SharedBrowser shared) : IClassFixture<BrowserTests.SharedBrowser>
{
    private const int Width = 800, Height = 500, SidebarWidth = 320;

    [ViewerFact]
    public async Task TheViewerDrawsEveryKindOfFile()
    {
        using var run = new ViewedRun();
        Browser browser = await shared.Started.Value;
        await browser.Open(run.Address, Width, Height);
        await Settle(browser);
        Assert.InRange(await CountPixels(browser, Palette.Blue), 100, 50_000);

        await Choose(browser, "Structures");
        await Do(browser, "outlines.click()");
        await Do(browser, "document.querySelector('.legend button').click()");
        Match readout = Regex.Match(await Text(browser, "readout"), $@"^RAS mm (.*)strip-t1w 100mgdm-seg <b>nucleus</b> \({ViewedRun.AllenId}\)$");
        Assert.True(readout.Success, await Text(browser, "readout"));
        double[] place = [.. readout.Groups[1].Value.Split(',').Select(number => double.Parse(number, null))];
        Images.AssertNear(ViewedRun.Nucleus, new(place[0], place[1], place[2]), tolerance: 2);
        Assert.InRange(await CountPixels(browser, ViewedRun.Orange), 300, 10_000);

        await Choose(browser, "Fibre directions");
        Assert.InRange(await CountPixels(browser, 0x00ff00), 30_000, 200_000);

        // Streamlines from left to right are red.
        await Choose(browser, "Tracts");
        Assert.InRange(await CountPixels(browser, 0xff0000), 300, 30_000);

        // The thickest vertex has the colour map's last colour.
        await Choose(browser, "Thickness");
        Assert.InRange(await CountPixels(browser, 0xf0f921), 20, 30_000);

        Assert.Contains($"{ViewedRun.Run}_series.nii", await Text(browser, "files"));
        Assert.Equal(0, await browser.Evaluate<int>("document.querySelectorAll('img, aside b').length"));
        Assert.Equal(200, await browser.Evaluate<int>("fetch(document.querySelector('#reports a').href).then(reply => reply.status)"));
        Assert.Empty(browser.Faults);
        Assert.All(browser.Requests, address => Assert.StartsWith(run.Address.AbsoluteUri, address));
    }

    [ViewerFact]
    public async Task ADamagedFileIsToldAndTheRestIsShown()
    {
        using var run = new ViewedRun();
        File.WriteAllText(run["hemi-L_white.surf.gii"], "<GIFTI");
        Browser browser = await shared.Started.Value;
        await browser.Open(run.Address, Width, Height);
        await browser.Until("document.body.dataset.state === 'failed'");
        Assert.Contains("hemi-L_white.surf.gii", await Text(browser, "message"));
        Assert.Contains("strip-t1w 100", await Text(browser, "readout"));

        await Do(browser, "[...document.querySelectorAll('#files label')].find(label => label.innerText.includes('series')).click()");
        string first = await Text(browser, "readout");
        await Do(browser, "Object.assign(document.querySelector('[aria-label=Frame]'), { value: 1 }).dispatchEvent(new Event('change'))");
        Assert.NotEqual(first, await Text(browser, "readout"));
    }

    /// <summary>A low square wall on a tilted grid is a whole square on its slice only if both are cut in one plane.</summary>
    [ViewerFact]
    public async Task OnAnObliqueGridASurfaceIsCutInTheSlicesPlane()
    {
        using var run = new ViewedRun();
        var tilt = Affine.Rotation(ViewedRun.Tilt);
        Vector3[] corners =
            [.. Enumerable.Range(0, 8).Select(i => (Vector3)tilt.Apply(new(i % 4 < 2 ? -22 : 22, i % 4 is 0 or 3 ? -22 : 22, i < 4 ? -3 : 3)))];
        int[] walls = [.. Enumerable.Range(0, 4).SelectMany(i => new[] { i, (i + 1) % 4, i + 4, i + 4, (i + 1) % 4, (i + 1) % 4 + 4 })];

        // Walls seen exactly edge-on cover no pixel, so they lean.
        MeshFile.Write(run["hemi-L_white.surf.gii"], new Mesh([.. corners.Select((corner, i) => corner * (i < 4 ? 1 : 0.85f))], walls));
        Browser browser = await shared.Started.Value;
        await browser.Open(run.Address, Width, Height);
        await Settle(browser);
        await Do(browser, "document.querySelector('[value=axial]').click()");
        int[] outline = await Pixels(browser, Palette.Blue);
        (int wide, int high) = (outline.DistinctBy(i => i % Width).Count(), outline.DistinctBy(i => i / Width).Count());
        Assert.InRange(wide, 200, Height);
        Assert.InRange(high, wide - 10, wide + 10);
    }

    [InstalledTheory("chromium")]
    [InlineData(1280)]
    [InlineData(400)]
    public async Task AReportShowsItsPicturesAndFitsTheWindow(int width)
    {
        using var scratch = new Scratch();
        string scan = scratch[$"{new string('n', 120)}.nii"];
        ImageFile.Write(scan, Phantom.Of(Phantom.Cube(24, 4), point => point.Length < 40 ? (float)(100 + point.X) : 0));
        CommandLine.Succeeds("bias", scan, "-o", scratch["even.nii"]);
        Browser browser = await shared.Started.Value;
        await browser.Open(new Uri(scratch["even_report.html"]), width, Height);
        Assert.True(await browser.Evaluate<bool>("document.images.length > 0 && [...document.images].every(image => image.naturalWidth > 0)"));
        Assert.True(await browser.Evaluate<bool>("[...document.links].every(link => document.querySelector(link.hash))"));
        Assert.InRange(await browser.Evaluate<int>("document.documentElement.scrollWidth"), 1, width);
        Assert.Empty(browser.Faults);
        Assert.Single(browser.Requests);
    }

    private static Task<string> Text(Browser browser, string id) => browser.Evaluate<string>($"document.getElementById('{id}').textContent");

    private static Task Choose(Browser browser, string title) => Do(
        browser,
        $"scenes.value = [...scenes.options].find(option => option.text === '{title}').value, scenes.dispatchEvent(new Event('change'))");

    private static async Task Do(Browser browser, string action)
    {
        await browser.Evaluate<int>($"({action}, 0)");
        await Settle(browser);
    }

    private static async Task Settle(Browser browser)
    {
        await browser.Until("document.body.dataset.state !== 'loading'");
        Assert.Equal("", await Text(browser, "message"));
    }

    private static async Task<int> CountPixels(Browser browser, int colour) => (await Pixels(browser, colour)).Length;

    /// <summary>The indices of the pixels on the canvas that have a colour's hue, however they are shaded.</summary>
    private static async Task<int[]> Pixels(Browser browser, int colour)
    {
        int top = await browser.Evaluate<int>("Math.ceil(canvas.getBoundingClientRect().top)");
        using var picture = SKBitmap.Decode(await browser.Screenshot());
        (SKColor[] pixels, float hue) = (picture.Pixels, new SKColor((uint)colour).Hue);
        return [.. Enumerable.Range(top * Width, (Height - top) * Width).Where(i =>
        {
            pixels[i].ToHsv(out float seen, out float saturation, out float value);
            return i % Width > SidebarWidth && saturation > 65 && value > 25 && Math.Abs(Math.IEEERemainder(seen - hue, 360)) < 8;
        })];
    }

    public sealed class SharedBrowser : IAsyncLifetime
    {
        internal Lazy<Task<Browser>> Started { get; } = new(Browser.Start);

        public Task InitializeAsync() => Task.CompletedTask;

        public async Task DisposeAsync()
        {
            if (Started.IsValueCreated)
            {
                await (await Started.Value).DisposeAsync();
            }
        }
    }
}

/// <summary>A test that needs a build with NiiVue, and Chromium.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class ViewerFactAttribute : FactAttribute
{
    public ViewerFactAttribute() => Skip = ViewerSite.IsBuiltIn ? Installed.ReasonToSkip("chromium") : "This build could not get NiiVue from npm.";
}
