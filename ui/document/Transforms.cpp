#include "ui/document/Transforms.h"

#include "core/scene/Bursts.h"
#include "core/stage/CameraTrack.h"
#include "core/stage/Track.h"
#include "ui/document/Items.h"

namespace brisance {

namespace {

// How much room Fit Domain leaves.
/// Around every item, so that the gas can pass it.
constexpr double kMarginVoxels = 4;
/// Adiabatic expansion: a radius grows as the pressure ratio to the power 1 / 3γ, with γ = 1.4.
constexpr double kExpansionExponent = 1 / 4.2;
/// A weaker charge is given the room of one of this pressure ratio, so that its shock can be seen.
constexpr double kMinPressureRatio = 30;
/// In diameters of the expanded gas.
constexpr double kBlastMargin = 1.5;
/// More above a fireball, which climbs; in margins.
constexpr double kFireballRise = 1.5;

/// Rounded to nine decimals, or round-off would show as 1e-16 in the inspector. Adding 0 turns −0 into 0.
Vec3 withoutRoundOff(const Vec3& vector) {
    return (vector.array() * 1e9).round() / 1e9 + 0.0;
}

template <class Keyed>
Key& keyIn(Keyed& keyed, double clock) {
    const double time = std::max(0.0, clock);
    const auto same = std::ranges::find_if(
        keyed.keys, [&](const Key& key) { return std::abs(key.time - time) <= 1e-9 * time; });
    if (same != keyed.keys.end())
        return *same;
    return *keyed.keys.insert(
        std::ranges::find_if(keyed.keys, [&](const Key& key) { return key.time > time; }),
        keyAt(keyed, time));
}

/// Where the space of the object of that name is set to be. With no name, it is the world's.
Transform parentSpace(const std::string& name, const Scene& scene, double time) {
    const std::optional<int> parent = objectNamed(name, scene.objects);
    return parent ? authoredTransform(scene.objects[*parent], nullptr, time) : Transform::Identity();
}

/// The space that the item's position and rotation are in.
Transform spaceOf(const Scene& scene, Item item, double time) {
    const std::string* parent = parentNameOf(scene, item);
    return parent != nullptr ? parentSpace(*parent, scene, time) : Transform::Identity();
}

Camera stillCamera(const Scene& scene, Item item, double time) {
    return cameraAt(scene.cameras[item.index], scene.time, ShotTiming(scene).frameOf(time), ReadFile::Never);
}

/// In that space.
Key placementOf(const Scene& scene, Item item, double time) {
    if (item.group == GroupId::Charges)
        return keyAt(scene.charges[item.index], time);
    if (item.group == GroupId::Objects && scene.objects[item.index].followsKeys())
        return keyAt(scene.objects[item.index], time);
    if (item.group == GroupId::Cameras)
        return {time, stillCamera(scene, item, time).position};
    const Placed* placed = placedOf(scene, item);
    return {time, withListOf(item.group, [&](auto list) { return (scene.*list)[item.index].position; }),
            placed != nullptr ? placed->rotation : Vec3::Zero()};
}

/// Sets the item's own "position" or "rotation", or else its key's.
void setPlacement(Scene& scene, Item item, std::string_view key, const Vec3& value, double time) {
    const auto useKey = [&](auto& keyed, GroupId list) {
        if (keyed.followsKeys()) {
            const Key* held = &keyIn(keyed, time);
            item = {list, item.index, int(held - keyed.keys.data())};
        }
    };
    if (item.group == GroupId::Objects)
        useKey(scene.objects[item.index], GroupId::Keys);
    else if (item.group == GroupId::Charges)
        useKey(scene.charges[item.index], GroupId::ChargeKeys);
    if (item.group == GroupId::Cameras && scene.cameras[item.index].followsKeys()) {
        Camera& camera = scene.cameras[item.index];
        const CameraKey* held = &keyFor(camera, ShotTiming(scene), time);
        item = {GroupId::CameraKeys, item.index, int(held - camera.keys.data())};
    }
    groupOf(item.group).find(key)->set(scene, item, withoutRoundOff(value));
}

/// Of all the Euler angles that give this rotation, those nearest to `hint`.
Vec3 eulerNear(const Quaternion& rotation, const Vec3& hint) {
    const Eigen::Matrix3d r = rotation.toRotationMatrix();
    const bool gimbalLocked = std::hypot(r(2, 1), r(2, 2)) < 1e-7;
    const double x = gimbalLocked ? hint.x() * kRadiansPerDegree : std::atan2(r(2, 1), r(2, 2));
    const Eigen::Matrix3d rest = r * Eigen::AngleAxisd(-x, Vec3::UnitX());
    const Vec3 first =
        Vec3(x, std::atan2(-rest(2, 0), rest(2, 2)), std::atan2(-rest(0, 1), rest(1, 1))) / kRadiansPerDegree;
    const auto wrapped = [&](const Vec3& angles) -> Vec3 {
        return angles + 360 * ((hint - angles) / 360).array().round().matrix();
    };
    const Vec3 a = wrapped(first);
    const Vec3 b = wrapped({first.x() + 180, 180 - first.y(), first.z() + 180});
    return (a - hint).norm() <= (b - hint).norm() ? a : b;
}

/// From one parent's space to another's, so that it starts where it did.
template <class Place>
void carryOver(Place& place, const std::string& oldParent, const std::string& newParent, const Scene& scene) {
    const Transform worldFromOld = parentSpace(oldParent, scene, 0);
    const Transform worldFromNew = parentSpace(newParent, scene, 0);
    const Quaternion turn(worldFromNew.rotation().transpose() * worldFromOld.rotation());
    place.position = withoutRoundOff(worldFromNew.inverse() * worldFromOld * place.position);
    place.rotation = withoutRoundOff(eulerNear(turn * rotationFromEuler(place.rotation), place.rotation));
}

} // namespace

Key& keyFor(Object& object, double time) {
    return keyIn(object, time);
}

Key& keyFor(Charge& charge, double time) {
    return keyIn(charge, time);
}

CameraKey& keyFor(Camera& camera, const ShotTiming& timing, double time) {
    const double index = std::round(timing.frameOf(time));
    const double frame = timing.firstFrame + index;
    if (const auto same = std::ranges::find(camera.keys, frame, &CameraKey::frame); same != camera.keys.end())
        return *same;
    const Camera still = cameraAt(camera, timing.baked(), index, ReadFile::Never);
    return *camera.keys.insert(
        std::ranges::find_if(camera.keys, [&](const CameraKey& key) { return key.frame > frame; }),
        {frame, still.position, still.target, still.lens, still.roll});
}

void moveCamera(Camera& camera, const ShotTiming& timing, double time, const Camera& view, bool withLens) {
    const auto move = [&](auto& held) {
        held.position = view.position;
        held.target = view.target;
        held.roll = view.roll;
        if (withLens)
            held.lens = view.lens * camera.sensor / view.sensor;
    };
    if (camera.followsKeys())
        move(keyFor(camera, timing, time));
    else
        move(camera);
}

void setParent(Charge& charge, const Scene& scene, const std::string& name) {
    carryOver(charge, charge.parent, name, scene);
    for (Key& key : charge.keys)
        carryOver(key, charge.parent, name, scene);
    charge.parent = name;
}

void setParent(Scene& edited, Item item, const Scene& scene, const std::string& name) {
    if (item.group == GroupId::Charges)
        return setParent(edited.charges[item.index], scene, name);
    Force& force = edited.forces[item.index];
    carryOver(force, force.parent, name, scene);
    force.parent = name;
}

Vec3 positionOf(const Scene& scene, Item item, double time) {
    return spaceOf(scene, item, time) * placementOf(scene, item, time).position;
}

Quaternion orientationOf(const Scene& scene, Item item, double time) {
    return Quaternion(spaceOf(scene, item, time).rotation()) *
           rotationFromEuler(placementOf(scene, item, time).rotation);
}

Box boundsOf(const Scene& scene, ModelLibrary& library, const std::vector<Item>& items, double time) {
    Box bounds;
    for (const Item item : items) {
        const Vec3 position = positionOf(scene, item, time);
        const Placed* placed = placedOf(scene, item);
        const auto model =
            placed == nullptr || item.group == GroupId::Effects
                ? nullptr
                : library.peek(item.group == GroupId::Objects ? placed->shape : filledShape(*placed));
        if (model)
            bounds.extend(
                transformed(model->bounds, Eigen::Translation3d(position) * orientationOf(scene, item, time) *
                                               Eigen::Scaling(placed->scale)));
        else
            bounds.extend(position);
    }
    return bounds;
}

void moveBy(Scene& scene, Item item, const Vec3& offset, double time) {
    if (!offset.isZero(1e-12))
        setPlacement(scene, item, "position",
                     spaceOf(scene, item, time).inverse() * Vec3(positionOf(scene, item, time) + offset),
                     time);
}

void turnBy(Scene& scene, Item item, const Vec3& pivot, int axis, double degrees, double time) {
    if (degrees == 0)
        return;
    const Quaternion turn(Eigen::AngleAxisd(degrees * kRadiansPerDegree, Vec3::Unit(axis)));
    const Vec3 arm = positionOf(scene, item, time) - pivot;
    moveBy(scene, item, turn * arm - arm, time);
    if (item.group == GroupId::Cameras)
        setPlacement(scene, item, "target", pivot + turn * (stillCamera(scene, item, time).target - pivot),
                     time);
    if (placedOf(scene, item) != nullptr)
        setPlacement(scene, item, "rotation",
                     eulerNear(Quaternion(spaceOf(scene, item, time).rotation()).conjugate() * turn *
                                   orientationOf(scene, item, time),
                               placementOf(scene, item, time).rotation + degrees * Vec3::Unit(axis)),
                     time);
}

void scaleBy(Scene& scene, Item item, const Vec3& pivot, const Vec3& factors, double time) {
    const Quaternion axes = orientationOf(scene, item, time);
    const Vec3 arm = positionOf(scene, item, time) - pivot;
    moveBy(scene, item, axes * factors.cwiseProduct(axes.conjugate() * arm) - arm, time);
    if (const Placed* placed = placedOf(scene, item))
        groupOf(item.group)
            .find("scale")
            ->set(scene, item, withoutRoundOff(placed->scale.cwiseProduct(factors)));
}

Vec3 offsetToRest(const Box& box, const Vec3& point, const Vec3& normal) {
    const Vec3 offset = point + normal * normal.cwiseAbs().dot(box.sizes() / 2) - box.center();
    // Rounded to millimetres along the surface, and exact along its normal.
    const Vec3 rounded = (offset.array() * 1e3).round() / 1e3;
    return rounded + normal * normal.dot(offset - rounded);
}

void standOnGround(Scene& scene, ModelLibrary& library, const std::vector<Item>& items, double time) {
    for (const Item item : items)
        if (placedOf(scene, item) != nullptr)
            moveBy(scene, item,
                   {0, 0, scene.domain.min.z() - boundsOf(scene, library, {item}, time).min().z()}, time);
}

void fitDomain(Scene& scene, ModelLibrary& library) {
    Box wanted;
    for (const Item item : listItems(scene)) {
        const Placed* placed = placedOf(scene, item);
        if (item.group == GroupId::Cameras || item.group == GroupId::Effects ||
            item.group == GroupId::Forces || (placed != nullptr && !placed->enabled))
            continue;
        const Box bounds = boundsOf(scene, library, {item}, 0);
        Vec3 margin = Vec3::Constant(kMarginVoxels * scene.domain.voxel);
        double rise = 0;
        if (item.group == GroupId::Charges) {
            const Charge& charge = scene.charges[item.index];
            const double expansion = std::pow(
                std::max(kMinPressureRatio, charge.pressure / scene.air.pressure), kExpansionExponent);
            margin = margin.cwiseMax(kBlastMargin * std::cbrt(bounds.volume()) * expansion);
            rise = scene.hasFuel() ? kFireballRise * margin.z() : 0;
        }
        wanted.extend(Box(bounds.min() - margin, bounds.max() + margin + rise * Vec3::UnitZ()));
    }
    if (wanted.isEmpty())
        return;
    Domain& domain = scene.domain;
    const Vec3 low = withoutRoundOff((wanted.min() / domain.voxel).array().floor() * domain.voxel);
    const Vec3 high = withoutRoundOff((wanted.max() / domain.voxel).array().ceil() * domain.voxel);
    for (int axis = 0; axis < 3; ++axis) {
        if (domain.boundaries[2 * axis] == Boundary::Free)
            domain.min[axis] = low[axis];
        if (domain.boundaries[2 * axis + 1] == Boundary::Free)
            domain.max[axis] = high[axis];
    }
}

} // namespace brisance
