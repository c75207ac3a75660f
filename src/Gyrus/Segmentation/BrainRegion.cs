namespace Gyrus.Segmentation;

/// <summary>A sheet of grey matter that can be taken from a segmentation, with what it encloses.</summary>
public enum BrainRegion
{
    /// <summary>The left cortex, around the left white matter, nuclei and ventricle.</summary>
    LeftCerebrum,

    /// <summary>The right cortex, around the right white matter, nuclei and ventricle.</summary>
    RightCerebrum,

    /// <summary>Both cortices, around all that they enclose.</summary>
    Cerebrum,

    /// <summary>The cerebellar cortex, around its white matter and the brainstem that joins the two sides.</summary>
    Cerebellum,

    /// <summary>The deep grey structures, with the ventricles as their inside.</summary>
    Subcortex,

    /// <summary>All grey matter, with all white matter and the brainstem as its inside.</summary>
    WholeBrain,
}
