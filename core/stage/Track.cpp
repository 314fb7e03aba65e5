#include "core/stage/Track.h"

#include "core/scene/Bursts.h"
#include "core/scene/Curve.h"

#include <algorithm>

namespace brisance {
namespace {

Key keyAmong(const std::vector<Key>& keys, const Placed& placed, double time) {
    Key found{time, placed.position, placed.rotation};
    for (int axis = 0; axis < 3 && !keys.empty(); ++axis)
        for (const auto member : {&Key::position, &Key::rotation})
            (found.*member)[axis] =
                curveThrough(keys, &Key::time, [&](const Key& key) { return (key.*member)[axis]; })(time);
    return found;
}

/// A parent's scale moves its child, and does not stretch it.
Transform carriedBy(const Transform& parent, const Key& place, const Vec3& scale) {
    return Eigen::Translation3d(parent * place.position) * Quaternion(parent.rotation()) *
           rotationFromEuler(place.rotation) * Eigen::Scaling(scale);
}

/// What stands for the whole model's motion: its largest part's, unless keys move it.
const std::vector<AnimationSample>& mainAnimation(const Model* model, bool hasKeys) {
    static const std::vector<AnimationSample> still;
    if (model == nullptr || hasKeys || model->animatedParts.empty())
        return still;
    return std::ranges::max_element(model->animatedParts, {},
                                    [](const Model::Part& part) { return part.surface.mesh.vertices.size(); })
        ->animation;
}

} // namespace

Transform animated(const std::vector<AnimationSample>& samples, double time) {
    if (samples.empty())
        return Transform::Identity();
    const auto after = std::ranges::upper_bound(samples, time, {}, &AnimationSample::time);
    if (after == samples.begin() || after == samples.end())
        return (after == samples.begin() ? samples.front() : samples.back()).movedFromRest;
    const Transform& a = std::prev(after)->movedFromRest;
    const Transform& b = after->movedFromRest;
    const double t = (time - std::prev(after)->time) / (after->time - std::prev(after)->time);
    // Samples are close, so blending matrices keeps every point on its chord; the caller drops the slight
    // shrink.
    return Transform(Eigen::Matrix4d((1 - t) * a.matrix() + t * b.matrix()));
}

Key keyAt(const Object& object, double time) {
    return keyAmong(object.keys, object, time);
}

Key keyAt(const Charge& charge, double time) {
    return keyAmong(charge.keys, charge, time);
}

Transform trackedTransform(const Object& object, const std::vector<AnimationSample>& animation, double time) {
    const Key key = keyAt(object, time);
    return Eigen::Translation3d(key.position) * rotationFromEuler(key.rotation) *
           Eigen::Scaling(object.scale) * animated(animation, time * object.animationSpeed);
}

Transform authoredTransform(const Object& object, const Model* model, double time) {
    return object.motion == Motion::Keyframed
               ? trackedTransform(object, mainAnimation(model, object.followsKeys()), time)
               : object.worldFromShape();
}

bool mayMove(const Charge& charge, const Model& model) {
    return charge.followsKeys() || !charge.parent.empty() || !model.animatedParts.empty();
}

Transform trackedTransform(const Charge& charge, const Model& model, const Transform& parent, double time) {
    if (!mayMove(charge, model))
        return charge.worldFromShape();
    const Key key = keyAt(charge, time);
    return carriedBy(parent, key, charge.scale) *
           animated(mainAnimation(&model, charge.followsKeys()), time * charge.animationSpeed);
}

Transform trackedTransform(const Force& force, const Transform& parent) {
    return carriedBy(parent, {0, force.position, force.rotation}, force.scale);
}

Transform authoredTransform(const Charge& charge, const Model& model, const std::vector<Object>& objects,
                            const std::vector<std::shared_ptr<const Model>>& objectModels, double time) {
    Transform carrier = Transform::Identity();
    if (const auto parent = parentOf(charge, objects))
        carrier = authoredTransform(objects[*parent],
                                    objectModels.empty() ? nullptr : objectModels[*parent].get(), time);
    return trackedTransform(charge, model, carrier, time);
}

} // namespace brisance
