using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.Numerics;
using Gyrus.Registration;

namespace Gyrus.Rodent.Anatomy;

/// <summary>Finds a brain in a head by its outline, from every quarter turn and a lattice of places.</summary>
internal sealed class PoseSearch
{
    private const double SpacingMillimetres = 0.25, FineMillimetres = 0.25, CoarseMillimetres = 0.6, LatticeMillimetres = 1.2;
    private const double NodRadians = 0.4;
    private const int MostAcross = 140, MostPlaces = 1200, Centres = 3, Finalists = 24, FewPoints = 160, ManyPoints = 900;

    /// <summary>The costs of a squared log stretch. Brains differ more in size, with age and strain, than in their proportions.</summary>
    private const double ShapeStiffness = 2, SizeStiffness = 0.6;

    private readonly AtlasModel model;
    private readonly EdgeField fine, coarse;
    private readonly Volume<float> detail;

    public PoseSearch(Volume<float> image, AtlasModel model)
    {
        double spacing = Math.Max(SpacingMillimetres * model.Size, ScanGeometry.Length(image.Grid) / MostAcross);
        Volume<float> small = BrainLevel.Evened(Gaussian.Downsample(image, image.Grid.WithSpacing(spacing)), model.Size);
        (this.model, fine) = (model, new EdgeField(small, FineMillimetres * model.Size));
        coarse = new EdgeField(small, CoarseMillimetres * model.Size, fine.Clutter);
        detail = InnerDetail.Of(small, model.Size);
    }

    /// <summary>The best poses. Unless <paramref name="anyAxes"/>, the image's axes are taken to be right.</summary>
    public OutlinePose[] Run(bool anyAxes, CancellationToken cancellation)
    {
        (Affine[] turns, Vector3D[] places) = (anyAxes ? [.. StartingPoses.QuarterTurns()] : [Affine.Identity], EvenPlaces());
        OutlinePose[] starts = [.. Parallelism.Map(turns.Length, i => Starts(turns[i], places), cancellation).SelectMany(poses => poses)];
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

    private static double Strain(Vector3D stretch)
    {
        double ofSize = Math.Pow(stretch.X + stretch.Y + stretch.Z, 2) / 3;
        return SizeStiffness * ofSize + ShapeStiffness * (stretch.Dot(stretch) - ofSize);
    }

    private OutlinePose Refine(OutlinePose start)
    {
        double Score(EdgeField field, OutlinePose pose) => field.Match(model.Outline, pose.Matrix, ManyPoints) - Strain(pose.Stretch);
        OutlinePose best = start.Climb(pose => Score(coarse, pose), 9, model.Size, 0.3)
            .Climb(pose => Score(fine, pose), 9, model.Size, 0.3, 0.12, 0.05);
        return best with { Correlation = InnerDetail.Correlation(detail, model.Outline, best.Matrix) };
    }

    private bool Apart(Affine a, Affine b) =>
        (a.Offset - b.Offset).Length > model.Size || (a.Y - b.Y).Length > NodRadians / 2 || (a.Z - b.Z).Length > NodRadians / 2;

    /// <summary>One orientation at its few best places, each level and nodding both ways.</summary>
    private OutlinePose[] Starts(Affine turn, Vector3D[] places)
    {
        var centres = new List<Vector3D>();
        foreach (Vector3D place in places.OrderByDescending(place => coarse.Match(model.Outline, turn with { Offset = place }, FewPoints / 2)))
        {
            if (centres.Count < Centres && centres.All(other => (other - place).Length > 2 * LatticeMillimetres * model.Size))
            {
                centres.Add(place);
            }
        }

        return
        [
            .. from centre in centres
               from nod in new[] { 0, -NodRadians, NodRadians }
               select new OutlinePose((turn with { Offset = centre }) * Affine.Rotation(new Vector3D(nod, 0, 0)), default, 0),
        ];
    }

    /// <summary>The points of a lattice around which the tissue is most even.</summary>
    private Vector3D[] EvenPlaces()
    {
        Grid lattice = fine.Grid.WithSpacing(LatticeMillimetres * model.Size);
        Volume<float> clutter = Gaussian.Smooth(fine.Clutter, LatticeMillimetres * model.Size).LinearOn(lattice, outside: null);
        return [.. Enumerable.Range(0, lattice.Count).OrderBy(i => clutter.Data[i]).Take(MostPlaces).Select(lattice.World)];
    }
}
