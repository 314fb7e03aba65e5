#pragma once // Internal: see app/api.

#include "core/support/Files.h"
#include <QLockFile>
#include <QTemporaryDir>

namespace brisance {

/// A folder for the frames of a scene that has no folder of its own. It goes when this does. It is not under
/// the system's temporary folder, which is often in memory.
class Scratch {
public:
    Scratch();
    /// Throws Error if it could not be made.
    Path folder() const;

    /// Removes those that a crash has left.
    static void sweep();

private:
    QTemporaryDir _folder;
    QLockFile _lock;
};

/// Whether files can be made in the folder that would hold this one.
bool canWriteBeside(const Path& file);

} // namespace brisance
