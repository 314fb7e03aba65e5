#include "core/cache/CacheCopy.h"

#include "core/cache/RefinedCache.h"

namespace brisance {

void shareFile(const Path& file, const Path& folder) {
    createFolder(folder);
    const Path target = folder / file.filename();
    std::error_code failed;
    if (std::filesystem::equivalent(file, target, failed))
        return;
    const Path partial = Path(target).concat(kPartialSuffix);
    std::filesystem::remove(partial);
    std::filesystem::create_hard_link(file, partial, failed);
    if (failed)
        replaceFile(target, readFile(file));
    else
        std::filesystem::rename(partial, target);
}

void shareFrames(const Cache& cache, int frames, const Scene& scene, const Path& folder,
                 const std::stop_token& stop) {
    createFolder(folder);
    for (int index = 0; index < frames && !stop.stop_requested(); ++index)
        shareFile(cache.frameFile(index), folder);
    // Records are appended to, so they are copied.
    for (const auto& entry : std::filesystem::directory_iterator(cache.folder()))
        if (const Path& file = entry.path(); file.extension() == ".json" || file.extension() == ".csv")
            replaceFile(folder / file.filename(), readFile(file));
    const RefinedCache refined(cache, scene);
    const int refinedFrames = refined.frameCount();
    if (refinedFrames > 0)
        RefinedCache(Cache(folder), scene).claim();
    for (int index = 0; index < refinedFrames && !stop.stop_requested(); ++index)
        shareFile(refined.frameFile(index), folder / RefinedCache::kFolderName);
    if (refinedFrames > 0 && !stop.stop_requested())
        shareFile(refined.labelFile(), folder / RefinedCache::kFolderName);
}

} // namespace brisance
