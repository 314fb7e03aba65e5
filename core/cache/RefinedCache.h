#pragma once // Internal: see app/api.

#include "core/cache/Cache.h"

namespace brisance {

std::uint64_t hashOf(const Refine& settings, std::uint64_t seed);

/// The `refined` folder of a cache: the finer fire, smoke and dust of a finished bake, by one scene's refine
/// settings. A frame's seal covers the settings and the bake's frames up to it, and one with another seal
/// counts as missing.
class RefinedCache {
public:
    static constexpr std::string_view kFolderName = "refined";
    static constexpr std::string_view kLabelName = "refined.json";
    static constexpr std::string_view kFrameExtension = ".bvolume";

    /// Any cache will do, even one that is missing.
    RefinedCache(const Cache& bake, const Scene& scene);

    /// Of the whole bake and the settings.
    std::uint64_t fingerprint() const { return _fingerprint; }
    /// How many frames, from the first, have a file. 0 if the scene is not refined.
    int frameCount() const;
    /// The bake's frame, as the scene shows it: with its finer volume if that is there, and its edges faded.
    /// Throws Error if either is damaged.
    std::shared_ptr<const Frame> loadFrame(int index) const { return loadFrame(index, _edgeFade, 0); }
    /// The same with another fade, m.
    std::shared_ptr<Frame> loadFrame(int index, double edgeFade, double wholeFade) const;
    /// Throws InputError if the scene is refined and that frame, or one before it, is not there.
    void requireFrames(int count) const;
    Path frameFile(int index) const;
    Path labelFile() const { return _folder / kLabelName; }
    std::uint64_t sealOf(int index) const;
    /// Whether all of the bake is refined, but with other settings than the scene's.
    bool replacesFinishedRefine() const;

    // For the one who holds the cache's lock.

    /// Marks the folder with these settings. A finished refine of others is kept as a replaced bake.
    void claim();
    /// Removes those that do not follow the frames that the cache now holds.
    void removeIfOrphaned();
    /// With all checkpoints; from the first frame, the label too.
    static void removeFramesFrom(const Cache& bake, int index);
    /// Like frameCount, but it reads each frame to be sure.
    int countWholeFrames() const;
    void addFrame(int index, const EncodedFrame& encoded);
    Path checkpointFile() const { return _folder / "checkpoint.bin"; }

private:
    bool labelSays(const char* key, std::uint64_t value) const;
    std::vector<std::uint64_t> sealsFor(std::uint64_t settings) const;
    std::vector<std::uint64_t> sealsOfLabel() const;
    int countFrames(const std::vector<std::uint64_t>& seals) const;

    Cache _bake;
    Path _folder;
    int _factor;
    double _edgeFade; ///< m
    Boundaries _boundaries;
    std::uint64_t _bakeId;
    std::uint64_t _fingerprint;
    std::uint64_t _settings;           ///< See sealsFor.
    std::vector<std::uint64_t> _seals; ///< Empty if the scene is not refined.
};

} // namespace brisance
