#include "core/cache/RefinedCache.h"

#include "core/cache/FolderLock.h"
#include "core/cache/KeptCheckpoints.h"
#include "core/cache/ReplacedBakes.h"
#include "core/geometry/EdgeFade.h"
#include "core/scene/JsonText.h"
#include "core/support/Text.h"
#include "core/volume/VolumeCodec.h"

#include <nlohmann/json.hpp>
#include <tbb/parallel_for.h>

#include <set>

namespace brisance {
namespace {

/// Raise it when the fine solve's results change, so that a resume never mixes two.
constexpr int kRefineVersion = 2;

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

Path volumeFile(const Cache& bake, int index) {
    return bake.folder() / RefinedCache::kFolderName /
           bake.frameFile(index).filename().replace_extension(RefinedCache::kFrameExtension);
}

/// All of the folder's frames but the first `kept`, and whatever is unfinished.
void removeVolumesFrom(const Cache& bake, int kept) {
    std::set<Path> staying;
    for (int index = 0; index < kept; ++index)
        staying.insert(volumeFile(bake, index));
    std::error_code missing;
    for (const auto& entry :
         std::filesystem::directory_iterator(bake.folder() / RefinedCache::kFolderName, missing)) {
        const Path name =
            entry.path().extension() == kPartialSuffix ? entry.path().stem() : entry.path().filename();
        if ((name.extension() == RefinedCache::kFrameExtension && !staying.contains(entry.path())) ||
            name == "checkpoint.bin")
            std::filesystem::remove(entry.path());
    }
}

void applyFade(const EdgeFade& fade, SparseVolume& volume) {
    tbb::parallel_for(0, fade.takesAny() ? volume.set.size() : 0, [&](int index) {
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
      _fingerprint(hashOf(scene.refine, _bakeId)),
      _settings(bake.manifest() && bake.manifest()->isFormat1() ? _fingerprint : hashOf(scene.refine, 0)),
      _seals(_factor > 1 ? sealsFor(_settings) : std::vector<std::uint64_t>()) {}

bool RefinedCache::labelSays(const char* key, std::uint64_t value) const {
    const Json label = jsonIn(labelFile());
    return label.contains(key) && label[key] == hexDigits(value);
}

/// For each frame of the bake. In a cache of format 1, `settings` covers all of the bake, and is every seal.
std::vector<std::uint64_t> RefinedCache::sealsFor(std::uint64_t settings) const {
    std::vector<std::uint64_t> seals;
    const std::optional<Cache::Manifest>& manifest = _bake.manifest();
    for (int index = 0; manifest && index < manifest->timing.frames; ++index) {
        if (!manifest->isFormat1())
            settings = hashList(std::vector{manifest->labelOf(index).seal, std::uint64_t(manifest->solver)},
                                settings);
        seals.push_back(settings);
    }
    return seals;
}

/// By the settings that the folder is marked with, whatever the scene's are. Empty if there are none that
/// fit.
std::vector<std::uint64_t> RefinedCache::sealsOfLabel() const {
    const Json label = jsonIn(labelFile());
    if (!_bake.manifest() || !label.contains("fingerprint") || !label["fingerprint"].is_string() ||
        (_bake.manifest()->isFormat1() && !labelSays("bake", _bakeId)))
        return {};
    return sealsFor(fromHexDigits(label["fingerprint"].get<std::string>()));
}

int RefinedCache::countFrames(const std::vector<std::uint64_t>& seals) const {
    int count = 0;
    while (count < std::ssize(seals) && sealOn(frameFile(count)) == seals[count])
        ++count;
    return count;
}

Path RefinedCache::frameFile(int index) const {
    return volumeFile(_bake, index);
}

std::uint64_t RefinedCache::sealOf(int index) const {
    return _seals.at(index);
}

int RefinedCache::frameCount() const {
    return countFrames(_seals);
}

bool RefinedCache::replacesFinishedRefine() const {
    return _factor > 1 && !labelSays("fingerprint", _settings) && _bake.readReport() &&
           countFrames(sealsOfLabel()) == _bake.manifest()->timing.frames;
}

std::shared_ptr<Frame> RefinedCache::loadFrame(int index, double edgeFade, double wholeFade) const {
    // It is new, and no one else has it yet.
    auto frame = std::const_pointer_cast<Frame>(_bake.loadFrame(index));
    const EdgeFade fade{frame->layout().bounds(), _boundaries, edgeFade, wholeFade};
    if (fade.takesAny())
        frame->setSmokeMask(fade);
    if (index < std::ssize(_seals) && sealOn(frameFile(index)) == sealOf(index)) {
        const auto file = std::make_shared<const SealedFile>(frameFile(index), sealOf(index));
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

void RefinedCache::removeFramesFrom(const Cache& bake, int index) {
    const Path folder = bake.folder() / kFolderName;
    if (index == 0)
        std::filesystem::remove(folder / kLabelName);
    KeptCheckpoints(folder).clear();
    removeVolumesFrom(bake, index);
}

void RefinedCache::removeIfOrphaned() {
    const std::vector<std::uint64_t> seals = sealsOfLabel();
    // One that is missing or cut short is a gap, and those after it may still hold.
    int holding = 0;
    while (holding < std::ssize(seals) &&
           sealOn(frameFile(holding)).value_or(seals[holding]) == seals[holding])
        ++holding;
    if (holding == 0 && std::filesystem::exists(_folder))
        return removeFramesFrom(_bake, 0);
    if (holding < std::ssize(seals) || std::filesystem::exists(frameFile(holding)))
        removeVolumesFrom(_bake, holding);
    KeptCheckpoints(_folder).removeIf([&](const KeptCheckpoints::Entry& entry) {
        return !(entry.place >= 1 && entry.place <= double(seals.size())) ||
               seals[std::size_t(entry.place) - 1] != entry.seal;
    });
}

void RefinedCache::claim() {
    // A new version alone never replaces finished frames.
    if (labelSays("fingerprint", _settings) && (jsonIn(labelFile())["version"] == kRefineVersion ||
                                                countWholeFrames() == _bake.manifest()->timing.frames))
        return;
    requireNotAnotherUsers(frameFile(0), "frames refined with other settings");
    if (replacesFinishedRefine())
        keepReplacedBake(_bake);
    removeFramesFrom(_bake, 0);
    pruneReplacedBakes(_bake.folder());
    createFolder(_folder);
    Json label{{"version", kRefineVersion}, {"factor", _factor}, {"fingerprint", hexDigits(_settings)}};
    if (_bake.manifest()->isFormat1())
        label["bake"] = hexDigits(_bakeId);
    replaceFile(labelFile(), formatJson(label));
}

int RefinedCache::countWholeFrames() const {
    const int present = frameCount();
    for (int index = 0; index < present; ++index) {
        try {
            const SealedFile checked(frameFile(index), sealOf(index));
        } catch (const Error&) {
            return index;
        }
    }
    return present;
}

void RefinedCache::addFrame(int index, const EncodedFrame& encoded) {
    writeSealedFile(frameFile(index), sealOf(index), {encoded.begin(), encoded.end()});
}

} // namespace brisance
