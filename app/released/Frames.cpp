#include "core/cache/Cache.h"

namespace brisance {
namespace {

/// A frame was sealed with its stage's fingerprint. Today the manifest beside it says what stands for that.
FrameLabel labelFor(const Path& file, std::uint64_t fingerprint, const Cache& cache) {
    for (int index = 0; cache.belongsTo(fingerprint) && index < cache.manifest()->timing.frames; ++index)
        if (cache.frameFile(index).filename() == file.filename())
            return cache.manifest()->labelOf(index);
    return {fingerprint};
}

} // namespace

Frame::Frame(const Path& file, std::uint64_t fingerprint)
    : Frame(file, labelFor(file, fingerprint, Cache(file.parent_path()))) {}

} // namespace brisance
