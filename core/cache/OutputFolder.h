#pragma once // Internal: see app/api.

#include "core/support/Error.h"
#include "core/support/Files.h"

#include <optional>
#include <vector>

namespace brisance {

/// Files that were written for another scene are in the way, and the user has not agreed to lose them.
class ReplacesAnotherScene : public InputError {
public:
    using InputError::InputError;
};

/// Who writes into an output folder.
struct OutputWriter {
    std::optional<int> solver; ///< The version that baked the frames, if it is known.
    std::uint64_t owner = 0;   ///< See FrameJob.
    bool mayReplaceOthers = true;
};

/// A folder that an export or a render writes into, and that may hold the artist's own files too. Each of our
/// files has a receipt in `.brisance`, with its size and what it was made from. A receipt is a file of its
/// own, so that a farm's tasks can write side by side.
class OutputFolder {
public:
    /// `source` differs between bakes, and between exports that must not be mixed.
    OutputFolder(Path folder, std::uint64_t source, const OutputWriter& writer = {});

    /// Whether it holds files that were written for another owner.
    bool holdsAnotherScene() const;

    /// Throws InputError if any of those names is taken by a file that is not ours, or has been edited,
    /// and ReplacesAnotherScene if it is another owner's and may not be replaced.
    void requireRoomFor(const std::vector<std::string>& names) const;
    /// Throws InputError, which ends with `advice`, unless each is there and was made from this source, and
    /// all by one solver.
    void requireCurrent(const std::vector<std::string>& names, const std::string& advice) const;

    /// `replace` is given the file's path, and must write it whole or not at all.
    void write(const std::string& name, const std::function<void(const Path&)>& replace) const;

private:
    Path receiptFile(const std::string& name) const;
    std::optional<std::string> receiptOf(const std::string& name) const;
    /// How the receipt of the file, as it is now, would start.
    std::string sizeLine(const std::string& name) const;
    bool isAnotherScenes(const std::string& receipt) const;

    Path _folder;
    std::string _sourceLine;
    OutputWriter _writer;
};

} // namespace brisance
