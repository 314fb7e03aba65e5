#include "render/camera/CameraPath.h"

#include "core/scene/Tracks.h"

namespace brisance {
namespace {

/// A wave of this overpressure, in Pa, turns a camera by a degree. Stronger ones go as the root, up to that
/// many.
constexpr double kPressureForDegree = 1e4;
constexpr double kMostJoltDegrees = 4;
/// It rings as a camera on a tripod does: in pitch, yaw and roll at these rates, in Hz, by those shares.
constexpr std::array kRingingRates{8.3, 5.9, 11.2};
constexpr std::array kRingingShares{1.0, 0.55, 0.4};
constexpr double kRingingTime = 0.28; ///< s, to 1/e.

} // namespace

CameraPath::CameraPath(const Scene& scene, const Camera* camera, const FrameContents* latest, ReadFile read)
    : _scene(scene), _timing(scene), _camera(camera), _read(read) {
    if (camera == nullptr || camera->shake == 0 || latest == nullptr)
        return;
    std::vector<Detonation> blasts = latest->particles.detonations;
    std::ranges::stable_sort(blasts, {}, &Detonation::time);
    for (std::size_t i = 0; i < blasts.size(); ++i) {
        const Vec3 eye = cameraAt(*camera, scene.time, _timing.frameOf(blasts[i].time), read).position;
        const double next =
            i + 1 < blasts.size() ? blasts[i + 1].time : std::numeric_limits<double>::infinity();
        // A wave is taken to be of the last blast before it.
        std::vector<Arrival> own;
        std::ranges::copy_if(latest->arrivals, std::back_inserter(own), [&](const Arrival& wave) {
            return wave.time >= blasts[i].time && wave.time < next;
        });
        for (const Arrival& wave : arrivalsAt(own, scene.domain, scene.air, blasts[i].centre, eye))
            _jolts.push_back({wave.time, camera->shake * std::min(std::sqrt(wave.peak / kPressureForDegree),
                                                                  kMostJoltDegrees)});
    }
}

bool CameraPath::isTracked() const {
    return std::ranges::any_of(_scene.tracks, [&](const ParameterTrack& track) {
        const Item item = findItem(_scene, track.key).item;
        return item.group == GroupId::Cameras && _scene.cameras[item.index].name == _camera->name;
    });
}

bool CameraPath::moves() const {
    return _camera != nullptr &&
           (!_jolts.empty() || _camera->keys.size() > 1 || !_camera->file.empty() || isTracked());
}

Camera CameraPath::stillAt(double frame) const {
    Camera own = *_camera;
    if (isTracked()) {
        const std::vector<Camera> cameras = sceneAtFrame(_scene, frame).cameras;
        own = *std::ranges::find(cameras, own.name, &Camera::name);
    }
    Camera still = cameraAt(own, _scene.time, frame, _read);
    Vec3 turn = Vec3::Zero();
    // A larger effect is slower, and so is its shake.
    const double pace = 1 / std::sqrt(_scene.fire.scale);
    for (const Jolt& jolt : _jolts) {
        const double age = pace * std::max(0.0, _timing.timeOf(frame) - jolt.time);
        for (int axis = 0; axis < 3; ++axis)
            turn[axis] += jolt.degrees * kRingingShares[axis] * std::exp(-age / kRingingTime) *
                          std::sin(2 * kPi * kRingingRates[axis] * age);
    }
    if (turn.isZero(0))
        return still;
    const OrbitCamera view = OrbitCamera::through(still, {1, 1});
    still.target += view.distance * kRadiansPerDegree * (turn[0] * view.up() + turn[1] * view.right());
    still.roll += turn[2];
    return still;
}

OrbitCamera CameraPath::at(double frame) const {
    const Pixel size(_scene.render.width, _scene.render.height);
    return _camera != nullptr ? OrbitCamera::through(stillAt(frame), size) : cameraFraming(_scene);
}

OrbitCamera CameraPath::after(int frame) const {
    if (!moves())
        return at(frame);
    // Over the half frame for which a 180° shutter is open.
    constexpr double half = 0.25;
    const Camera before = stillAt(frame - half);
    const Camera later = stillAt(frame + half);
    Camera next = stillAt(frame);
    next.position += (later.position - before.position) / (2 * half);
    next.target += (later.target - before.target) / (2 * half);
    next.lens *= std::pow(later.lens / before.lens, 1 / (2 * half));
    next.roll += std::remainder(later.roll - before.roll, 360) / (2 * half);
    return OrbitCamera::through(next, {_scene.render.width, _scene.render.height});
}

std::shared_ptr<const Frame> frameForShake(const Cache& cache, const Scene& scene) {
    const bool shakes =
        std::ranges::any_of(scene.cameras, [](const Camera& camera) { return camera.shake > 0; });
    return shakes && cache.frameCount() > 0 ? cache.loadFrame(cache.frameCount() - 1) : nullptr;
}

} // namespace brisance
