#pragma once

#include "core/cache/Cache.h"
#include "core/geometry/Stage.h"

namespace brisance {

/// Holds a folder against other bakes, in this process or any other, until it is destroyed or the process
/// dies.
class FolderLock {
public:
    /// Creates the folder. Throws Error if it is held already.
    explicit FolderLock(const Path& folder);
    FolderLock(const FolderLock&) = delete;
    FolderLock& operator=(const FolderLock&) = delete;
    ~FolderLock();

private:
    int _descriptor = -1;
};

/// A cache folder claimed for one stage. It touches no file but those that a cache consists of.
class CacheWriter : private FolderLock, public Cache {
public:
    /// Empties a cache of any other stage. Throws InputError rather than overwrite files that are not a
    /// cache's.
    CacheWriter(const Path& folder, const Stage& stage);

    std::uint64_t fingerprint() const { return _fingerprint; }
    Path checkpointFile() const { return folder() / "checkpoint.bin"; }
    std::uint64_t probeBytes() const;
    /// Whether the report is there, and probes.csv is as long as it says.
    bool isFinished() const;
    /// Like frameCount, but it reads each frame to be sure.
    int countWholeFrames() const;

    /// Drops all that comes after the first `frames` frames and that length of probes.csv.
    void keepOnly(int frames, std::uint64_t probeLength);
    /// bodies.csv numbers frames from time.first_frame, which may change without a new bake.
    void rewriteBodyRows(int frames);
    void addFrame(const FrameContents& contents, const EncodedFrame& encoded, std::string_view probeRows);
    void finish(std::string_view report);

private:
    std::vector<Path> ownFiles() const;
    std::string bodyRows(const FrameContents& contents) const;

    std::uint64_t _fingerprint;
    int _firstFrame;
    bool _hasBodies;
};

} // namespace brisance
