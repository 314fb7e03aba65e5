#include "core/cache/RefinedCache.h"

#include "core/cache/CacheWriter.h"
#include "core/geometry/EdgeFade.h"
#include "core/scene/JsonText.h"
#include "core/support/Text.h"
#include "core/volume/VolumeCodec.h"

#include <nlohmann/json.hpp>
#include <tbb/parallel_for.h>

namespace brisance {
namespace {

/// Raise it when the fine solve's results change, so that a resume never mixes two.
constexpr int kRefineVersion = 1;

/// An empty value if the file is missing or is not JSON.
Json jsonIn(const Path& file) {
    return std::filesystem::is_regular_file(file) ? Json::parse(readFile(file), nullptr, false) : Json();
}

/// The final state tells apart bakes of one stage by other solvers or processors.
std::uint64_t finishedBakeId(const Cache& bake) {
    const Json report = jsonIn(bake.folder() / Cache::kReportName);
    if (!bake.manifest() || !report.contains("state_hash"))
        return 0;
    return hashBytes(report["state_hash"].dump(), bake.manifest()->fingerprint);
}

void applyFade(const EdgeFade& fade, SparseVolume& volume) {
    tbb::parallel_for(0, fade.distance > 0 ? volume.set.size() : 0, [&](int index) {
        VolumeBrick& brick = volume.bricks[index];
        for (int i = 0; i < BrickSet::kVoxels; ++i) {
            const float share =
                fade(volume.centre(BrickSet::kSide * volume.set[index] + BrickSet::offsetOf(i)));
            for (VolumeBrick::Values* field : {&brick.smoke, &brick.flame, &brick.dust})
                (*field)[i] *= share;
        }
    });
}

} // namespace

std::uint64_t hashOf(const Refine& settings, std::uint64_t seed) {
    const auto& [factor, disturbance, soot, noiseSeed] = settings;
    return hashList(std::vector{double(factor), disturbance, soot, double(noiseSeed)}, seed);
}

RefinedCache::RefinedCache(const Cache& bake, const Scene& scene)
    : _bake(bake), _folder(bake.folder() / kFolderName), _factor(scene.refine.factor),
      _edgeFade(scene.fire.edgeFade), _boundaries(scene.domain.boundaries), _bakeId(finishedBakeId(bake)),
      _fingerprint(hashOf(scene.refine, _bakeId)) {}

bool RefinedCache::labelSays(const char* key, std::uint64_t value) const {
    const Json label = jsonIn(labelFile());
    return label.contains(key) && label[key] == hexDigits(value);
}

Path RefinedCache::frameFile(int index) const {
    return _folder / _bake.frameFile(index).filename().replace_extension(".bvolume");
}

int RefinedCache::frameCount() const {
    int count = 0;
    if (isCurrent())
        while (count < _bake.manifest()->timing.frames && std::filesystem::is_regular_file(frameFile(count)))
            ++count;
    return count;
}

std::shared_ptr<const Frame> RefinedCache::loadFrame(int index) const {
    // It is new, and no one else has it yet.
    const auto frame = std::const_pointer_cast<Frame>(_bake.loadFrame(index));
    const EdgeFade fade{frame->layout().bounds(), _boundaries, _edgeFade};
    if (_edgeFade > 0)
        frame->setSmokeMask(fade);
    if (isCurrent() && std::filesystem::is_regular_file(frameFile(index))) {
        const auto file = std::make_shared<const SealedFile>(frameFile(index), _fingerprint);
        frame->setRefined(file->byteCount(), [fade, file] {
            SparseVolume volume = decodeVolume([&](std::size_t block) { return file->block(block); });
            applyFade(fade, volume);
            return std::make_shared<const SparseVolume>(std::move(volume));
        });
    }
    return frame;
}

void RefinedCache::requireFrames(int count) const {
    if (const int there = frameCount(); _factor > 1 && there < count)
        throw InputError(
            "The scene has a refine.factor of " + std::to_string(_factor) + ", but the cache " +
            inQuotes(_bake.folder().string()) + " has " +
            (there == 0 ? "no frames" : "only " + std::to_string(there) + " frames") +
            " refined with its settings. Bake it to refine it, or set refine.factor to 1 to use the "
            "coarse frames.");
}

void RefinedCache::removeOwnFiles() {
    if (!std::filesystem::is_directory(_folder))
        return;
    std::vector<Path> files{labelFile()};
    for (const auto& entry : std::filesystem::directory_iterator(_folder)) {
        const Path name =
            entry.path().extension() == kPartialSuffix ? entry.path().stem() : entry.path().filename();
        if (name.extension() == frameFile(0).extension() || name == checkpointFile().filename())
            files.push_back(entry.path());
    }
    for (const Path& file : files)
        std::filesystem::remove(file);
}

void RefinedCache::removeIfOrphaned() {
    if (!labelSays("bake", _bakeId))
        removeOwnFiles();
}

void RefinedCache::claim() {
    // A new version alone never replaces finished frames.
    if (isCurrent() && (jsonIn(labelFile())["version"] == kRefineVersion ||
                        countWholeFrames() == _bake.manifest()->timing.frames))
        return;
    requireNotAnotherUsers(frameFile(0), "frames refined with other settings");
    removeOwnFiles();
    createFolder(_folder);
    replaceFile(labelFile(), formatJson({{"version", kRefineVersion},
                                         {"factor", _factor},
                                         {"bake", hexDigits(_bakeId)},
                                         {"fingerprint", hexDigits(_fingerprint)}}));
}

int RefinedCache::countWholeFrames() const {
    const int present = frameCount();
    for (int index = 0; index < present; ++index) {
        try {
            const SealedFile checked(frameFile(index), _fingerprint);
        } catch (const Error&) {
            return index;
        }
    }
    return present;
}

void RefinedCache::addFrame(int index, const EncodedFrame& encoded) {
    writeSealedFile(frameFile(index), _fingerprint, {encoded.begin(), encoded.end()});
}

} // namespace brisance
