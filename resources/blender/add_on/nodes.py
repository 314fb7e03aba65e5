"""Building trees of shader and geometry nodes."""

from typing import Any

import bpy

from .colours import rgba


def add_node(tree: Any, kind: str, inputs: dict[Any, Any], **settings: Any) -> Any:
    """An input is given a value, or another node's socket. Nodes are laid out in the order they are added."""
    node = tree.nodes.new(kind)
    node.location = (200 * (len(tree.nodes) // 2), -300 * (len(tree.nodes) % 2))
    for name, value in settings.items():
        setattr(node, name, value)
    for name, value in inputs.items():
        if isinstance(value, bpy.types.NodeSocket):
            tree.links.new(value, node.inputs[name])
        else:
            node.inputs[name].default_value = value
    return node


def empty_tree(owner: Any) -> Any:
    if bpy.app.version < (5, 0, 0):
        owner.use_nodes = True
    owner.node_tree.nodes.clear()
    return owner.node_tree


def new_material(name: str) -> Any:
    material = bpy.data.materials.new(name)
    empty_tree(material)
    return material


def set_surface(tree: Any, shader: str, colour: Any) -> Any:
    node = add_node(tree, shader, {"Color": colour})
    add_node(tree, "ShaderNodeOutputMaterial", {"Surface": node.outputs[0]})
    return node


def calculate(tree: Any, operation: str, *values: Any, label: str = "") -> Any:
    return add_node(tree, "ShaderNodeMath", dict(enumerate(values)), operation=operation, label=label).outputs[0]


def remap(tree: Any, value: Any, ends: list[Any], label: str) -> Any:
    return add_node(tree, "ShaderNodeMapRange", dict(enumerate([value, *ends])), label=label).outputs[0]


def attribute(tree: Any, name: str, output: str = "Fac") -> Any:
    return add_node(tree, "ShaderNodeAttribute", {}, attribute_name=name).outputs[output]


def ramp(tree: Any, position: Any, colours: list[list[float]], label: str) -> Any:
    """The colours are evenly spaced, and may be brighter than 1."""
    node = add_node(tree, "ShaderNodeValToRGB", {0: position}, label=label)
    stops = node.color_ramp.elements
    for index in range(1, len(colours) - 1):
        stops.new(index / (len(colours) - 1))
    for stop, colour in zip(stops, colours):
        stop.color = rgba(colour)
    return node.outputs[0]
