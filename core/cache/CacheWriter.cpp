#include "core/cache/CacheWriter.h"

#include "core/support/Error.h"
#include "core/support/Text.h"

#include <fcntl.h>
#include <pwd.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <fstream>
#include <set>

namespace brisance {
namespace {

constexpr std::string_view kProbesHeader = "time,name,pressure,density,temperature,vx,vy,vz\n";
constexpr std::string_view kBodiesHeader = "frame,time,name,x,y,z,qw,qx,qy,qz,vx,vy,vz\n";

bool fileHoldsAt(const Path& file, std::uint64_t offset, std::string_view bytes) {
    std::ifstream stream(file, std::ios::binary);
    std::string found(bytes.size(), '\0');
    return stream.seekg(std::streamoff(offset)).read(found.data(), std::streamsize(found.size())) &&
           found == bytes;
}

bool readsMeshFiles(const Scene& scene) {
    const auto isMesh = [](const Placed& item) { return item.enabled && item.shape.type == ShapeType::Mesh; };
    return std::ranges::any_of(scene.charges, isMesh) || std::ranges::any_of(scene.objects, isMesh);
}

void removeFile(const Path& file) {
    std::error_code code;
    std::filesystem::remove(file, code);
    if (code)
        throw Error("Cannot remove " + inQuotes(file.string()) + ": " + code.message() + ".");
}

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

CacheWriter::CacheWriter(const Path& folder, const Stage& stage)
    : FolderLock(folder), Cache(folder), _fingerprint(stage.fingerprint), _timing(stage.scene.time),
      _hasBodies(std::ranges::any_of(stage.scene.objects,
                                     [](const Object& object) { return object.motion != Motion::Fixed; })),
      _whole(_timing.frames, false) {
    if (!guards())
        _warnings.push_back("The file system of " + inQuotes(folder.string()) +
                            " has no locks, so nothing keeps a second bake out of it.");
    // Frames carry the fingerprint too, so a damaged manifest costs none of them.
    if (belongsTo(_fingerprint) || (manifest() && solverOfFrame(0))) {
        checkFrames();
        _probePosition = probeBytes();
        return;
    }
    if (const std::vector<Path> files = ownFiles(); !manifest() && !files.empty())
        throw InputError(inQuotes(folder.string()) + " is not a Brisance cache, yet holds " +
                         inQuotes(files.front().filename().string()) +
                         ", which a bake would overwrite. Choose another folder.");
    requireNotAnotherUsers(frameFile(0), "a bake of another scene");
    // The fingerprint covers meshes as they were imported, so it can change with the version alone.
    if (isOfAnotherSolver() && readReport() && readsMeshFiles(stage.scene))
        copyAside("The cache was baked by " + otherSolverLabel() +
                      ", from another scene or from meshes that it read differently.",
                  0);
    for (const Path& file : ownFiles())
        removeFile(file);
    writeManifest({_fingerprint, _timing});
}

/// None unless the frame is whole, and of this stage.
std::optional<int> CacheWriter::solverOfFrame(int index) const {
    try {
        const Frame frame(frameFile(index), _fingerprint);
        return frame.contents().index == index ? std::optional(frame.solver()) : std::nullopt;
    } catch (const Error&) {
        return {};
    }
}

/// Finds the whole frames, and makes the manifest agree with them.
void CacheWriter::checkFrames() {
    std::optional<int> firstSolver;
    for (int index = 0; index < _timing.frames; ++index) {
        const std::optional<int> solver = solverOfFrame(index);
        if (!firstSolver)
            firstSolver = solver;
        _whole[index] = solver && solver == firstSolver;
    }
    const int solver = firstSolver.value_or(readReport() ? manifest()->solver : kSolverVersion);
    if (!belongsTo(_fingerprint) || manifest()->solver != solver ||
        manifest()->timing.frames != _timing.frames)
        writeManifest({_fingerprint, _timing, solver});
}

std::vector<Path> CacheWriter::ownFiles() const {
    std::vector<Path> files;
    for (const auto& entry : std::filesystem::directory_iterator(folder())) {
        Path name = entry.path().filename();
        if (name.extension() == kPartialSuffix)
            name = name.stem();
        const bool isFrame =
            name.extension() == frameFile(0).extension() && name.string().starts_with("frame.");
        if (isFrame || name == kProbesName || name == kBodiesName || name == kReportName ||
            name == checkpointFile().filename())
            files.push_back(entry.path());
    }
    return files;
}

std::uint64_t CacheWriter::probeBytes() const {
    std::error_code missing;
    const auto size = std::filesystem::file_size(folder() / kProbesName, missing);
    return missing ? 0 : size;
}

bool CacheWriter::isFinished() const {
    const std::optional<Report> report = readReport();
    return report && report->probeBytes == probeBytes();
}

int CacheWriter::countWholeFrames() const {
    return int(std::find(_whole.begin(), _whole.end(), false) - _whole.begin());
}

bool CacheWriter::holds(int index, const EncodedFrame& encoded) const {
    return std::ranges::equal(SealedFile(frameFile(index), _fingerprint).blocks(), encoded);
}

void CacheWriter::rewindProbes(std::uint64_t probeLength) {
    _probePosition = probeLength;
    if (probeLength == 0)
        addProbeRows(kProbesHeader);
}

void CacheWriter::addProbeRows(std::string_view rows) {
    const Path file = folder() / kProbesName;
    if (!fileHoldsAt(file, _probePosition, rows)) {
        if (probeBytes() > _probePosition)
            std::filesystem::resize_file(file, _probePosition);
        appendToFile(file, rows);
    }
    _probePosition += rows.size();
}

void CacheWriter::keepOnly(int frames, std::uint64_t probeLength) {
    requireNotAnotherUsers(frameFile(frames), "frames baked");
    std::set<Path> kept;
    if (frames > 0)
        kept = {folder() / kProbesName, checkpointFile()};
    for (int index = 0; index < frames; ++index)
        kept.insert(frameFile(index));
    removeFile(folder() / kReportName);
    for (const Path& file : ownFiles())
        if (!kept.contains(file))
            removeFile(file);
    std::fill(_whole.begin() + std::min(frames, _timing.frames), _whole.end(), false);
    if (frames > 0)
        std::filesystem::resize_file(folder() / kProbesName, probeLength);
    else
        writeManifest({_fingerprint, _timing});
    rewindProbes(frames > 0 ? probeLength : 0);
    rewriteBodyRows(frames);
}

void CacheWriter::setAside(const std::string& reason, int frames, std::uint64_t probeLength) {
    copyAside(reason, frames);
    keepOnly(frames, probeLength);
}

/// Frames that are not staying are moved, and the others are linked, so this takes little room.
void CacheWriter::copyAside(const std::string& reason, int framesStaying) {
    namespace fs = std::filesystem;
    Path aside;
    for (int number = 1; aside.empty() || fs::exists(aside); ++number)
        aside = folder() / ("previous-" + std::to_string(number));
    createFolder(aside);
    for (const std::string_view name : {kManifestName, kProbesName, kBodiesName, kReportName})
        if (fs::exists(folder() / name))
            fs::copy_file(folder() / name, aside / name);
    for (int index = 0; index < manifest()->timing.frames; ++index) {
        const Path frame = frameFile(index);
        std::error_code cannotLink;
        if (index < framesStaying)
            fs::create_hard_link(frame, aside / frame.filename(), cannotLink);
        else if (fs::exists(frame))
            fs::rename(frame, aside / frame.filename());
        if (cannotLink)
            fs::copy_file(frame, aside / frame.filename());
    }
    _warnings.push_back(reason + " The earlier frames are kept as a cache of their own in " +
                        inQuotes(aside.string()) + ". Delete it if you do not need them.");
}

void CacheWriter::removePartialFiles() {
    for (const Path& file : ownFiles())
        if (file.extension() == kPartialSuffix)
            removeFile(file);
}

void CacheWriter::rewriteBodyRows(int frames) {
    std::string rows(kBodiesHeader);
    for (int index = 0; index < frames && _hasBodies; ++index)
        if (isWhole(index))
            rows += bodyRows(loadFrame(index)->contents());
    // Someone who may only read a finished cache can then still find it up to date.
    if (const Path file = folder() / kBodiesName;
        !std::filesystem::is_regular_file(file) || readFile(file) != rows)
        replaceFile(file, rows);
}

std::string CacheWriter::bodyRows(const FrameContents& contents) const {
    std::string rows;
    for (const FrameBody& body : contents.bodies) {
        const auto& [x, q] = body.state.pose;
        const Vec3& v = body.state.velocity;
        rows += joined({std::to_string(_timing.firstFrame + contents.index), formatNumber(contents.time, 12),
                        csvField(body.name)},
                       ",");
        for (const double value : {x.x(), x.y(), x.z(), q.w(), q.x(), q.y(), q.z(), v.x(), v.y(), v.z()})
            rows.append(",").append(formatNumber(value, 10));
        rows += '\n';
    }
    return rows;
}

void CacheWriter::addFrame(const FrameContents& contents, const EncodedFrame& encoded,
                           std::string_view probeRows) {
    if (isOfAnotherSolver())
        throw Error("Cannot add a frame to " + inQuotes(folder().string()) + ", which was baked by " +
                    otherSolverLabel() + ". Empty it first, or choose another folder.");
    const int index = contents.index;
    const bool replacesWhole = isWhole(index);
    const bool fillsGap = std::find(_whole.begin() + index, _whole.end(), true) != _whole.end();
    addProbeRows(probeRows);
    if (!fillsGap)
        appendToFile(folder() / kBodiesName, bodyRows(contents));
    writeSealedFile(frameFile(index), _fingerprint, {encoded.begin(), encoded.end()});
    _whole[index] = true;
    // Rows are in the order of the frames, so those of a gap go in once it is closed.
    if (replacesWhole || (fillsGap && isWhole(index + 1)))
        rewriteBodyRows(_timing.frames);
}

void CacheWriter::finish(std::string_view report) {
    if (probeBytes() > _probePosition)
        std::filesystem::resize_file(folder() / kProbesName, _probePosition);
    replaceFile(folder() / kReportName, report);
    removeFile(checkpointFile());
}

} // namespace brisance
