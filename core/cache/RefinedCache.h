#pragma once // Internal: see app/api.

#include "core/cache/Cache.h"

namespace brisance {

std::uint64_t hashOf(const Refine& settings, std::uint64_t seed);

/// The `refined` folder of a cache: the finer fire, smoke and dust of a finished bake, by one scene's refine
/// settings. Frames of other settings, or of another bake, count as missing.
class RefinedCache {
public:
    static constexpr std::string_view kFolderName = "refined";

    /// Any cache will do, even one that is missing.
    RefinedCache(const Cache& bake, const Scene& scene);

    std::uint64_t fingerprint() const { return _fingerprint; }
    /// How many frames, from the first, have a file. 0 if the scene is not refined.
    int frameCount() const;
    /// The bake's frame, as the scene shows it: with its finer volume if that is there, and its edges faded.
    /// Throws Error if either is damaged.
    std::shared_ptr<const Frame> loadFrame(int index) const;
    /// Throws InputError if the scene is refined and that frame, or one before it, is not there.
    void requireFrames(int count) const;
    Path frameFile(int index) const;
    Path labelFile() const { return _folder / "refined.json"; }

    // For the one who holds the cache's lock.

    /// Removes the frames of other settings, and marks the folder with these.
    void claim();
    /// Removes them if they are of another bake than the cache now holds.
    void removeIfOrphaned();
    /// Like frameCount, but it reads each frame to be sure.
    int countWholeFrames() const;
    void addFrame(int index, const EncodedFrame& encoded);
    Path checkpointFile() const { return _folder / "checkpoint.bin"; }

private:
    bool labelSays(const char* key, std::uint64_t value) const;
    bool isCurrent() const { return _factor > 1 && labelSays("fingerprint", _fingerprint); }
    void removeOwnFiles();

    Cache _bake;
    Path _folder;
    int _factor;
    double _edgeFade; ///< m
    Boundaries _boundaries;
    std::uint64_t _bakeId;
    std::uint64_t _fingerprint;
};

} // namespace brisance
