#include "core/stage/CameraTrack.h"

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

/// A cubic Hermite curve through the keys, with Catmull and Rom's slopes. It eases in and out at the ends,
/// and holds still beside two keys that are the same.
CameraKey keyAtFrame(std::vector<CameraKey> keys, double frame) {
    using Channels = Eigen::Matrix<double, 8, 1>;
    std::ranges::sort(keys, {}, &CameraKey::frame);
    const auto next =
        std::size_t(std::ranges::upper_bound(keys, frame, {}, &CameraKey::frame) - keys.begin());
    if (next == 0 || next == keys.size())
        return next == 0 ? keys.front() : keys.back();
    // A zoom is even in the lens's logarithm, which also keeps the lens above 0.
    const auto value = [&](std::size_t i) -> Channels {
        return (Channels() << keys[i].position, keys[i].target, std::log(keys[i].lens), keys[i].roll)
            .finished();
    };
    const auto slope = [&](std::size_t i) -> Channels {
        if (i == 0 || i + 1 == keys.size())
            return Channels::Zero();
        const Channels chord = (value(i + 1) - value(i - 1)) / (keys[i + 1].frame - keys[i - 1].frame);
        return ((value(i + 1) - value(i)).array() * (value(i) - value(i - 1)).array() > 0).select(chord, 0);
    };
    const double width = keys[next].frame - keys[next - 1].frame;
    const double t = (frame - keys[next - 1].frame) / width;
    const Channels at = value(next - 1) + t * t * (3 - 2 * t) * (value(next) - value(next - 1)) +
                        width * t * (1 - t) * ((1 - t) * slope(next - 1) - t * slope(next));
    return t == 0 ? keys[next - 1] : CameraKey{frame, at.head<3>(), at.segment<3>(3), std::exp(at[6]), at[7]};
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
        const CameraKey key = keyAtFrame(camera.keys, timing.firstFrame + frame);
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
