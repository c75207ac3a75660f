using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Rodent;

namespace Gyrus.Cli.Commands.Mouse;

/// <summary>What the user knows about an anatomical scan.</summary>
internal sealed class MouseAnatomyOptions(bool takesMask = true) : IOptionSet
{
    private readonly Option<string?> axes = new("--actual-axes")
    {
        Description = "Where the scan's indices really point, such as RSA; by default found from the anatomy, keeping the header's handedness.",
        HelpName = "codes",
    };

    private readonly Option<double?> scale = Declare.OptionalNumber(
        "--scale", "The factor that makes the header's lengths true, such as 0.1; by default found from the scan's size.", 0.000001, 1000000.0);

    private readonly Option<InputPath?> mask = Declare.OptionalInput("--mask", "A brain mask to use instead of finding one.");
    private readonly Option<InputPath?> lesion = Declare.OptionalInput("--lesion", "A lesion mask; it is left out of the registration cost.");

    public IEnumerable<Option> Options => takesMask ? [axes, scale, mask, lesion] : [axes, scale, lesion];

    public MouseOptions Read(Invocation run) => new()
    {
        ActualAxes = run.Get(axes),
        Scale = run.Get(scale),
        Mask = takesMask && run.Get(mask) is { } brain ? ImageFile.ReadMask(brain) : null,
        Lesion = run.Get(lesion) is { } path ? ImageFile.ReadMask(path) : null,
    };
}
