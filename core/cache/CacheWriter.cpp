#include "core/cache/CacheWriter.h"

#include "core/cache/KeptCheckpoints.h"
#include "core/cache/ProbeHistory.h"
#include "core/cache/RefinedCache.h"
#include "core/cache/ReplacedBakes.h"
#include "core/scene/JsonText.h"
#include "core/support/Text.h"

#include <nlohmann/json.hpp>

#include <fstream>

namespace brisance {
namespace {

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

} // namespace

CacheWriter::CacheWriter(const Path& folder, const Stage& stage)
    : FolderLock(folder), Cache(folder), _wanted(Manifest::of(stage)), _timing(stage.scene.time),
      _hasBodies(std::ranges::any_of(stage.scene.objects,
                                     [](const Object& object) { return object.motion != Motion::Fixed; })),
      _whole(_timing.frames, false) {
    if (!guards())
        _warnings.push_back("The file system of " + inQuotes(folder.string()) +
                            " has no locks, so nothing keeps a second bake out of it.");
    if (const std::vector<Path> files = ownFiles(); !manifest() && !files.empty())
        throw InputError(inQuotes(folder.string()) + " is not a Brisance cache, yet holds " +
                         inQuotes(files.front().filename().string()) +
                         ", which a bake would overwrite. Choose another folder.");
    const std::optional<Path> replaced = replacedBakeOf(*this, stage);
    if (replaced || (!belongsTo(fingerprint()) && !hasOnlyLostItsManifest())) {
        keepFinishedBake(stage);
        if (!belongsTo(fingerprint()))
            takeOver();
        if (replaced)
            bringBack(*replaced);
        pruneReplacedBakes(folder);
    }
    checkFrames();
    _probePosition = probeBytes();
}

/// None unless the frame is whole, and sealed as that manifest says.
std::optional<int> CacheWriter::solverOfFrame(int index, const Manifest& sealing) const {
    try {
        const FrameLabel label = sealing.labelOf(index);
        if (sealOn(frameFile(index)) != label.seal)
            return {};
        const Frame frame(frameFile(index), label);
        return frame.contents().index == index ? std::optional(frame.solver()) : std::nullopt;
    } catch (const Error&) {
        return {};
    }
}

Cache::Manifest CacheWriter::inFormat1() const {
    return {fingerprint(), _wanted.timing};
}

/// Frames carry seals of their own, so a damaged manifest costs none of them.
bool CacheWriter::hasOnlyLostItsManifest() const {
    return belongsTo(0) && (solverOfFrame(_timing.frames - 1, _wanted) || solverOfFrame(0, inFormat1()));
}

/// Finds the whole frames, and makes the manifest agree with them.
void CacheWriter::checkFrames() {
    const Manifest present = belongsTo(fingerprint()) && !manifest()->isFormat1() ? *manifest() : _wanted;
    std::optional<Manifest> found;
    for (int index = 0; index < _timing.frames; ++index) {
        if (found) {
            _whole[index] = solverOfFrame(index, *found) == found->solver;
            continue;
        }
        for (const Manifest& sealing : {present, inFormat1()}) {
            if (const std::optional<int> solver = solverOfFrame(index, sealing)) {
                found = sealing;
                found->solver = *solver;
                _whole[index] = true;
            }
        }
    }
    if (!found) {
        found = _wanted;
        found->solver = readReport() ? manifest()->solver : kSolverVersion;
    }
    if (manifest() != found)
        writeManifest(*found);
}

/// Keeps a finished bake of another stage before any of it goes.
void CacheWriter::keepFinishedBake(const Stage& stage) {
    requireNotAnotherUsers(frameFile(0), "a bake of another scene");
    if (!readReport())
        return;
    // The fingerprint covers meshes as they were imported, so it can change with the version alone.
    if (isOfAnotherSolver() && !belongsTo(fingerprint()) && readsMeshFiles(stage.scene))
        copyAside("The cache was baked by " + otherSolverLabel() +
                      ", from another scene or from meshes that it read differently.",
                  0);
    else
        keepReplacedBake(*this);
}

void CacheWriter::bringBack(const Path& replaced) {
    removeFile(folder() / kReportName);
    removeFile(checkpointFile());
    restoreReplacedBake(replaced, folder());
    reopen();
}

/// Leaves what the stage would simulate alike. Whatever of it is done when it is killed, the folder is a
/// sound cache of one stage or the other.
void CacheWriter::takeOver() {
    Manifest old = manifest().value_or(Manifest());
    if (old.solver != kSolverVersion)
        old.history = {};
    const double end = _timing.sampleTime(_timing.frames - 1);
    const std::optional<Report> report = readReport();
    // Only warnings about charges hold a name.
    const bool endsAlike =
        report && old.timing.frames == _timing.frames && old.framesSharedWith(_wanted) == _timing.frames &&
        std::ranges::none_of(report->warnings,
                             [](const std::string& warning) { return warning.starts_with("charge "); });
    const double agreeUntil = endsAlike ? std::numeric_limits<double>::infinity()
                                        : std::min({old.history.firstDifference(_wanted.history), end,
                                                    old.timing.sampleTime(old.timing.frames - 1)});
    const std::string probeRows = probeRowsFor(probeText(), old.probes, _wanted.probes, agreeUntil);
    const bool staysFinished =
        endsAlike && isFinished() && (_wanted.probes.empty() || probeRows != kProbesHeader);
    Json reportText = staysFinished ? Json::parse(readFile(folder() / kReportName)) : Json();

    std::set<Path> holding;
    for (int index = 0; index < _timing.frames && !isOfAnotherSolver(); ++index)
        if (sealOn(frameFile(index)) == _wanted.labelOf(index).seal)
            holding.insert(frameFile(index));
    removeOwnFilesBut(holding);
    KeptCheckpoints(folder()).removeIf([&](const KeptCheckpoints::Entry& entry) {
        return entry.place >= end || entry.seal != _wanted.sealAt(entry.place);
    });
    writeManifest(_wanted);
    replaceFile(folder() / kProbesName, probeRows);
    if (staysFinished) {
        reportText["probe_bytes"] = probeRows.size();
        replaceFile(folder() / kReportName, formatJson(reportText));
    }
}

void CacheWriter::removeOwnFilesBut(const std::set<Path>& kept) {
    removeFile(folder() / kReportName);
    for (const Path& file : ownFiles())
        if (!kept.contains(file))
            removeFile(file);
}

std::vector<Path> CacheWriter::ownFiles() const {
    std::vector<Path> files;
    for (const auto& entry : std::filesystem::directory_iterator(folder())) {
        Path name = entry.path().filename();
        if (name.extension() == kPartialSuffix)
            name = name.stem();
        const bool isFrame = name.extension() == kFrameExtension && name.string().starts_with("frame.");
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

std::string CacheWriter::probeText() const {
    return probeBytes() > 0 ? readFile(folder() / kProbesName) : std::string();
}

std::optional<std::uint64_t> CacheWriter::probeLengthAfter(std::int64_t steps) const {
    return lengthOfProbeRows(probeText(), (steps + 1) * _wanted.probes.size());
}

bool CacheWriter::isFinished() const {
    const std::optional<Report> report = readReport();
    return report && report->probeBytes == probeBytes();
}

int CacheWriter::countWholeFrames() const {
    return int(std::find(_whole.begin(), _whole.end(), false) - _whole.begin());
}

bool CacheWriter::holds(int index, const EncodedFrame& encoded) const {
    return std::ranges::equal(SealedFile(frameFile(index), manifest()->labelOf(index).seal).blocks(),
                              encoded);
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
    removeOwnFilesBut(kept);
    KeptCheckpoints(folder()).clear();
    std::fill(_whole.begin() + std::min(frames, _timing.frames), _whole.end(), false);
    if (frames > 0)
        std::filesystem::resize_file(folder() / kProbesName, probeLength);
    else
        writeManifest(_wanted);
    rewindProbes(frames > 0 ? probeLength : 0);
    rewriteBodyRows(frames);
}

void CacheWriter::setAside(const std::string& reason, int frames, std::uint64_t probeLength) {
    copyAside(reason, frames);
    RefinedCache::removeFramesFrom(*this, frames);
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
    writeSealedFile(frameFile(index), manifest()->labelOf(index).seal, {encoded.begin(), encoded.end()});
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
