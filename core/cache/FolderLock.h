#pragma once // Internal: see app/api.

#include "core/support/Error.h"
#include "core/support/Files.h"

namespace brisance {

class FolderInUse : public Error {
public:
    using Error::Error;
};

/// Throws InputError if the file exists and another user wrote it. `holds` says what would be lost.
void requireNotAnotherUsers(const Path& file, const std::string& holds);

/// Holds a folder against other bakes, of any process and any user, until it is destroyed or the process
/// dies.
class FolderLock {
public:
    /// Creates the folder. Throws FolderInUse if it is held already.
    explicit FolderLock(const Path& folder);
    FolderLock(const FolderLock&) = delete;
    FolderLock& operator=(const FolderLock&) = delete;
    ~FolderLock();

    static bool isHeld(const Path& folder);
    /// False on a file system that has no locks.
    bool guards() const { return _guards; }

private:
    int _descriptor = -1;
    bool _guards = false;
};

} // namespace brisance
