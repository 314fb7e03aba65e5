#pragma once // Internal: see app/api.

#include "core/cache/Cache.h"
#include "core/cache/FolderLock.h"

#include <set>

namespace brisance {

/// A cache folder claimed for one stage. It touches no file but those that a cache consists of.
class CacheWriter : private FolderLock, public Cache {
public:
    /// Of a cache of another stage it leaves what still holds, and keeps the whole as a replaced bake if it
    /// was finished. It brings back a replaced bake of this stage, and checks each frame. Throws InputError
    /// rather than overwrite files that are not a cache's, or another user's.
    CacheWriter(const Path& folder, const Stage& stage);

    std::uint64_t fingerprint() const { return _wanted.fingerprint; }
    Path checkpointFile() const { return folder() / "checkpoint.bin"; }
    /// The length of probes.csv.
    std::uint64_t probeBytes() const;
    /// That of its rows up to that step; none if it lacks any.
    std::optional<std::uint64_t> probeLengthAfter(std::int64_t steps) const;
    /// Whether the report is there, and probes.csv is as long as it says.
    bool isFinished() const;
    /// Whether the frame is there and undamaged.
    bool isWhole(int index) const { return _whole.at(index); }
    /// How many frames, from the first, are whole.
    int countWholeFrames() const;
    /// Whether that whole frame is this one, byte for byte.
    bool holds(int index, const EncodedFrame& encoded) const;

    /// Gets ready for the probes' rows that follow that length of probes.csv; 0 is the start. No frame is
    /// dropped, and rows that are there already stay for as long as the new ones equal them.
    void rewindProbes(std::uint64_t probeLength);
    /// How much of probes.csv has been written or confirmed.
    std::uint64_t probePosition() const { return _probePosition; }
    void addProbeRows(std::string_view rows);
    /// Throws Error if the cache holds another solver's frames.
    void addFrame(const FrameContents& contents, const EncodedFrame& encoded, std::string_view probeRows);
    void finish(std::string_view report);

    /// Drops all that comes after the first `frames` frames and that length of probes.csv. A cache that is
    /// left with no frames becomes this solver's.
    void keepOnly(int frames, std::uint64_t probeLength);
    /// The same, but first keeps all that there is as a cache of its own, in a new subfolder. `reason` is a
    /// sentence for the warning that says where.
    void setAside(const std::string& reason, int frames = 0, std::uint64_t probeLength = 0);
    const std::vector<std::string>& warnings() const { return _warnings; }

    /// From the whole ones among the first `frames`. bodies.csv numbers frames from time.first_frame, which
    /// may change without a new bake.
    void rewriteBodyRows(int frames);
    /// What a kill has left half written.
    void removePartialFiles();

private:
    std::optional<int> solverOfFrame(int index, const Manifest& sealing) const;
    Manifest inFormat1() const;
    bool hasOnlyLostItsManifest() const;
    void checkFrames();
    void keepFinishedBake(const Stage& stage);
    void bringBack(const Path& replaced);
    void takeOver();
    void removeOwnFilesBut(const std::set<Path>& kept);
    std::string probeText() const;
    void copyAside(const std::string& reason, int framesStaying);
    std::vector<Path> ownFiles() const;
    std::string bodyRows(const FrameContents& contents) const;

    Manifest _wanted;
    Timing _timing;
    bool _hasBodies;
    std::vector<bool> _whole; ///< For each frame of the shot.
    std::uint64_t _probePosition = 0;
    std::vector<std::string> _warnings;
};

} // namespace brisance
