using System.Runtime.CompilerServices;
using Gyrus.Atlases;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.LevelSets;
using Gyrus.Numerics;

namespace Gyrus.Rodent.Anatomy;

/// <summary>An atlas made ready for fitting. It is kept for as long as the atlas, since a session fits several scans.</summary>
internal sealed class AtlasModel
{
    private static readonly ConditionalWeakTable<MouseAtlas, AtlasModel> Known = [];
    private readonly Lazy<BrainOutline> outline;

    private AtlasModel(MouseAtlas atlas)
    {
        (Atlas, Template) = (atlas, new SyntheticTemplate(atlas, atlas.Size));
        Image = atlas.Template is { } own
            ? BrainLevel.Scaled(Gaussian.AntiAliased(own.WithoutMissing(), Brain.Grid).LinearOn(Brain.Grid).Masked(Brain), Brain)
            : Template.Paint(Template.Usual);
        outline = SideJob.Start(() => new BrainOutline(this));
    }

    public MouseAtlas Atlas { get; }

    public double Size => Atlas.Size;

    public SyntheticTemplate Template { get; }

    /// <summary>The brain with its fissures, on the template's grid.</summary>
    public Volume<byte> Brain => Template.Brain;

    /// <summary>The atlas's own template, or else the synthetic one with its usual contrast; the brain is at about 1.</summary>
    public Volume<float> Image { get; }

    public BrainOutline Outline => outline.Value;

    public static AtlasModel Of(MouseAtlas atlas) => Known.GetValue(atlas, key => new AtlasModel(key));

    /// <summary>The brain with a rim, given in millimetres of a mouse.</summary>
    public Volume<byte> Surroundings(double rim) => Brain.Dilate(rim * Size);
}
