using System.Numerics;
using CsCheck;
using Gyrus.Imaging;
using Gyrus.Surfaces;
using Gyrus.Surfaces.Deformation;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Surfaces;

public class UntanglingTests
{
    private static readonly Mesh Ball = MarchingCubes.Extract(Phantom.Of(Phantom.Cube(18), p => (float)p.Length - 6.2f));

    [Fact]
    public void AnyTangleIsUndoneAndTheRestStays() => Gen.Select(Gen.Int, Gen.Float[1, 6]).ForAll(
        (seed, reach) =>
        {
            var random = new Random(seed);
            Vector3 Jolt() => reach * (new Vector3(random.NextSingle(), random.NextSingle(), random.NextSingle()) - new Vector3(0.5f));
            Vector3[] tangled = Array.ConvertAll(Ball.Vertices, vertex => 1.3f * vertex + (vertex.Z > 4 ? Jolt() : default));
            var moved = new Mesh([.. tangled], Ball.Triangles);
            Assert.NotEqual(0, SelfIntersections.Count(moved));

            Untangling.Run(Ball, moved, new VertexRings(Ball), [1, 0.5f], default);

            Assert.Equal(0, SelfIntersections.Count(moved) + SelfIntersections.Count(Ball.Towards(moved, 0.5f)));
            Assert.Equal(tangled.Where((_, i) => Ball.Vertices[i].Z < 0), moved.Vertices.Where((_, i) => Ball.Vertices[i].Z < 0));
        },
        count: 8);
}
