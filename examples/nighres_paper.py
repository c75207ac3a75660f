"""The usage example of the Nighres paper (Huntenburg, Steele and Bazin 2018), from skull stripping to layering.

    python3 examples/nighres_paper.py INV2 UNI T1MAP

The calls are the paper's; only the import and the data source differ. It needs `pip install ./python`, and gyrus on PATH or in GYRUS.
"""
import os
import sys

import gyrus as nighres

if len(sys.argv) != 4:
    raise SystemExit(__doc__)
out_dir = os.path.join(os.getcwd(), "nighres_examples/tissue_classification")
dataset = dict(zip(["inv2", "t1w", "t1map"], sys.argv[1:]))

skullstrip_results = nighres.brain.mp2rage_skullstripping(
    second_inversion=dataset["inv2"], t1_weighted=dataset["t1w"], t1_map=dataset["t1map"],
    save_data=True, output_dir=out_dir, file_name="sub001_sess1",
)
mgdm_results = nighres.brain.mgdm_segmentation(
    contrast_image1=skullstrip_results["t1w_masked"], contrast_type1="Mp2rage7T",
    contrast_image2=skullstrip_results["t1map_masked"], contrast_type2="T1map7T",
    save_data=True, output_dir=out_dir, file_name="sub001_sess1",
)
cortex = nighres.brain.extract_brain_region(
    segmentation=mgdm_results["segmentation"], levelset_boundary=mgdm_results["distance"],
    maximum_membership=mgdm_results["memberships"], maximum_label=mgdm_results["labels"], extracted_region="left_cerebrum",
    save_data=True, output_dir=out_dir, file_name="sub001_sess1_left_cerebrum",
)
cruise = nighres.cortex.cruise_cortex_extraction(
    init_image=cortex["inside_mask"], wm_image=cortex["inside_proba"], gm_image=cortex["region_proba"],
    csf_image=cortex["background_proba"], normalize_probabilities=True,
    save_data=True, output_dir=out_dir, file_name="sub001_sess1_left_cerebrum",
)
depth = nighres.laminar.volumetric_layering(
    inner_levelset=cruise["gwb"], outer_levelset=cruise["cgb"], n_layers=4,
    save_data=True, output_dir=out_dir, file_name="sub001_sess1_left_cerebrum",
)
print(depth.paths["depth"])
