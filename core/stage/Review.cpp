#include "core/stage/Review.h"

#include "core/scene/Bursts.h"
#include "core/scene/IdleSettings.h"
#include "core/scene/Parts.h"
#include "core/scene/ShotTiming.h"
#include "core/stage/Arc.h"
#include "core/stage/CameraTrack.h"
#include "core/stage/Stage.h"
#include "core/stage/Track.h"
#include "core/support/Error.h"
#include "core/support/OutOfMemory.h"
#include "core/support/Text.h"

#include <map>
#include <set>

namespace brisance {

namespace {

/// An item is too small below this many voxels. Just under one, so that rounding does not fail one of that
/// size.
constexpr double kLeastVoxelsAcross = 0.99;
/// About how many of an item's vertices are tested for being inside a solid.
constexpr std::size_t kOverlapSamples = 24;
/// Each is moved this share of the way to the item's centre, so that resting on a solid does not count.
constexpr double kSampleInset = 0.1;
/// The shares of those samples from which an item is called inside a solid, and a charge partly inside. The
/// second is one corner of a box.
constexpr double kInsideShare = 2.0 / 3;
constexpr double kPartlyInsideShare = 0.125;

constexpr const char* kKeysOverrideAnimation =
    "Its file's animation is ignored, since it has keys of its own. Remove them to play it.";

/// Gives the model of an item's shape, or null to pass it over. Throws if its mesh is at fault.
using ModelSource = std::function<std::shared_ptr<const Model>(Item, const Shape&)>;

/// When the first part of the model starts to move, in seconds of its animation. Nothing if none ever does:
/// exporters give keys to still nodes too.
std::optional<double> firstMotionOf(const Model& model) {
    // A share of the part's size, above the noise of single-precision keys.
    constexpr double kLeastMotion = 1e-4;
    std::optional<double> first;
    for (const Model::Part& part : model.animatedParts) {
        const Box bounds = part.surface.mesh.bounds();
        const auto moved = std::ranges::find_if(part.animation, [&](const AnimationSample& sample) {
            for (int i = 0; i < 8; ++i)
                if (const Vec3 corner = bounds.corner(Box::CornerType(i));
                    (sample.movedFromRest * corner - corner).norm() > kLeastMotion * bounds.sizes().norm())
                    return true;
            return false;
        });
        if (moved != part.animation.end()) {
            const double start = moved == part.animation.begin() ? 0 : std::prev(moved)->time;
            first = std::min(first.value_or(start), start);
        }
    }
    return first;
}

class Reviewer {
public:
    Reviewer(const Scene& scene, ModelSource modelOf, RayLibrary& rays)
        : _scene(scene), _grid(VoxelGrid::of(scene.domain)), _modelOf(std::move(modelOf)), _rays(rays) {}

    Review run(const std::stop_token& stop, VoxelSizeCheck sizeCheck) {
        for (int i = 0; i < int(_scene.objects.size()) && !stop.stop_requested(); ++i) {
            const Object& object = _scene.objects[i];
            load({GroupId::Objects, i}, object, object.shape,
                 [&](const Model&) { return startingTransform(object); });
        }
        for (int i = 0; i < int(_scene.charges.size()) && !stop.stop_requested(); ++i) {
            const Charge& charge = _scene.charges[i];
            load({GroupId::Charges, i}, charge, filledShape(charge), [&](const Model& model) {
                return authoredTransform(charge, model, _scene.objects, {}, charge.delay);
            });
            if (const auto parent = parentOf(charge, _scene.objects);
                parent && !_scene.objects[*parent].enabled)
                warn({GroupId::Charges, i}, "Its parent is disabled, so no blast can move it.");
            for (const std::string& warning : warningsAbout(charge, _scene.air))
                warn({GroupId::Charges, i}, warning);
        }
        if (stop.stop_requested())
            return {};
        for (const Instance& shape : _instances) {
            if (sizeCheck == VoxelSizeCheck::On)
                checkSize(shape);
            checkOverlap(shape);
            checkAnimation(shape);
            if (shape.item.group == GroupId::Charges)
                checkBursts(shape);
            else
                checkAims(shape);
        }
        for (int i = 0; i < int(_scene.forces.size()); ++i)
            checkForce({GroupId::Forces, i}, _scene.forces[i]);
        checkRamp();
        for (int i = 0; i < int(_scene.probes.size()); ++i)
            checkProbe({GroupId::Probes, i}, _scene.probes[i].position);
        for (int i = 0; i < int(_scene.cameras.size()); ++i)
            checkCamera(i, stop);
        return std::move(_review);
    }

private:
    struct Instance {
        Item item;
        std::shared_ptr<const Model> model;
        Transform worldFromShape;
        Box bounds;
    };

    void warn(Item item, std::string text) { _review.warnings.push_back({item, std::move(text)}); }

    void load(Item item, const Placed& placed, const Shape& shape,
              const std::function<Transform(const Model&)>& place) {
        try {
            const auto model = _modelOf(item, shape);
            if (model)
                _review.models.push_back(model);
            if (!model || !placed.enabled || model->surface.mesh.triangles.empty())
                return;
            const Transform worldFromShape = place(*model);
            for (const std::string& warning : warningsAbout(*model, worldFromShape, _grid))
                // What is true of a file is said once, not for each of its parts.
                if (std::ranges::count(model->importWarnings, warning) == 0 ||
                    _said.emplace(shape.file, warning).second || shape.part.empty())
                    warn(item, warning);
            if (item.group != GroupId::Forces)
                _instances.push_back(
                    {item, model, worldFromShape, transformed(model->bounds, worldFromShape)});
        } catch (const std::exception& error) {
            std::string cause = isOutOfMemory(error) ? messageOf(error) : std::string(error.what()) + ".";
            if (cause[0] >= 'a' && cause[0] <= 'z')
                cause[0] = char(cause[0] - 'a' + 'A');
            warn(item, cause);
        }
    }

    /// A sheet blocks the gas however thin it is, so an object is judged by its middle dimension.
    void checkSize(const Instance& shape) {
        Vec3 size = shape.model->bounds.sizes().cwiseProduct(
            shape.worldFromShape.linear().colwise().norm().transpose());
        std::sort(size.begin(), size.end());
        const bool isCharge = shape.item.group == GroupId::Charges;
        const double across = size[isCharge ? 2 : 1];
        if (across < kLeastVoxelsAcross * _grid.voxel)
            warn(shape.item, "At " + formatQuantity(across, Dimension::Length, 2) +
                                 " across it is too small for voxels of " +
                                 formatQuantity(_grid.voxel, Dimension::Length, 3) +
                                 (isCharge ? ": it keeps its strength, but not its shape."
                                           : ": the gas may pass it by.") +
                                 " Lower the voxel size, or raise the quality.");
    }

    void checkAnimation(const Instance& shape) {
        const std::optional<double> start = firstMotionOf(*shape.model);
        if (!start) {
            const Parameter& speed = *groupOf(shape.item.group).find("animation_speed");
            if (speed.applies(_scene, shape.item) &&
                speed.get(_scene, shape.item) != defaultValue(shape.item.group, speed))
                warn(shape.item, inQuotes(speed.key) + " does nothing. Its file has no animation.");
            return;
        }
        if (shape.item.group == GroupId::Charges) {
            if (_scene.charges[shape.item.index].followsKeys())
                warn(shape.item, kKeysOverrideAnimation);
            return;
        }
        const Object& object = _scene.objects[shape.item.index];
        if (object.motion != Motion::Keyframed)
            warn(shape.item, "Its file's animation is ignored. Set Motion to keyframed to play it.");
        else if (!object.keys.empty())
            warn(shape.item, kKeysOverrideAnimation);
        else if (object.animationSpeed > 0 && *start >= _scene.time.duration * object.animationSpeed)
            warn(shape.item,
                 "Its file's animation does not start to move until " +
                     formatQuantity(*start, Dimension::Time, 3) +
                     ", after the shot has ended. Raise its Animation speed, or start the keys at 0.");
    }

    /// Only the bake can tell whether one that moves comes in, or whether hot gas reaches a trigger.
    void checkBursts(const Instance& shape) {
        const Charge& charge = _scene.charges[shape.item.index];
        const double end = _scene.time.duration;
        const std::string ending = "the shot ends at " + formatQuantity(end, Dimension::Time);
        if (charge.delay > end)
            return warn(shape.item, "It never goes off: its delay is " +
                                        formatQuantity(charge.delay, Dimension::Time) + ", and " + ending +
                                        ". Shorten the delay, or lengthen the shot.");
        if (charge.triggerTemperature > _scene.air.temperature && !mayMakeHeat())
            return warn(shape.item,
                        "It never goes off: it waits for hot gas, and nothing makes any. Turn its "
                        "trigger off, or add a charge that has none.");
        const auto earlier = std::span(_scene.charges).first(shape.item.index);
        if (const auto twin = std::ranges::find_if(earlier,
                                                   [&](const Charge& other) {
                                                       return other.enabled && other.explodes() &&
                                                              other.seed == charge.seed &&
                                                              other.lobes == charge.lobes;
                                                   });
            charge.explodes() && charge.lobes > 0 && twin != earlier.end())
            warn(shape.item,
                 "It bursts in the same lobes as " + inQuotes(twin->name) + ". Give it another seed.");
        const std::vector<Charge> repeats = repeatsOf(charge, _scene.turbulence.seed);
        const auto warnOfRepeats = [&](const auto& fails, const std::string& cause) {
            if (const auto count = std::ranges::count_if(repeats, fails); count > 0)
                warn(shape.item, "Of its " + std::to_string(charge.count) + " bursts, " +
                                     std::to_string(count) + " will never go off, " + cause);
        };
        warnOfRepeats([&](const Charge& repeat) { return repeat.delay > end; },
                      "since " + ending + ". Shorten the interval, or lengthen the shot.");
        const auto isOutside = [&](const Charge& repeat) {
            return !transformed(shape.model->bounds, repeat.worldFromShape()).intersects(_grid.bounds());
        };
        if (!mayMove(charge, *shape.model))
            warnOfRepeats(isOutside, "being outside the domain. Shorten the extent, or widen the domain.");
    }

    void checkForce(Item item, const Force& force) {
        load(item, force, filledShape(force), [&](const Model&) {
            const std::optional<int> parent = parentOf(force, _scene.objects);
            return trackedTransform(force, parent ? startingTransform(_scene.objects[*parent])
                                                  : Transform::Identity());
        });
        if (!force.enabled)
            return;
        if (force.from >= _scene.time.duration)
            warn(item, "It starts after the shot has ended.");
        if (!force.reachesGas() && !force.onDebris && !(force.onBodies && force.pushes()))
            warn(item, "It acts on nothing. Turn on gas, debris or bodies.");
        if (force.type == ForceType::FollowPath && force.points.size() < 2)
            warn(item, "A path needs at least two points. Draw one.");
    }

    /// Only the bake can tell what a body meets among others that move.
    void checkAims(const Instance& shape) {
        const Object& object = _scene.objects[shape.item.index];
        if (object.motion == Motion::Rigid || object.motion == Motion::Breakable)
            checkAim(shape, shape.bounds.center(), object.direction);
        for (const DirectedPiece& piece : object.pieces)
            checkAim(shape, shape.worldFromShape * piece.position, piece.direction);
    }

    void checkAim(const Instance& shape, const Vec3& start, const Direction& direction) {
        if (!direction.isAimed())
            return;
        if (_scene.domain.hasGround() && direction.aim.z() < _scene.domain.min.z() - _grid.voxel)
            return warn(shape.item, "Its aim cannot be met: the mark is under the ground.");
        // Its first and last stretches may touch what it leaves and lands on.
        constexpr int stretches = 32;
        const Arc arc(start, direction, _scene.air.gravity);
        for (const Instance& solid : _instances) {
            if (solid.item.group != GroupId::Objects ||
                _scene.objects[solid.item.index].motion != Motion::Fixed)
                continue;
            const Transform shapeFromWorld = solid.worldFromShape.inverse();
            for (int i = 1; i + 1 < stretches; ++i) {
                const Vec3 from = arc.at(double(i) / stretches);
                const Vec3 to = arc.at(double(i + 1) / stretches);
                if (solid.bounds.intersects(Box(from).extend(to)) &&
                    _rays.raysOf(solid.model, solid.model->surface)
                        .blocks(shapeFromWorld * from, shapeFromWorld * to))
                    return warn(shape.item,
                                "Its aim cannot be met: " + inQuotes(_scene.objects[solid.item.index].name) +
                                    " is in the way. Raise its loft, or move the mark.");
            }
        }
    }

    /// A fast body heats the air before it.
    bool mayMakeHeat() const {
        const auto goesOff = [&](const Charge& charge) {
            return charge.enabled && charge.delay <= _scene.time.duration &&
                   charge.triggerTemperature <= _scene.air.temperature;
        };
        return std::ranges::any_of(_scene.charges, goesOff) ||
               std::ranges::any_of(_scene.objects, [](const Object& object) {
                   return object.enabled && (object.motion == Motion::Keyframed || !object.velocity.isZero());
               });
    }

    void checkRamp() {
        for (const RampKey& key : _scene.time.ramp)
            if (key.time >= _scene.time.duration)
                warn({GroupId::Time}, "The key of its \"ramp\" that shows " +
                                          formatQuantity(key.time, Dimension::Time) +
                                          " does nothing. The shot has ended by then.");
    }

    /// Only charges and rigid objects are checked: the others may overlap without harm.
    void checkOverlap(const Instance& shape) {
        const bool isCharge = shape.item.group == GroupId::Charges;
        if (!isCharge && _scene.objects[shape.item.index].motion != Motion::Rigid)
            return;
        // Objects are known only where they start. The bake warns of a charge that goes off inside one.
        if (isCharge && _scene.charges[shape.item.index].delay > 0 &&
            mayMove(_scene.charges[shape.item.index], *shape.model))
            return;
        const std::vector<Vec3>& vertices = shape.model->surface.mesh.vertices;
        std::vector<Vec3> points;
        for (std::size_t i = 0; i < vertices.size(); i += vertices.size() / kOverlapSamples + 1)
            points.emplace_back((1 - kSampleInset) * (shape.worldFromShape * vertices[i]) +
                                kSampleInset * shape.bounds.center());
        const Object* solid = enclosingSolid(points, shape.bounds, shape.item, kInsideShare);
        // Such a mesh is hollowed around the charge.
        if (isCharge && solid != nullptr && solid->motion == Motion::Breakable &&
            solid->shape.type == ShapeType::Mesh && usesCells(*solid))
            return;
        if (solid != nullptr)
            warn(shape.item,
                 "It is inside the solid " + inQuotes(solid->name) +
                     (isCharge ? ", where there is no room for its gas." : ", and will jump out of it.") +
                     " Move it into the open.");
        else if (const Object* part =
                     isCharge ? enclosingSolid(points, shape.bounds, shape.item, kPartlyInsideShare)
                              : nullptr)
            warn(shape.item, "Part of it is inside the solid " + inQuotes(part->name) +
                                 ", and will release nothing. Move it into the open.");
    }

    void checkCamera(int index, const std::stop_token& stop) {
        const Camera& camera = _scene.cameras[index];
        const int first = _scene.time.firstFrame;
        const int last = first + ShotTiming(_scene).frames - 1;
        if (camera.followsKeys() && camera.keys.size() > 1) {
            const auto [earliest, latest] = std::ranges::minmax(camera.keys, {}, &CameraKey::frame);
            if (latest.frame < first || earliest.frame > last)
                warn({GroupId::Cameras, index},
                     "It stands still, since its keys are all outside the shot's frames, " +
                         std::to_string(first) + " to " + std::to_string(last) + ". Renumber them.");
        }
        try {
            if (!camera.file.empty()) {
                const auto imported = loadCamera(camera, stop);
                for (const std::string& warning : imported->warnings)
                    warn({GroupId::Cameras, index}, warning);
            }
        } catch (const Error& error) {
            warn({GroupId::Cameras, index}, std::string("It cannot follow its file: ") + error.what() + ".");
        }
    }

    void checkProbe(Item item, const Vec3& position) {
        if (!_grid.bounds().contains(position))
            warn(item, kProbeOutsideWarning);
        else if (const Object* solid = enclosingSolid({position}, Box(position), item, 1))
            warn(item,
                 "It is inside the solid " + inQuotes(solid->name) + ", where there is no gas to record.");
    }

    /// The first object that encloses at least that share of the points, or null.
    const Object* enclosingSolid(const std::vector<Vec3>& points, const Box& bounds, Item except,
                                 double share) {
        for (const Instance& solid : _instances) {
            if (solid.item.group != GroupId::Objects || solid.item == except ||
                !solid.bounds.intersects(bounds))
                continue;
            const Surface& surface = solid.model->surface;
            const RayMesh rays = _rays.raysOf(solid.model, surface);
            const Transform shapeFromWorld = solid.worldFromShape.inverse();
            const auto inside = std::ranges::count_if(points, [&](const Vec3& point) {
                return rays.encloses(shapeFromWorld * point, surface.closedCount());
            });
            if (double(inside) >= share * double(points.size()))
                return &_scene.objects[solid.item.index];
        }
        return nullptr;
    }

    const Scene& _scene;
    VoxelGrid _grid;
    ModelSource _modelOf;
    RayLibrary& _rays;
    std::vector<Instance> _instances; ///< Those that are enabled, where they start.
    std::set<std::pair<std::string, std::string>> _said;
    Review _review;
};

/// One warning for all the values of an item that do nothing for one cause. A list goes by its own key.
void warnOfIdleSettings(Review& review, const Scene& scene, const Scene& saved) {
    const std::vector<IdleSetting> all = idleSettings(scene, saved);
    for (auto next = all.begin(); next != all.end();) {
        const Item owner = review.withIdleSettings.emplace_back(owningItem(next->item));
        std::map<std::string, std::set<std::string>> keysByCause;
        for (; next != all.end() && owningItem(next->item) == owner; ++next)
            keysByCause[next->cause].insert(
                inQuotes(next->item == owner ? next->parameter->key : groupOf(next->item.group).key));
        for (const auto& [cause, keys] : keysByCause)
            review.warnings.push_back({owner, joined({keys.begin(), keys.end()}, ", ") +
                                                  (keys.size() == 1 ? " does nothing. " : " do nothing. ") +
                                                  cause});
    }
}

} // namespace

Review reviewScene(const Scene& scene, ModelLibrary& library, RayLibrary& rays, const std::stop_token& stop) {
    const auto load = [&](Item, const Shape& shape) { return library.load(shape, stop); };
    const SplitObjects split(scene.objects, [&](const Object& object) -> std::shared_ptr<const PartTree> {
        try {
            return library.loadParts(object.shape, stop);
        } catch (const std::exception&) {
            // It is warned of when its shape is loaded.
            return nullptr;
        }
    });
    Scene staged = scene;
    staged.objects = split.objects;
    Review review = Reviewer(staged, load, rays).run(stop, VoxelSizeCheck::On);
    for (auto& [item, text] : review.warnings) {
        if (item.group == GroupId::Objects && split.owners[item.index] != item.index) {
            text.insert(0, "Its part " + inQuotes(split.objects[item.index].shape.part) + ": ");
            item.index = split.owners[item.index];
        }
    }
    if (!stop.stop_requested())
        warnOfIdleSettings(review, scene, scene);
    return review;
}

Review reviewStage(const Stage& stage, VoxelSizeCheck sizeCheck) {
    const auto loaded = [&](Item item, const Shape& shape) {
        const auto& model = modelOf(stage, item);
        if (!model)
            requireMeshFile(shape);
        return model;
    };
    RayLibrary rays;
    return Reviewer(stage.scene, loaded, rays).run({}, sizeCheck);
}

Review reviewStage(const Stage& stage, const Scene& authored, const Scene& saved) {
    Review review = reviewStage(stage);
    warnOfIdleSettings(review, authored, saved);
    return review;
}

std::vector<std::string> warningLines(const Review& review, const Scene& scene) {
    std::vector<std::string> lines;
    for (const Review::Warning& warning : review.warnings) {
        const Group& group = groupOf(warning.item.group);
        const Parameter* name = group.find("name");
        std::string line = lowered(group.label);
        if (name != nullptr)
            line.append(" ").append(inQuotes(std::get<std::string>(name->get(scene, warning.item))));
        lines.push_back(line.append(": ").append(warning.text));
    }
    return lines;
}

} // namespace brisance
