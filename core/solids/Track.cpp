#include "core/solids/Track.h"

#include <algorithm>

namespace brisance {
namespace {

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

} // namespace

Key keyAt(const Object& object, double time) {
    const Key* before = nullptr;
    const Key* after = nullptr;
    for (const Key& key : object.keys) {
        if (key.time <= time && (before == nullptr || key.time > before->time))
            before = &key;
        if (key.time > time && (after == nullptr || key.time < after->time))
            after = &key;
    }
    if (before == nullptr && after == nullptr)
        return {time, object.position, object.rotation};
    if (before == nullptr || after == nullptr) {
        const Key& held = before != nullptr ? *before : *after;
        return {time, held.position, held.rotation};
    }
    const double t = (time - before->time) / (after->time - before->time);
    return {time, before->position + t * (after->position - before->position),
            before->rotation + t * (after->rotation - before->rotation)};
}

Transform trackedTransform(const Object& object, const std::vector<AnimationSample>& animation, double time) {
    const Key key = keyAt(object, time);
    return Eigen::Translation3d(key.position) * rotationFromEuler(key.rotation) *
           Eigen::Scaling(object.scale) * animated(animation, time * object.animationSpeed);
}

} // namespace brisance
