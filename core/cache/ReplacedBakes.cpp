#include "core/cache/ReplacedBakes.h"

#include "core/cache/CacheCopy.h"
#include "core/cache/KeptCheckpoints.h"
#include "core/cache/RefinedCache.h"
#include "core/support/Bytes.h"
#include "core/support/Text.h"

#include <map>

namespace brisance {
namespace {

namespace fs = std::filesystem;

/// The newest first.
std::vector<Path> replacedBakesIn(const Path& cacheFolder) {
    std::multimap<fs::file_time_type, Path, std::greater<>> byAge;
    std::error_code missing;
    for (const auto& entry : fs::directory_iterator(cacheFolder / kReplacedFolderName, missing))
        if (!entry.is_symlink(missing) && !entry.path().has_extension() &&
            fs::exists(entry.path() / Cache::kManifestName, missing))
            byAge.emplace(entry.last_write_time(missing), entry.path());
    std::vector<Path> folders;
    for (const auto& [time, folder] : byAge)
        folders.push_back(folder);
    return folders;
}

/// A file that has other links counts only for its part.
double ownBytesIn(const Path& folder) {
    double bytes = 0;
    for (const auto& entry : fs::recursive_directory_iterator(folder))
        if (entry.is_regular_file())
            bytes += double(entry.file_size()) / double(entry.hard_link_count());
    return bytes;
}

void shareFramesAndCheckpoints(const Path& from, const Path& to, const Path& extension) {
    for (const auto& entry : fs::directory_iterator(from))
        if (entry.path().extension() == extension)
            shareFile(entry.path(), to);
    const KeptCheckpoints checkpoints(from);
    for (const KeptCheckpoints::Entry& entry : checkpoints.list())
        shareFile(checkpoints.fileOf(entry), to / KeptCheckpoints::kFolderName);
}

/// The report comes last, and so marks the copy as whole.
void shareBake(const Path& from, const Path& to) {
    const auto copy = [&](const Path& name) {
        if (fs::exists(from / name))
            replaceFile(to / name, readFile(from / name));
    };
    copy(Cache::kManifestName);
    shareFramesAndCheckpoints(from, to, Cache::kFrameExtension);
    if (const Path refined = RefinedCache::kFolderName;
        fs::exists(from / refined / RefinedCache::kLabelName)) {
        createFolder(to / refined);
        copy(refined / RefinedCache::kLabelName);
        shareFramesAndCheckpoints(from / refined, to / refined, RefinedCache::kFrameExtension);
    }
    for (const std::string_view name : {Cache::kProbesName, Cache::kBodiesName, Cache::kReportName})
        copy(name);
}

/// How many frames it has refined as the stage asks; -1 unless it is a finished bake of the stage.
int progressOf(const Cache& cache, const Stage& stage) {
    return cache.belongsTo(stage.fingerprint) && cache.readReport()
               ? RefinedCache(cache, stage.scene).frameCount()
               : -1;
}

std::string framesText(int first, int count) {
    return count == 1 ? "frame " + std::to_string(first)
                      : "frames " + std::to_string(first) + "-" + std::to_string(first + count - 1);
}

} // namespace

void keepReplacedBake(const Cache& cache) {
    const Path label = cache.folder() / RefinedCache::kFolderName / RefinedCache::kLabelName;
    const Path kept =
        cache.folder() / kReplacedFolderName /
        hexDigits(hashBytes(fs::exists(label) ? readFile(label) : "", cache.manifest()->bakeId()));
    const Path partial = cache.folder() / kReplacedFolderName / ("next" + std::string(kPartialSuffix));
    fs::remove_all(partial);
    createFolder(partial);
    shareBake(cache.folder(), partial);
    fs::remove_all(kept);
    fs::rename(partial, kept);
}

void pruneReplacedBakes(const Path& cacheFolder, double shareOfRoom) {
    for (std::vector<Path> kept = replacedBakesIn(cacheFolder); !kept.empty(); kept.pop_back()) {
        const double bytes = ownBytesIn(cacheFolder / kReplacedFolderName);
        if (bytes <= shareOfRoom * (double(fs::space(cacheFolder).available) + bytes))
            return;
        fs::remove_all(kept.back());
    }
}

std::optional<Path> replacedBakeOf(const Cache& cache, const Stage& stage) {
    std::optional<Path> best;
    int most = progressOf(cache, stage);
    for (const Path& folder : replacedBakesIn(cache.folder())) {
        try {
            const Cache replaced(folder);
            // An upgrade is not undone.
            if (cache.belongsTo(stage.fingerprint) && replaced.manifest()->solver != cache.manifest()->solver)
                continue;
            if (const int progress = progressOf(replaced, stage); progress > most) {
                most = progress;
                best = folder;
            }
        } catch (const Error&) {
            continue;
        }
    }
    return best;
}

void restoreReplacedBake(const Path& replaced, const Path& cacheFolder) {
    KeptCheckpoints(cacheFolder).clear();
    KeptCheckpoints(cacheFolder / RefinedCache::kFolderName).clear();
    shareBake(replaced, cacheFolder);
}

std::string describeReplacement(const Cache& cache, const Stage& stage) {
    const std::string asReplaced =
        " stays in " + inQuotes((cache.folder() / kReplacedFolderName).string()) + ", room allowing.";
    const std::string fate = cache.readReport() ? " The bake that is there now" + asReplaced : "";
    if (replacedBakeOf(cache, stage))
        return "Bringing back an earlier bake of this scene." + fate;
    const int frames = cache.frameCount();
    const int first = stage.scene.time.firstFrame;
    if (frames == 0)
        return {};
    if (cache.belongsTo(stage.fingerprint))
        return RefinedCache(cache, stage.scene).replacesFinishedRefine()
                   ? "Keeping the bake, and replacing its refine. The one that is there now" + asReplaced
                   : "";
    const int holding = cache.framesHoldingFor(stage);
    return "The scene has changed. Keeping " + (holding > 0 ? framesText(first, holding) : "no frames") +
           (holding < frames ? ", and replacing " + framesText(first + holding, frames - holding) : "") +
           "." + fate;
}

} // namespace brisance
