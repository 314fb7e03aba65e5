#include "core/stage/CameraTrack.h"

#include "core/scene/Curve.h"
#include "core/stage/Track.h"
#include "core/support/Error.h"
#include "core/support/Text.h"

#include <map>

namespace brisance {
namespace {

/// A file's camera has no target, and is given one this far ahead, in metres.
constexpr double kImportedTargetDistance = 10;

class CameraFiles {
public:
    using Cameras = std::shared_ptr<const std::vector<ImportedCamera>>;

    static CameraFiles& shared() {
        static CameraFiles files;
        return files;
    }

    /// Null if it has not been read as it now is.
    Cameras peek(const std::string& file) {
        const std::scoped_lock lock(_mutex);
        const auto found = _files.find(file);
        return found != _files.end() && found->second.first == stampOf(file) ? found->second.second : nullptr;
    }

    Cameras load(const std::string& file, const std::stop_token& stop) {
        if (Cameras known = peek(file))
            return known;
        std::string stamp = stampOf(file);
        auto cameras = std::make_shared<const std::vector<ImportedCamera>>(importCameras(file, stop).cameras);
        const std::scoped_lock lock(_mutex);
        _files[file] = {std::move(stamp), cameras};
        return cameras;
    }

private:
    std::mutex _mutex;
    std::map<std::string, std::pair<std::string, Cameras>> _files; ///< With their stamps.
};

std::shared_ptr<const ImportedCamera> chosenCamera(const CameraFiles::Cameras& cameras,
                                                   const std::string& name) {
    for (std::size_t i = 0; cameras && i < cameras->size(); ++i)
        if (name.empty() || (*cameras)[i].name == name)
            return {cameras, &(*cameras)[i]};
    return nullptr;
}

double halfWidthAt(const ImportedCamera& camera, double time) {
    const std::vector<LensSample>& zoom = camera.zoom;
    if (zoom.empty())
        return camera.halfWidth;
    const auto after = std::ranges::upper_bound(zoom, time, {}, &LensSample::time);
    if (after == zoom.begin() || after == zoom.end())
        return (after == zoom.begin() ? zoom.front() : zoom.back()).halfWidth;
    const LensSample& before = *std::prev(after);
    return 1 / std::lerp(1 / before.halfWidth, 1 / after->halfWidth,
                         (time - before.time) / (after->time - before.time));
}

CameraKey cameraKeyAt(const std::vector<CameraKey>& keys, double frame) {
    const auto [first, last] = std::ranges::minmax(keys, {}, &CameraKey::frame);
    const double held = std::clamp(frame, first.frame, last.frame);
    if (const auto own = std::ranges::find(keys, held, &CameraKey::frame); own != keys.end())
        return *own;
    const auto channel = [&](const auto& valueOf) {
        return curveThrough(keys, &CameraKey::frame, valueOf, Curve::Slopes::CatmullRom)(frame);
    };
    CameraKey found{frame};
    for (int axis = 0; axis < 3; ++axis)
        for (const auto member : {&CameraKey::position, &CameraKey::target})
            (found.*member)[axis] = channel([&](const CameraKey& key) { return (key.*member)[axis]; });
    // A zoom is even in the lens's logarithm, which also keeps the lens above 0.
    found.lens = std::exp(channel([](const CameraKey& key) { return std::log(key.lens); }));
    found.roll = channel([](const CameraKey& key) { return key.roll; });
    return found;
}

} // namespace

std::shared_ptr<const ImportedCamera> loadCamera(const Camera& camera, const std::stop_token& stop) {
    const CameraFiles::Cameras cameras = CameraFiles::shared().load(camera.file, stop);
    if (auto chosen = chosenCamera(cameras, camera.fileCamera))
        return chosen;
    if (cameras->empty())
        throw InputError(inQuotes(camera.file) +
                         " has no camera with a perspective; export it with its cameras");
    std::vector<std::string> names(cameras->size());
    std::ranges::transform(*cameras, names.begin(), &ImportedCamera::name);
    throw InputError(inQuotes(camera.file) + " has no camera named " + inQuotes(camera.fileCamera) +
                     "; did you mean " + inQuotes(nearestName(camera.fileCamera, names)) + "?");
}

double rollOf(const Vec3& forward, const Vec3& up) {
    const double azimuth = std::atan2(-forward.x(), forward.y());
    const Vec3 level(std::cos(azimuth), std::sin(azimuth), 0);
    return std::atan2(-up.dot(level), up.dot(level.cross(forward))) / kRadiansPerDegree;
}

Camera cameraAt(const Camera& camera, const Timing& timing, double frame, ReadFile read) {
    Camera still{camera.name, camera.position, camera.target, camera.lens,
                 camera.roll, camera.sensor,   camera.shake};
    if (camera.followsKeys()) {
        const CameraKey key = cameraKeyAt(camera.keys, timing.firstFrame + frame);
        std::tie(still.position, still.target, still.lens, still.roll) =
            std::tie(key.position, key.target, key.lens, key.roll);
    }
    if (camera.file.empty())
        return still;
    const auto imported = read == ReadFile::IfNeeded
                              ? loadCamera(camera)
                              : chosenCamera(CameraFiles::shared().peek(camera.file), camera.fileCamera);
    if (!imported)
        return still;
    const Transform moved = animated(imported->animation, frame / timing.fps);
    still.position = moved * imported->eye;
    still.target =
        still.position + kImportedTargetDistance * (moved.linear() * imported->forward).normalized();
    still.roll = rollOf((still.target - still.position).normalized(), moved.linear() * imported->up);
    if (const double halfWidth = halfWidthAt(*imported, frame / timing.fps); halfWidth > 0)
        still.lens = camera.sensor / (2 * halfWidth);
    return still;
}

} // namespace brisance
