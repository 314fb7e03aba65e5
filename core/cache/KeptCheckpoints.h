#pragma once // Internal: see app/api.

#include "core/stage/Stage.h"
#include "core/support/Files.h"

#include <span>
#include <vector>

namespace brisance {

/// The folder `checkpoints` beside some frames: states from which a solver goes on after an edit. Any of them
/// may be deleted at any time, which costs only solving.
class KeptCheckpoints {
public:
    static constexpr std::string_view kFolderName = "checkpoints";
    /// They take at most this share of the bytes of their frames.
    static constexpr double kMostShare = 0.5;

    /// All of it is in the file's name, so that listing them reads none.
    struct Entry {
        double place;       ///< In the shot, in any unit that ascends.
        double work;        ///< What it cost to come there, likewise.
        std::uint64_t seal; ///< It serves any stage that has this seal at that place.
    };

    explicit KeptCheckpoints(const Path& framesFolder) : _folder(framesFolder / kFolderName) {}

    /// Whether to keep one at that frame, or just before it.
    static bool isDue(const Stage& stage, int frame);

    /// By place.
    std::vector<Entry> list() const;
    Path fileOf(const Entry& entry) const;
    /// `write` makes the file. If it cannot, as on a full disk, nothing is kept and nothing is thrown.
    void add(const Entry& entry, const std::function<void(const Path&)>& write) const;
    void removeIf(const std::function<bool(const Entry&)>& test) const;
    void clear() const;
    /// Removes those that save the least work for their size, until the rest are within their share.
    /// `editsBy(place)` is how likely an edit is to act by then, on any scale; infinity counts extensions.
    void thin(double frameBytes, const std::function<double(double)>& editsBy) const;

private:
    Path _folder;
};

/// How likely an edit is to act by that time, for `thin`. Notes come mostly about the later part of a shot.
/// An extension is as likely as all of them, and so is a change to one of the later charges.
double likelyEditsBy(const Stage& stage, double time);

/// Of the files with that extension in the folder, and of as many more like the last as make up `frames`.
double expectedFrameBytes(const Path& folder, const Path& extension, int frames);

/// Without loss, for records of `stride` bytes that hold floats.
std::string packFloats(std::string_view bytes, std::size_t stride);
/// Throws Error if it is damaged, or does not fill `bytes` exactly.
void unpackFloats(std::string_view packed, std::size_t stride, std::span<std::byte> bytes);

} // namespace brisance
