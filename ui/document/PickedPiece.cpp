#include "ui/document/PickedPiece.h"

namespace brisance {
namespace {

auto entryOf(Object& object, const PickedPiece& piece) {
    return std::ranges::find_if(
        object.pieces, [&](const DirectedPiece& entry) { return piece.bounds.contains(entry.position); });
}

PartOverride& overrideOf(Object& object, const std::string& part) {
    const auto found = std::ranges::find(object.overrides, part, &PartOverride::part);
    return found != object.overrides.end() ? *found : object.overrides.emplace_back(PartOverride{part});
}

} // namespace

Direction directionOf(const Scene& scene, const PickedPiece& piece) {
    Object object = scene.objects[piece.object];
    if (!piece.point)
        return piece.part.empty() ? object.direction : overrideOf(object, piece.part).direction;
    const auto entry = entryOf(object, piece);
    return entry != object.pieces.end() ? entry->direction : Direction();
}

void setDirection(Scene& scene, const PickedPiece& piece, const Direction& direction) {
    Object& object = scene.objects[piece.object];
    if (piece.point) {
        const auto entry = entryOf(object, piece);
        (entry != object.pieces.end() ? *entry : object.pieces.emplace_back(DirectedPiece{*piece.point}))
            .direction = direction;
    } else if (!piece.part.empty()) {
        overrideOf(object, piece.part).direction = direction;
    } else {
        object.direction = direction;
        if (direction.isGiven() && object.motion != Motion::Breakable)
            object.motion = Motion::Rigid;
    }
    std::erase_if(object.pieces, [](const DirectedPiece& entry) { return !entry.direction.isGiven(); });
    std::erase_if(object.overrides, std::mem_fn(&PartOverride::changesNothing));
}

void hide(Scene& scene, const PickedPiece& piece) {
    Object& object = scene.objects[piece.object];
    if (piece.number > 0)
        object.hiddenPieces += (object.hiddenPieces.empty() ? "" : ", ") + std::to_string(piece.number);
    else
        overrideOf(object, piece.part).enabled = false;
}

} // namespace brisance
