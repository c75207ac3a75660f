using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.Numerics;
using Gyrus.Registration;

namespace Gyrus.Rodent.Anatomy;

/// <summary>Finds a brain in a head by its outline, from every quarter turn and a few likely centres.</summary>
internal sealed class PoseSearch
{
    private const double SpacingMillimetres = 0.25, FineMillimetres = 0.25, CoarseMillimetres = 0.6, CentreMillimetres = 1.5;
    private const double NodRadians = 0.4;
    private const int MostAcross = 140, Centres = 3, Finalists = 24, FewPoints = 160, ManyPoints = 900;

    /// <summary>The cost of a squared log stretch: 10% along one axis takes 0.02 from the score.</summary>
    private const double Stiffness = 2;

    private readonly AtlasModel model;
    private readonly EdgeField fine, coarse;
    private readonly Volume<float> detail;

    public PoseSearch(Volume<float> image, AtlasModel model)
    {
        double spacing = Math.Max(SpacingMillimetres * model.Size, ScanGeometry.Length(image.Grid) / MostAcross);
        Volume<float> small = Gaussian.Downsample(image, image.Grid.WithSpacing(spacing));
        (this.model, fine) = (model, new EdgeField(small, FineMillimetres * model.Size));
        coarse = new EdgeField(small, CoarseMillimetres * model.Size, fine.Clutter);
        detail = InnerDetail.Of(small, model.Size);
    }

    /// <summary>The best poses. Unless <paramref name="anyAxes"/>, the image's axes are taken to be right.</summary>
    public OutlinePose[] Run(bool anyAxes, CancellationToken cancellation)
    {
        OutlinePose[] starts =
        [
            .. from centre in LikelyCentres()
               from turn in anyAxes ? StartingPoses.QuarterTurns() : [Affine.Identity]
               from nod in new[] { 0, -NodRadians, NodRadians }
               select new OutlinePose(Affine.Translation(centre) * turn * Affine.Rotation(new Vector3D(nod, 0, 0)), default, 0),
        ];
        double Rough(OutlinePose pose) => coarse.Match(model.Outline, pose.Matrix, FewPoints);
        OutlinePose[] rough = Parallelism.Map(
            starts.Length, i => starts[i].Climb(Rough, 3, model.Size, 1.2).Climb(Rough, 6, model.Size, 0.6), cancellation);
        var distinct = new List<OutlinePose>();
        foreach (OutlinePose pose in rough.OrderByDescending(pose => pose.Score))
        {
            if (distinct.Count < Finalists && distinct.All(other => Apart(pose.Rigid, other.Rigid)))
            {
                distinct.Add(pose);
            }
        }

        return Parallelism.Map(distinct.Count, i => Refine(distinct[i]), cancellation);
    }

    private OutlinePose Refine(OutlinePose start)
    {
        double Score(EdgeField field, OutlinePose pose) =>
            field.Match(model.Outline, pose.Matrix, ManyPoints) - Stiffness * pose.Stretch.Dot(pose.Stretch);
        OutlinePose best = start.Climb(pose => Score(coarse, pose), 9, model.Size, 0.3).Climb(pose => Score(fine, pose), 9, model.Size, 0.3, 0.12, 0.05);
        return best with { Agreement = InnerDetail.Agreement(detail, model.Outline, best.Matrix) };
    }

    private bool Apart(Affine a, Affine b) =>
        (a.Offset - b.Offset).Length > model.Size || (a.Y - b.Y).Length > NodRadians / 2 || (a.Z - b.Z).Length > NodRadians / 2;

    /// <summary>The middles of the largest stretches of even tissue.</summary>
    private List<Vector3D> LikelyCentres()
    {
        const double OutOfView = 0.6, LeastDistance = 3;
        Volume<float> clutter = fine.Clutter.Crop(Box.Of(fine.Grid).Grow(2), (float)OutOfView);
        clutter = Gaussian.Smooth(clutter, CentreMillimetres * model.Size).LinearOn(fine.Grid.WithSpacing(fine.Grid.Spacing * 3), outside: null);
        var centres = new List<Vector3D>();
        foreach (Vector3D place in Enumerable.Range(0, clutter.Data.Length).OrderBy(i => clutter.Data[i]).Select(clutter.Grid.World))
        {
            if (centres.Count < Centres && centres.All(other => (other - place).Length > LeastDistance * model.Size))
            {
                centres.Add(place);
            }
        }

        return centres;
    }
}
