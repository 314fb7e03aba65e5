"""pixar_effects.py EXPORT FRAME REPORT: where Pixar's USD library finds each placed effect at that frame."""

import json
import sys
from pathlib import Path

from pxr import Usd, UsdGeom, UsdValidation, UsdVol

stage, frame = Usd.Stage.Open(str(Path(sys.argv[1], "shot.usda"))), float(sys.argv[2])
problems = UsdValidation.ValidationContext(UsdValidation.ValidationRegistry().GetOrLoadAllValidators()).Validate(stage)
if problems:
    sys.exit("\n".join(problem.GetErrorAsString() for problem in problems))

found = {}
for effect in (prim for prim in stage.Traverse() if prim.IsInstance()):
    within = list(Usd.PrimRange(effect, Usd.TraverseInstanceProxies()))
    field = next(UsdVol.OpenVDBAsset(prim) for prim in within if prim.IsA(UsdVol.OpenVDBAsset))
    mesh = next(prim for prim in within if prim.IsA(UsdGeom.Mesh))
    found[effect.GetAttribute("userProperties:name").Get()] = {
        "volume": field.GetFilePathAttr().Get(frame).resolvedPath,
        **{key: list(UsdGeom.Xformable(prim).ComputeLocalToWorldTransform(frame).ExtractTranslation())
           for key, prim in (("origin", effect), ("body", mesh))}}
Path(sys.argv[3]).write_text(json.dumps(found))
