#pragma once // Internal: see app/api.

#include "render/flipbook/Sheets.h"

namespace brisance {

enum class PlaybackLook { AsLit, Relit, Motion };

/// What a game's shader would draw from the sheets, over a chequered backdrop. They must be straight, not for
/// EXR, and in Unity's packing. `time` is in tiles, and is blended by the motion vectors. `toLight` is for
/// the relit look: a unit vector rightward, upward and away from the eye.
QImage playFlipbook(const Sheets& sheets, double time, PlaybackLook look, const Vec3f& toLight, QSize size);

} // namespace brisance
