#pragma once // Internal: see app/api.

#include "render/export/Format.h"

namespace brisance {

FormatDefinition gltfFormat();

inline constexpr const char* kBodiesFile = "bodies.glb";

/// The objects, fragments and cameras as one animated binary glTF, which is Y-up under every preset. Its
/// times are seconds of playback. glTF cannot hide a node, so a shape is scaled to nothing while it does not
/// exist.
void writeGltf(std::ostream& out, const Shot& shot);

inline constexpr const char* kMotionFile = "motion.glb";
/// An empty for each moving body, by its part's name. The artist's model, parented to it as it stands in its
/// own file, moves as the body does.
void writeGltfMotion(std::ostream& out, const Shot& shot);

} // namespace brisance
