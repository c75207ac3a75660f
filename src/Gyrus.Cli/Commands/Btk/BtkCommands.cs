using System.CommandLine;
using Gyrus.Cli.Hosting;

namespace Gyrus.Cli.Commands.Btk;

internal static class BtkCommands
{
    public static Command[] All() =>
        [Declare.Group("btk", "The Baby Brain Toolkit's programs, with their own flags, for old scripts.", [new LinkCommand(), .. Programs()])];

    public static BtkProgram[] Programs() =>
    [
        new DenoisingProgram("btkNLMDenoising", "Filter a 3D image by non-local means."),
        new DenoisingProgram("btkNLMDenoising4DImage", "Filter each volume of a 4D image by non-local means."),
        new ReconstructionProgram(),
        new DistortionCorrectionProgram(),
        new InterpolationProgram(),
        new TractographyProgram(),
        new LookUpProgram(),
        new ExtractProgram(),
        new NrrdToNiftiProgram(),
        new NiftiToNrrdProgram(),
        new StandardCoordinatesProgram(),
        new ReorientImageProgram(),
        new ReorientSequenceProgram(),
        new CropProgram(),
        new RegisterSequenceProgram(),
    ];
}
