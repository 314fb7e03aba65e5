#include "core/cache/FolderLock.h"

#include "core/support/Text.h"

#include <fcntl.h>
#include <pwd.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>

namespace brisance {
namespace {

constexpr const char* kLockName = ".brisance-lock";

/// Over NFS, only a file that is open for writing can be locked. So it is as open to others as its folder,
/// whatever the umask.
int openLockFile(const Path& folder) {
    constexpr mode_t readAndWrite = 0666;
    const Path file = folder / kLockName;
    const int created = ::open(file.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, readAndWrite);
    if (struct stat status{}; created >= 0 && ::stat(folder.c_str(), &status) == 0)
        ::fchmod(created, status.st_mode & readAndWrite);
    if (created >= 0 || errno != EEXIST)
        return created;
    const int writable = ::open(file.c_str(), O_RDWR | O_CLOEXEC);
    return writable >= 0 ? writable : ::open(file.c_str(), O_RDONLY | O_CLOEXEC);
}

/// A file server may give our files another owner than this process's user.
uid_t ownerOfNewFilesIn(const Path& folder) {
    std::string name = (folder / kLockName).string() + "-XXXXXX";
    const int descriptor = ::mkostemp(name.data(), O_CLOEXEC);
    if (descriptor < 0)
        return ::geteuid();
    struct stat status {};
    const uid_t owner = ::fstat(descriptor, &status) == 0 ? status.st_uid : ::geteuid();
    ::close(descriptor);
    ::unlink(name.c_str());
    return owner;
}

std::string userName(uid_t user) {
    std::array<char, 4096> buffer{};
    passwd entry{};
    passwd* found = nullptr;
    ::getpwuid_r(user, &entry, buffer.data(), buffer.size(), &found);
    return found != nullptr ? found->pw_name : std::to_string(user);
}

} // namespace

void requireNotAnotherUsers(const Path& file, const std::string& holds) {
    struct stat status {};
    if (::stat(file.c_str(), &status) == 0 && status.st_uid != ::geteuid() &&
        status.st_uid != ownerOfNewFilesIn(file.parent_path()))
        throw InputError(inQuotes(file.parent_path().string()) + " holds " + holds + " by the user " +
                         userName(status.st_uid) +
                         ", which this bake would replace. Choose another cache folder, or delete that one.");
}

FolderLock::FolderLock(const Path& folder) {
    createFolder(folder);
    _descriptor = openLockFile(folder);
    if (_descriptor < 0)
        throw Error("Cannot write in " + inQuotes(folder.string()) + ": " +
                    std::generic_category().message(errno) + ".");
    _guards = ::flock(_descriptor, LOCK_EX | LOCK_NB) == 0;
    const int code = _guards ? 0 : errno;
    if (code == EWOULDBLOCK || code == EBADF)
        ::close(_descriptor);
    if (code == EWOULDBLOCK)
        throw FolderInUse("Another bake is writing " + inQuotes(folder.string()) +
                          ". Wait for it, or choose another cache folder.");
    if (code == EBADF)
        throw Error("Cannot lock " + inQuotes((folder / kLockName).string()) +
                    ", which you may not write. Choose another cache folder.");
}

bool FolderLock::isHeld(const Path& folder) {
    try {
        const FolderLock lock(folder);
        return false;
    } catch (const FolderInUse&) {
        return true;
    }
}

FolderLock::~FolderLock() {
    ::close(_descriptor);
}

} // namespace brisance
