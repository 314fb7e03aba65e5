#include "core/scene/Parts.h"

#include <numeric>

namespace brisance {

bool usesCells(const Object& object, const std::vector<Object>& all) {
    if (object.motion != Motion::Breakable)
        return object.hasSeparateParts();
    if (object.fracture != Fracture::Automatic)
        return object.fracture == Fracture::Cells;
    return object.shape.type == ShapeType::Mesh || object.shell != kOff ||
           std::ranges::any_of(all, [](const Object& other) {
               return other.enabled && (other.motion == Motion::Keyframed ||
                                        (other.motion == Motion::Rigid && !other.velocity.isZero()));
           });
}

SplitObjects::SplitObjects(const std::vector<Object>& authored) : objects(authored), owners(authored.size()) {
    std::iota(owners.begin(), owners.end(), 0);
    for (std::size_t i = 0; i < authored.size(); ++i) {
        objects[i].overrides.clear();
        for (const PartOverride& own : authored[i].overrides) {
            if (authored[i].shape.type != ShapeType::Mesh || own.changesNothing())
                continue;
            if (own.enabled && own.motion == PartMotion::Same && usesCells(authored[i], authored)) {
                objects[i].overrides.push_back(own);
                continue;
            }
            std::string& without = objects[i].shape.without;
            without.append(without.empty() ? 0 : 1, kPartSeparator).append(own.part);
            if (!own.enabled)
                continue;
            Object& part = objects.emplace_back(authored[i]);
            owners.push_back(int(i));
            part.overrides.clear();
            part.name += "/" + own.part;
            part.shape.part = own.part;
            part.mass = kAutomatic;
            if (part.followsKeys()) {
                const Key& first = *std::ranges::min_element(part.keys, {}, &Key::time);
                std::tie(part.position, part.rotation) = std::tie(first.position, first.rotation);
            }
            if (own.motion != PartMotion::Same)
                part.motion = Motion(int(own.motion) - 1);
            if (own.material != PartMaterial::Same) {
                part.material = own.materialOr(part.material);
                part.density = kAutomatic;
            }
        }
    }
}

bool PhysicalScene::hasDebris() const {
    const auto crumbles = [&](const Object& object) {
        const auto partCrumbles = [&](const PartOverride& own) {
            return shedsGrit(own.materialOr(object.material));
        };
        return object.comesApart() && usesCells(object, objects) &&
               (shedsGrit(object.material) || std::ranges::any_of(object.overrides, partCrumbles));
    };
    return std::ranges::any_of(charges, &Charge::throwsDebris) ||
           std::ranges::any_of(objects, [&](const Object& object) {
               return object.enabled && (object.trail != Trail::None || crumbles(object));
           });
}

} // namespace brisance
