"""pixar.py STAGE FRAME: prints what Pixar's USD library finds in the stage at that frame, as JSON."""

import json
import sys
from pathlib import Path
from typing import Any

from pxr import Gf, Sdf, Usd, UsdGeom, UsdShade, UsdValidation, UsdVol

stage, frame = Usd.Stage.Open(sys.argv[1]), float(sys.argv[2])


def prims(kind: Any) -> list[Any]:
    return [kind(prim) for prim in stage.Traverse() if prim.IsA(kind)]


def name_of(prim: Any) -> str:
    return str(prim.GetAttribute("userProperties:name").Get())


def material_of(prim: Any) -> dict[str, Any]:
    material = UsdShade.MaterialBindingAPI(prim).ComputeBoundMaterial()[0]
    colour = material.ComputeSurfaceSource()[0].GetInput("diffuseColor")
    source = colour.GetConnectedSource()
    return {"name": material.GetPrim().GetName(), "colour": [] if source else list(colour.Get()),
            "texture": UsdShade.Shader(source[0]).GetInput("file").Get().resolvedPath if source else ""}


def body(mesh: Any) -> dict[str, Any]:
    world = mesh.ComputeLocalToWorldTransform(frame)
    corners = [world.Transform(Gf.Vec3d(point)) for point in mesh.GetPointsAttr().Get()]
    subsets = UsdShade.MaterialBindingAPI(mesh).GetMaterialBindSubsets()
    return {"min": [min(axis) for axis in zip(*corners)], "max": [max(axis) for axis in zip(*corners)],
            "materials": [material_of(part.GetPrim()) for part in [mesh, *subsets]],
            "uvs": len(mesh.GetPrim().GetAttribute("primvars:st").Get() or [])}


def cloud(points: Any) -> dict[str, Any]:
    world = points.ComputeLocalToWorldTransform(frame)
    return {"points": [list(world.Transform(Gf.Vec3d(point))) for point in points.GetPointsAttr().Get(frame)],
            "ids": list(points.GetIdsAttr().Get(frame)),
            "velocities": [list(velocity) for velocity in points.GetVelocitiesAttr().Get(frame)]}


def camera(prim: Any) -> dict[str, Any]:
    frustum = prim.GetCamera(frame).frustum
    return {"eye": list(frustum.position), "top_right": list(frustum.ComputeCorners()[7])}


def volume(prim: Any) -> dict[str, Any]:
    fields = {name: UsdVol.OpenVDBAsset(stage.GetPrimAtPath(path)) for name, path in prim.GetFieldPaths().items()}
    return {"extent": [list(corner) for corner in prim.GetExtentAttr().Get(frame)],
            "fields": {name: [field.GetFieldNameAttr().Get(frame), field.GetFilePathAttr().Get(frame).resolvedPath]
                       for name, field in fields.items()}}


report = {
    "up": UsdGeom.GetStageUpAxis(stage),
    "bodies": {name_of(mesh.GetPrim().GetParent()): body(mesh) for mesh in prims(UsdGeom.Mesh)
               if mesh.ComputeVisibility(frame) != "invisible"},
    "clouds": {points.GetPrim().GetName(): cloud(points) for points in prims(UsdGeom.Points)},
    "cameras": {name_of(prim.GetPrim()): camera(prim) for prim in prims(UsdGeom.Camera)},
    "volumes": [volume(prim) for prim in prims(UsdVol.Volume)],
    # Before the validators, which open every file.
    "opened": sorted(Path(layer.realPath).name for layer in Sdf.Layer.GetLoadedLayers()
                     if layer.realPath.startswith(str(Path(sys.argv[1]).parent)))}
validators = UsdValidation.ValidationRegistry().GetOrLoadAllValidators()
problems = UsdValidation.ValidationContext(validators).Validate(stage)
print(json.dumps(report | {"validators": len(validators), "problems": "\n".join(error.GetErrorAsString() for error in problems)}))
