#pragma once // Internal: see app/api.

#include "core/cache/Frame.h"
#include "render/contents/Arrangement.h"
#include "render/optics/Light.h"

// How sparks and clods look, for the viewport, the renderer and the exports alike.
namespace brisance {

Colour sparkRadiance(const FrameSpark& spark, const DebrisLook& look);

/// At most that many of the clods, evenly chosen, `seconds` after their frame. Each is a lump of a shape of
/// its own. Positions are from the debris's origin.
TriangleMesh clodMesh(const DebrisFrame& debris, double seconds, std::size_t most);
/// All of them, as a shape of the item {GroupId::Debris}.
ShownShape clodShape(const DebrisFrame& debris, const DebrisLook& look, double seconds);

} // namespace brisance
