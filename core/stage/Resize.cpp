#include "core/stage/Resize.h"

#include "core/scene/Bursts.h"
#include "core/scene/Parameter.h"
#include "core/scene/Playback.h"
#include "core/scene/Tracks.h"
#include "core/stage/Fireball.h"
#include "core/stage/Track.h"
#include "core/support/Error.h"
#include "core/support/Text.h"

#include <map>

namespace brisance {
namespace {

/// Over fireballDiameter, which is of burnt gas alone: the fire's width, with the air that it has drawn in.
constexpr double kFireOverBurntGas = 1.3;
/// A resized shot gets no more frames than this, so that it costs about the same. A longer one is then
/// played faster than real time.
constexpr int kMostResizedFrames = 144;
/// A blast leaves winds of the same speed at any size, which would scatter the smoke of a fireball narrower
/// than this, in m. There its overpressure goes as the size to that power: a little below Froude's 1, so that
/// its shock still shows.
constexpr double kFullBlastSize = 8;
constexpr double kWeakeningExponent = 0.6;

/// Two laws of similarity. A blast's times go as its size (Hopkinson and Cranz), so its speeds stay. What
/// follows is driven by buoyancy, and its times and speeds go as the root of its size (Froude).
class Similarity {
public:
    Similarity(const Stage& stage, double ratio)
        : _ratio(ratio), _slowRatio(stage.scene.air.gravity > 0 ? std::sqrt(ratio) : ratio),
          _blastTime(effectSize(stage) / std::sqrt(kGamma * kGasConstant * stage.scene.air.temperature)) {
        const Scene& scene = stage.scene;
        Box charges;
        for (std::size_t i = 0; i < scene.charges.size(); ++i)
            if (const Model* model = stage.chargeModels[i].get())
                charges.extend(
                    authoredTransform(scene.charges[i], *model, scene.objects, stage.objectModels, 0) *
                    model->bounds.center());
        _pivot = charges.center();
        if (scene.domain.hasGround())
            _pivot.z() = scene.domain.min.z();
    }

    /// The parameter's value for the new size.
    Value of(const Parameter& parameter, const Value& value, bool isInWorld) const {
        static const std::vector<std::string> places{"min", "max", "position", "target"};
        if (parameter.isSpecial(value))
            return value;
        if (const Vec3* vector = std::get_if<Vec3>(&value)) {
            const Vec3 pivot =
                (isInWorld && std::ranges::count(places, parameter.key) > 0) || parameter.key == "aim"
                    ? _pivot
                    : Vec3::Zero();
            return Vec3((pivot + factorOf(parameter) * (*vector - pivot))
                            .cwiseMax(parameter.min)
                            .cwiseMin(parameter.max));
        }
        const double* number = std::get_if<double>(&value);
        if (number == nullptr)
            return value;
        const bool isInstant = parameter.dimension == Dimension::Time && parameter.key != "time_step";
        const double scaled = isInstant ? timeOf(*number) : factorOf(parameter) * *number;
        return std::clamp(scaled, parameter.min, parameter.max);
    }

private:
    double timeOf(double time) const {
        return _ratio * std::min(time, _blastTime) + _slowRatio * std::max(0.0, time - _blastTime);
    }

    double factorOf(const Parameter& parameter) const {
        const double speed = _ratio / _slowRatio;
        // The blast's own speeds stay, and a grain's fall goes as the square of its size.
        const std::map<std::string, double> exceptions{{"threshold", 1},
                                                       {"outward_velocity", 1},
                                                       {"shape.unit", 1},
                                                       {"grain_size", std::sqrt(speed)},
                                                       {"time_step", _ratio}};
        if (const auto found = exceptions.find(parameter.key); found != exceptions.end())
            return found->second;
        switch (parameter.dimension) {
        case Dimension::Length:
            return _ratio;
        case Dimension::Mass:
            return _ratio * _ratio * _ratio;
        case Dimension::Speed:
            return speed;
        case Dimension::Rate:
        case Dimension::AngularSpeed:
            return 1 / _slowRatio;
        case Dimension::Diffusivity:
            return _ratio * speed;
        default:
            return 1;
        }
    }

    double _ratio;
    double _slowRatio;
    double _blastTime; ///< In which sound crosses the fireball.
    Vec3 _pivot;
};

bool isImported(const Object& object) {
    return object.shape.type == ShapeType::Mesh;
}

/// Whether its position is, and not in another item's own space.
bool isInWorld(const Scene& scene, Item item) {
    const Parameter* parent = groupOf(owningItem(item).group).find("parent");
    return (item == owningItem(item) || groupOf(item.group).key == "keys") &&
           (parent == nullptr || parent->get(scene, owningItem(item)) == Value(std::string()));
}

void resizeItem(Scene& scene, Item item, const Similarity& similarity) {
    const Group& group = groupOf(item.group);
    for (const Parameter& parameter : group.parameters)
        if (parameter.dimension != Dimension::None && parameter.applies(scene, item))
            parameter.store(scene, item,
                            similarity.of(parameter, parameter.get(scene, item), isInWorld(scene, item)));
    for (const Group& list : parameterGroups())
        for (int i = 0; list.parent == item.group && i < list.count(scene, item); ++i)
            resizeItem(scene, list.itemAt(i, item), similarity);
}

/// Keys keep their places in the event, and take values for the new size. `before` is the scene as it was.
void resizeTracks(Scene& scene, const Scene& before, const Similarity& similarity,
                  const std::function<bool(Item)>& isResized) {
    const Parameter& time = *groupOf(GroupId::TrackKeys).find("time");
    for (ParameterTrack& track : scene.tracks) {
        const ParameterPath path = findParameter(before, track.key);
        if (!isResized(path.item))
            continue;
        for (TrackKey& key : track.keys) {
            Scene keyed = before;
            KeyedParameter(before, {track.key, {key}}).apply(keyed, 0);
            if (path.parameter->dimension != Dimension::None)
                key.value =
                    keyText(path, similarity.of(*path.parameter, path.parameter->get(keyed, path.item),
                                                isInWorld(before, path.item)));
            key.time = std::get<double>(similarity.of(time, key.time, false));
        }
    }
}

/// A charge keeps its place and its time if what it stands in or rides on keeps its size.
void resizeCharge(Scene& scene, int index, const Similarity& similarity, double ratio, Resizing scope) {
    const Charge before = scene.charges[index];
    const std::optional<int> parent = parentOf(before, scene.objects);
    resizeItem(scene, {GroupId::Charges, index}, similarity);
    Charge& charge = scene.charges[index];
    if (charge.shape.type == ShapeType::Mesh)
        charge.scale *= ratio;
    if (scope == Resizing::EffectAlone || (parent && isImported(scene.objects[*parent])))
        std::tie(charge.position, charge.keys, charge.delay) =
            std::tie(before.position, before.keys, before.delay);
    // It goes off at the same point of its animation.
    if (charge.shape.type == ShapeType::Mesh && charge.delay > 0)
        charge.animationSpeed *= before.delay / charge.delay;
}

/// Its points are in its own space, and so grow with its scale.
void scaleMeshForce(Force& force, double ratio) {
    force.scale *= ratio;
    for (PathPoint& point : force.points)
        point.position /= ratio;
}

/// Hard sides are walls of the set, and stay.
void keepHardSides(Domain& domain, const Domain& before) {
    for (int axis = 0; axis < 3; ++axis) {
        if (domain.boundaries[2 * axis] == Boundary::Hard)
            domain.min[axis] = before.min[axis];
        if (domain.boundaries[2 * axis + 1] == Boundary::Hard)
            domain.max[axis] = before.max[axis];
    }
}

double blastStrength(double size) {
    return std::pow(std::min(1.0, size / kFullBlastSize), kWeakeningExponent);
}

/// Multiplies a charge's overpressure, and makes its fireball as wide as before with more or less fuel. One
/// with too little fuel for that is left alone.
void tradeBlastForFuel(Charge& charge, double factor, const Air& air) {
    if (factor == 1 || !charge.explodes() || charge.fuel == 0 || charge.pressure <= air.pressure)
        return;
    const auto cubed = [&](const Charge& tried) { return std::pow(fireballDiameter(tried, 1, air), 3); };
    Charge traded = charge;
    traded.pressure = air.pressure + factor * (charge.pressure - air.pressure);
    const double withFuel = cubed(traded);
    traded.fuel = 0;
    traded.fuel = charge.fuel * (cubed(charge) - cubed(traded)) / (withFuel - cubed(traded));
    const Group& charges = groupOf(GroupId::Charges);
    if (traded.fuel > 0 && traded.fuel <= charges.find("fuel")->max &&
        traded.pressure <= charges.find("pressure")->max)
        charge = traded;
}

} // namespace

double expectedFireball(const Charge& charge, double volume, const Air& air) {
    return kFireOverBurntGas * fireballDiameter(charge, volume, air);
}

double effectSize(const Stage& stage) {
    return kFireOverBurntGas * largestFireball(stage);
}

Scene resized(const Stage& stage, double size, Resizing scope) {
    if (!(size >= kSmallestEffect && size <= kLargestEffect))
        throw InputError("a fireball may be from " + formatQuantity(kSmallestEffect, Dimension::Length) +
                         " to " + formatQuantity(kLargestEffect, Dimension::Length) + " wide, not " +
                         formatQuantity(size, Dimension::Length));
    if (!(effectSize(stage) > 0))
        throw InputError("the scene has no charge to resize");
    const double ratio = size / effectSize(stage);
    const Similarity similarity(stage, ratio);
    Scene scene = stage.scene;
    const auto isResized = [&](Item item) {
        using enum GroupId;
        constexpr std::array ofTheShot{Objects, Cameras, Probes, Effects, Forces, Time, Air, Render};
        const GroupId group = owningItem(item).group;
        return group != Tracks && (group != Objects || !isImported(scene.objects[item.index])) &&
               (scope == Resizing::WholeShot || std::ranges::count(ofTheShot, group) == 0);
    };
    for (const Item item : itemsOf(stage.scene)) {
        if (item != owningItem(item) || !isResized(item))
            continue;
        if (item.group == GroupId::Charges)
            resizeCharge(scene, item.index, similarity, ratio, scope);
        else
            resizeItem(scene, item, similarity);
        if (item.group == GroupId::Effects)
            scene.effects[item.index].scale *= ratio;
        if (item.group == GroupId::Forces && scene.forces[item.index].shape.type == ShapeType::Mesh)
            scaleMeshForce(scene.forces[item.index], ratio);
    }
    resizeTracks(scene, stage.scene, similarity, isResized);
    if (scope == Resizing::EffectAlone)
        keepHardSides(scene.domain, stage.scene.domain);
    if (scene.air.gravity > 0)
        for (Charge& charge : scene.charges)
            tradeBlastForFuel(charge, blastStrength(size) / blastStrength(effectSize(stage)), scene.air);
    const Parameter& lookScale = *groupOf(GroupId::Fire).find("scale");
    scene.fire.scale = std::clamp(ratio * scene.fire.scale, lookScale.min, lookScale.max);
    scene.time = withFramesFollowing(stage.scene.time, scene.time, kMostResizedFrames);
    return scene;
}

} // namespace brisance
