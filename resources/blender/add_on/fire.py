"""The material of fire, smoke and dust."""

from typing import Any

from .colours import linear, rgba
from .nodes import add_node, attribute, calculate, new_material, ramp, remap
from .shot import Shot

# As in release 0.1's pictures: the m² that a kilogram of smoke shades, and a flame's extinction a metre for each MW/m³.
SMOKE_AREA = 14
FLAME_SOOT = 0.25
# Flames are sheets of this temperature, far thinner than a voxel. Gas that burns so many MW/m³ is shown half way to it.
SHEET_KELVIN = 2100
HALF_AFLAME = 5


def radiance_at(tree: Any, kelvin: Any, glow: Shot) -> Any:
    return ramp(tree, remap(tree, kelvin, [*glow["kelvin"], 0, 1], "Heat"), glow["radiance"], "Fire's colours")


def release_01_shading(shot: Shot) -> Shot:
    """Its manifest has only the settings of the look."""
    fire = shot["fire"]
    return {"extinction": {"density": SMOKE_AREA * fire["opacity"], "flame": FLAME_SOOT * fire["opacity"]},
            "smoke_albedo": linear(fire["smoke_colour"]), "anisotropy": 0, "flame_sheets": False, "fire_light": 1}


def release_01_radiance(tree: Any, kelvin: Any, exposure: float) -> Any:
    """Brightness follows the fourth power of the temperature, and dies where a real blackbody turns invisible."""
    heat = calculate(tree, "POWER", remap(tree, kelvin, [0, 4000, 0, 4000 / 1900], "Heat"), 4)
    visible = calculate(tree, "POWER", remap(tree, kelvin, [1000, 1800, 0, 1], "Visible"), 2)
    brightness = calculate(tree, "MULTIPLY", calculate(tree, "MULTIPLY", heat, visible), 1.3 * 2 ** exposure)
    colour = add_node(tree, "ShaderNodeBlackbody", {0: kelvin}).outputs[0]
    return add_node(tree, "ShaderNodeVectorMath", {0: colour, 3: brightness}, operation="SCALE").outputs[0]


def soot_temperature(tree: Any, kelvin: Any, shot: Shot, shading: Shot) -> Any:
    """Soot is shown hotter than its gas."""
    if shot["fire"]["remap"]:
        return calculate(tree, "MAXIMUM", kelvin, remap(tree, kelvin, shot["fire"]["remap"], "Gas temperature to shown"))
    if not shading["flame_sheets"] or "flame" not in shot["grids"]:
        return kelvin
    flame = calculate(tree, "MULTIPLY", attribute(tree, "flame"), shot["fire"]["flame_gain"])
    aflame = calculate(tree, "DIVIDE", flame, calculate(tree, "ADD", flame, HALF_AFLAME))
    shortfall = calculate(tree, "MAXIMUM", calculate(tree, "SUBTRACT", SHEET_KELVIN, kelvin), 0)
    return calculate(tree, "MULTIPLY_ADD", shortfall, aflame, kelvin, label="Flame sheets")


def fire_material(shot: Shot) -> Any:
    """Soot and dust shade and scatter, and glow by as much as they shade."""
    material = new_material("Brisance fire and smoke")
    tree, shading = material.node_tree, shot.get("volume") or release_01_shading(shot)

    def add_extinction(grid: str, before: Any) -> Any:
        if grid not in shot["grids"] or grid not in shading["extinction"]:
            return before
        return calculate(tree, "MULTIPLY_ADD", attribute(tree, grid), shading["extinction"][grid], before,
                         label=f"Opacity of {grid}")

    soot = add_extinction("flame", add_extinction("density", 0))
    extinction = add_extinction("dust", soot)
    albedo = rgba(shading["smoke_albedo"])
    gas = calculate(tree, "MULTIPLY", attribute(tree, "temperature"), shot["kelvin_per_unit"], label="Kelvin")
    kelvin = soot_temperature(tree, gas, shot, shading)
    if extinction is not soot:
        sooty = calculate(tree, "DIVIDE", soot, extinction, label="Soot's share")
        albedo = ramp(tree, sooty, [shading["dust_albedo"], shading["smoke_albedo"]], "Dust to smoke")
        kelvin = remap(tree, sooty, [0, 1, gas, kelvin], "Dust is as hot as its gas")
    radiance = (radiance_at(tree, kelvin, shading["glow"]) if "glow" in shading
                else release_01_radiance(tree, kelvin, shot["fire"]["exposure"]))
    brightness = calculate(tree, "MULTIPLY", extinction, 1, label="Brightness")
    if shading["fire_light"] != 1:
        seen = add_node(tree, "ShaderNodeLightPath", {}).outputs["Is Camera Ray"]
        brightness = calculate(tree, "MULTIPLY", brightness, remap(tree, seen, [0, 1, shading["fire_light"], 1], "Firelight"))
    volume = add_node(tree, "ShaderNodeVolumePrincipled", {
        "Color": albedo, "Density": extinction, "Density Attribute": "", "Anisotropy": shading["anisotropy"],
        "Emission Strength": brightness, "Emission Color": radiance})
    add_node(tree, "ShaderNodeOutputMaterial", {"Volume": volume.outputs[0]})
    return material
