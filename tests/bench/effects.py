#!/usr/bin/env python3
"""Times debris against none, and the import of a textured model against release 0.1; and lists the models that only it reads."""

import argparse
import array
import json
import math
import statistics
import struct
import subprocess
import tempfile
from pathlib import Path

from bench import BUILD, ROOT, bake, show, timed

OURS = BUILD / "brisance"
TEST_MODELS = Path("/usr/share/assimp/models")


def bench_debris(folder: Path, rounds: int) -> None:
    scene = ROOT / "examples" / "fuel.brisance"
    thrown = ["charges.0.trails=40", "charges.0.sparks=100000", "charges.0.clods=99960"]
    ratios = [bake(folder, scene, *thrown).seconds / bake(folder, scene).seconds for _ in range(rounds)]
    show("The fuel bake with 200,000 trails, sparks and clods over none", statistics.median(ratios), "at most 1.25")


def write_torus(file: Path, around: int, across: int) -> None:
    """As glTF, with normals, UVs and a material."""
    positions, normals, uvs, corners = array.array("f"), array.array("f"), array.array("f"), array.array("I")
    for i in range(around + 1):
        for j in range(across + 1):
            u, v = math.tau * (i % around) / around, math.tau * (j % across) / across
            normal = (math.cos(u) * math.cos(v), math.sin(u) * math.cos(v), math.sin(v))
            positions.extend((3 * math.cos(u) + normal[0], 3 * math.sin(u) + normal[1], normal[2]))
            normals.extend(normal)
            uvs.extend((i / around, j / across))
            if i < around and j < across:
                a, b = i * (across + 1) + j, (i + 1) * (across + 1) + j
                corners.extend((a, b, b + 1, a, b + 1, a + 1))
    views, data = [], b""
    for values in (positions.tobytes(), normals.tobytes(), uvs.tobytes(), corners.tobytes()):
        views.append({"buffer": 0, "byteOffset": len(data), "byteLength": len(values)})
        data += values
    vertices = {"componentType": 5126, "count": len(uvs) // 2}
    text = json.dumps({
        "asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}], "nodes": [{"name": "torus", "mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "NORMAL": 1, "TEXCOORD_0": 2}, "indices": 3, "material": 0}]}],
        "materials": [{"name": "paint"}], "buffers": [{"byteLength": len(data)}], "bufferViews": views,
        "accessors": [{"bufferView": 0, "type": "VEC3", "min": [-4, -4, -1], "max": [4, 4, 1], **vertices},
                      {"bufferView": 1, "type": "VEC3", **vertices}, {"bufferView": 2, "type": "VEC2", **vertices},
                      {"bufferView": 3, "type": "SCALAR", "componentType": 5125, "count": len(corners)}]}).encode()
    text += b" " * (-len(text) % 4)
    file.write_bytes(struct.pack("<4sIII4s", b"glTF", 2, 28 + len(text) + len(data), len(text), b"JSON") + text
                     + struct.pack("<I4s", len(data), b"BIN\0") + data)


def scene_with(mesh: Path, folder: Path) -> str:
    scene = folder / "model.brisance"
    scene.write_text(json.dumps({"format": 1, "domain": {"voxel": 2},
                                 "objects": [{"name": "model", "shape": {"type": "mesh", "file": str(mesh)}}]}))
    return str(scene)


def bench_import(folder: Path, release: Path, rounds: int) -> None:
    write_torus(folder / "torus.glb", 1000, 500)
    scene = scene_with(folder / "torus.glb", folder)
    runs = [[timed([str(program), "info", scene], folder)[0] for program in (release, OURS)] for _ in range(rounds)]
    show("A million triangles in release 0.1 (s)", statistics.median(before for before, _ in runs))
    show("  with their attributes kept, over that", statistics.median(now / before for before, now in runs), "at most 1.5")


def compare_models(folder: Path, release: Path) -> None:
    """The ordinary files of Debian's assimp-testmodels."""
    def reads(program: Path, file: Path) -> bool:
        return subprocess.run([program, "info", scene_with(file, folder)], capture_output=True).returncode == 0

    files = [file for file in sorted(TEST_MODELS.rglob("*")) if file.is_file() and not {"invalid", "fuzzer_data"} & {*file.parts}
             and file.suffix.lower() not in {".png", ".jpg", ".jpeg", ".tga", ".bmp", ".txt", ".mtl", ".bin", ".glsl"}]
    refused = [file for file in files if not reads(OURS, file)]
    lost = [file for file in refused if reads(release, file)]
    show("Models that are read", len(files) - len(refused))
    show("Models that only release 0.1 reads", len(lost), "0")
    for file in lost:
        print(file)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["debris", "import", "models"])
    parser.add_argument("--release", type=Path, help="for import and models: the program of release 0.1")
    parser.add_argument("--rounds", type=int, default=3, help="the median of this many is shown")
    arguments = parser.parse_args()
    if arguments.what != "debris" and not arguments.release:
        parser.error(f"{arguments.what} needs --release")
    with tempfile.TemporaryDirectory() as folder:
        if arguments.what == "debris":
            bench_debris(Path(folder), arguments.rounds)
        elif arguments.what == "import":
            bench_import(Path(folder), arguments.release.resolve(), arguments.rounds)
        else:
            compare_models(Path(folder), arguments.release.resolve())


if __name__ == "__main__":
    main()
