#include "core/cache/CacheWriter.h"

#include "core/scene/JsonText.h"
#include "core/support/Error.h"
#include "core/support/Text.h"

#include <fcntl.h>
#include <nlohmann/json.hpp>
#include <sys/file.h>
#include <unistd.h>

namespace brisance {
namespace {

constexpr std::string_view kProbesName = "probes.csv";
constexpr std::string_view kBodiesName = "bodies.csv";
constexpr std::string_view kReportName = "report.json";

void removeFile(const Path& file) {
    std::error_code code;
    std::filesystem::remove(file, code);
    if (code)
        throw Error("Cannot remove " + inQuotes(file.string()) + ": " + code.message() + ".");
}

} // namespace

FolderLock::FolderLock(const Path& folder) {
    createFolder(folder);
    _descriptor = ::open((folder / ".brisance-lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (_descriptor < 0)
        throw Error("Cannot write in " + inQuotes(folder.string()) + ": " +
                    std::generic_category().message(errno) + ".");
    // A file system that has no locks fails in another way, and is used unguarded.
    if (::flock(_descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        ::close(_descriptor);
        throw Error("Another bake is writing " + inQuotes(folder.string()) +
                    ". Wait for it, or choose another cache folder.");
    }
}

FolderLock::~FolderLock() {
    ::close(_descriptor);
}

CacheWriter::CacheWriter(const Path& folder, const Stage& stage)
    : FolderLock(folder), Cache(folder), _fingerprint(stage.fingerprint),
      _firstFrame(stage.scene.time.firstFrame),
      _hasBodies(std::ranges::any_of(stage.scene.objects,
                                     [](const Object& object) { return object.motion != Motion::Fixed; })) {
    if (belongsTo(_fingerprint))
        return;
    const std::vector<Path> files = ownFiles();
    if (!manifest() && !files.empty())
        throw InputError(inQuotes(folder.string()) + " is not a Brisance cache, yet holds " +
                         inQuotes(files.front().filename().string()) +
                         ", which a bake would overwrite. Choose another folder.");
    for (const Path& file : files)
        removeFile(file);
    writeManifest({_fingerprint, stage.scene.time});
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
    if (!std::filesystem::is_regular_file(folder() / kReportName))
        return false;
    const Json report = Json::parse(readFile(folder() / kReportName), nullptr, false);
    return report.contains("probe_bytes") && report["probe_bytes"] == probeBytes();
}

int CacheWriter::countWholeFrames() const {
    const int present = frameCount();
    for (int index = 0; index < present; ++index) {
        try {
            loadFrame(index);
        } catch (const Error&) {
            return index;
        }
    }
    return present;
}

void CacheWriter::keepOnly(int frames, std::uint64_t probeLength) {
    std::set<Path> kept;
    if (frames > 0)
        kept = {folder() / kProbesName, checkpointFile()};
    for (int index = 0; index < frames; ++index)
        kept.insert(frameFile(index));
    removeFile(folder() / kReportName);
    for (const Path& file : ownFiles())
        if (!kept.contains(file))
            removeFile(file);
    if (frames > 0)
        std::filesystem::resize_file(folder() / kProbesName, probeLength);
    else
        replaceFile(folder() / kProbesName, "time,name,pressure,density,temperature,vx,vy,vz\n");
    rewriteBodyRows(frames);
}

void CacheWriter::rewriteBodyRows(int frames) {
    std::string rows = "frame,time,name,x,y,z,qw,qx,qy,qz,vx,vy,vz\n";
    for (int index = 0; index < frames && _hasBodies; ++index)
        rows += bodyRows(loadFrame(index)->contents());
    replaceFile(folder() / kBodiesName, rows);
}

std::string CacheWriter::bodyRows(const FrameContents& contents) const {
    std::string rows;
    for (const FrameBody& body : contents.bodies) {
        const auto& [x, q] = body.state.pose;
        const Vec3& v = body.state.velocity;
        rows += joined({std::to_string(_firstFrame + contents.index), formatNumber(contents.time, 12),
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
    appendToFile(folder() / kProbesName, probeRows);
    appendToFile(folder() / kBodiesName, bodyRows(contents));
    writeSealedFile(frameFile(contents.index), _fingerprint, {encoded.begin(), encoded.end()});
}

void CacheWriter::finish(std::string_view report) {
    replaceFile(folder() / kReportName, report);
    removeFile(checkpointFile());
}

} // namespace brisance
