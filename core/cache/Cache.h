#pragma once

#include "core/cache/Frame.h"

#include <optional>

namespace brisance {

/// `shot.cache` beside `shot.brisance`.
Path defaultCacheFolder(const Path& sceneFile);

/// A cache folder, for reading. It may be read while a bake writes it: a frame appears only when it is whole.
class Cache {
public:
    /// What brisance-cache.json says.
    struct Manifest {
        std::uint64_t fingerprint = 0;
        Timing timing; ///< Only the duration and the number of frames.
    };

    /// A folder that is missing or holds no cache gives one with no manifest. Throws InputError for a cache
    /// of a newer format.
    explicit Cache(Path folder);

    const Path& folder() const { return _folder; }
    const std::optional<Manifest>& manifest() const { return _manifest; }
    bool belongsTo(std::uint64_t fingerprint) const {
        return _manifest && _manifest->fingerprint == fingerprint;
    }

    /// How many frames, from the first, have a file.
    int frameCount() const;
    /// Throws Error if it is missing or damaged.
    std::shared_ptr<const Frame> loadFrame(int index) const;
    Path frameFile(int index) const;

protected:
    void writeManifest(const Manifest& manifest);

private:
    Path _folder;
    std::optional<Manifest> _manifest;
};

} // namespace brisance
