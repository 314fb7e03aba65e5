#include "core/scene/Validation.h"

#include "core/scene/Bursts.h"
#include "core/scene/Playback.h"
#include "core/scene/Tracks.h"
#include "core/support/Error.h"
#include "core/support/Text.h"

#include <set>

namespace brisance {
namespace {

std::vector<std::string> namesIn(const Scene& scene, const Group& group) {
    std::vector<std::string> names;
    const Parameter* name = group.find("name");
    for (int i = 0; name != nullptr && i < group.count(scene, {}); ++i)
        names.push_back(std::get<std::string>(name->get(scene, group.itemAt(i))));
    return names;
}

void validateDomain(const Domain& domain) {
    for (int axis = 0; axis < 3; ++axis)
        if (domain.max[axis] <= domain.min[axis])
            throw InputError(std::string("domain.max must be above domain.min along ") + "XYZ"[axis]);
    const Vec3 cells = domain.cellCounts();
    if (cells.prod() <= kMaxCells && cells.maxCoeff() <= kMaxCellsAlongAxis)
        return;
    // A tenth coarser than a grid that a workstation holds, so that it still fits once rounded.
    Domain fitting = domain;
    while (fitting.cellCounts().prod() > 1e8 || fitting.cellCounts().maxCoeff() > kMaxCellsAlongAxis)
        fitting.voxel *= 1.05;
    throw InputError("domain.voxel: " + formatQuantity(domain.voxel, Dimension::Length) + " makes " +
                     formatNumber(cells.x(), 9) + " × " + formatNumber(cells.y(), 9) + " × " +
                     formatNumber(cells.z(), 9) + " cells, which would need " +
                     formatBytes(cells.prod() * 60) +
                     " of memory; the limit is 2048³ cells, and 65536 along one side. Try " +
                     formatQuantity(1.1 * fitting.voxel, Dimension::Length, 2));
}

void validateRamp(std::vector<RampKey> ramp) {
    std::ranges::sort(ramp, {}, &RampKey::at);
    for (std::size_t i = 1; i < ramp.size(); ++i)
        if (ramp[i].at == ramp[i - 1].at || ramp[i].time <= ramp[i - 1].time)
            throw InputError("time.ramp: the key that shows " +
                             formatQuantity(ramp[i].time, Dimension::Time) + " and the one that shows " +
                             formatQuantity(ramp[i - 1].time, Dimension::Time) +
                             " would stop time or run it backward; give the later time the later place");
}

void validatePlaced(const Placed& placed, const std::string& kind) {
    const std::string place = kind + " " + inQuotes(placed.name) + ": ";
    if (placed.scale.cwiseAbs().minCoeff() < 1e-9)
        throw InputError(place + "a scale of 0 leaves nothing; use a small value instead");
    if (placed.shape.type == ShapeType::Torus && placed.shape.tubeRadius > placed.shape.radius)
        throw InputError(place + "a torus's tube_radius may not be more than its radius");
}

void validateKeys(const std::vector<Key>& keys, const std::string& owner) {
    std::set<double> times;
    for (const Key& key : keys)
        if (!times.insert(key.time).second)
            throw InputError(owner + ": two keys are at " + formatQuantity(key.time, Dimension::Time) +
                             "; move or remove one");
}

void validateParent(const std::string& parent, const std::string& child, const Scene& scene) {
    if (parent.empty() || objectNamed(parent, scene.objects))
        return;
    const std::vector<std::string> names = namesIn(scene, groupOf(GroupId::Objects));
    throw InputError(child + ": its parent " + inQuotes(parent) + " is none of the objects" +
                     (names.empty() ? "" : "; did you mean " + inQuotes(nearestName(parent, names)) + "?"));
}

void validateForces(const Scene& scene) {
    if (scene.forces.size() > kMaxForces)
        throw InputError("there are " + std::to_string(scene.forces.size()) + " forces; the limit is " +
                         std::to_string(kMaxForces));
    for (const Force& force : scene.forces) {
        validatePlaced(force, "force");
        validateParent(force.parent, "force " + inQuotes(force.name), scene);
        if (force.until <= force.from)
            throw InputError("force " + inQuotes(force.name) +
                             ": its \"until\" must be later than its \"from\"");
    }
}

void validateDirections(const Object& object) {
    const auto check = [&](const auto& holder) {
        if (const auto missing = (holder.direction.aim.array() == kNotGiven).count(); missing % 3 != 0)
            throw InputError("object " + inQuotes(object.name) + ": an aim needs all three of its numbers");
    };
    check(object);
    std::ranges::for_each(object.overrides, check);
    std::ranges::for_each(object.pieces, check);
    object.hiddenNumbers();
}

void validateCamera(const Camera& camera) {
    const std::string place = "camera " + inQuotes(camera.name) + ": ";
    if (camera.position == camera.target)
        throw InputError(place + "its target must be away from its position");
    std::set<double> frames;
    for (const CameraKey& key : camera.keys) {
        if (key.position == key.target)
            throw InputError(place + "at frame " + formatNumber(key.frame) +
                             " its target must be away from its position");
        if (!frames.insert(key.frame).second)
            throw InputError(place + "two keys are at frame " + formatNumber(key.frame) +
                             "; move or remove one");
    }
}

void validateOverrides(const Object& object) {
    std::set<std::string> parts;
    for (const PartOverride& own : object.overrides)
        if (own.part.empty() || !parts.insert(own.part).second)
            throw InputError("object " + inQuotes(object.name) +
                             ": each of its overrides must name another part");
}

void validateDebris(const std::vector<Charge>& charges) {
    if (const double thrown = debrisCount(charges); thrown > kMaxDebris)
        throw InputError("the charges throw " + formatNumber(thrown, 12) +
                         " trails, sparks and clods in all, and the limit is " +
                         formatNumber(kMaxDebris, 12));
}

void validateEffects(const std::vector<Effect>& effects) {
    if (effects.size() > kMaxEffects)
        throw InputError("there are " + std::to_string(effects.size()) + " effects; the limit is " +
                         std::to_string(kMaxEffects));
    for (const Effect& effect : effects)
        validatePlaced(effect, "effect");
}

} // namespace

void validate(const Scene& scene) {
    validateDomain(scene.domain);
    validateRamp(scene.time.ramp);
    for (const Charge& charge : scene.charges) {
        validatePlaced(charge, "charge");
        validateKeys(charge.keys, "charge " + inQuotes(charge.name));
        validateParent(charge.parent, "charge " + inQuotes(charge.name), scene);
    }
    validateDebris(scene.charges);
    for (const Object& object : scene.objects) {
        validatePlaced(object, "object");
        validateKeys(object.keys, "object " + inQuotes(object.name));
        validateOverrides(object);
        validateDirections(object);
    }
    validateForces(scene);
    std::ranges::for_each(scene.cameras, validateCamera);
    validateEffects(scene.effects);
    const Tracks checked(scene);
    if (const int frames = ShotTiming(scene).frames; frames > kMaxShotFrames)
        throw InputError("playback.speed and playback.start make a shot of " + std::to_string(frames) +
                         " frames, and the limit is " + std::to_string(kMaxShotFrames));
    for (const Group& group : parameterGroups()) {
        std::set<std::string> seen;
        for (const std::string& name : namesIn(scene, group))
            if (!seen.insert(name).second)
                throw InputError("two " + group.key + " are named " + inQuotes(name) + "; rename one");
    }
}

std::string uniqueName(const Scene& scene, GroupId list, const std::string& wanted) {
    const std::vector<std::string> names = namesIn(scene, groupOf(list));
    const std::set<std::string> taken(names.begin(), names.end());
    std::string name = wanted;
    for (int number = 2; taken.contains(name); ++number)
        name = wanted + " " + std::to_string(number);
    return name;
}

void nameUnnamedItems(Scene& scene) {
    for (const Group& group : parameterGroups()) {
        const std::vector<std::string> names = namesIn(scene, group);
        const std::set<std::string> taken(names.begin(), names.end());
        int number = 0;
        for (int i = 0; i < int(names.size()); ++i) {
            std::string name = names[i];
            while (names[i].empty() && (name.empty() || taken.contains(name)))
                name = lowered(group.label) + " " + std::to_string(++number);
            group.find("name")->store(scene, group.itemAt(i), name);
        }
    }
}

} // namespace brisance
