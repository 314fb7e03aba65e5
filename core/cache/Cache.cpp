#include "core/cache/Cache.h"

#include "core/scene/JsonText.h"
#include "core/scene/SceneFile.h"
#include "core/support/Bytes.h"
#include "core/support/Text.h"

#include <nlohmann/json.hpp>

namespace brisance {
namespace {

/// The key "solver" of a manifest or a report.
int solverIn(const Json& json) {
    const bool recorded = json.contains("solver") && json["solver"].is_number_integer();
    return recorded ? json["solver"].get<int>() : kFirstSolverVersion;
}

/// Throws Json::exception.
Cache::Manifest parseManifest(const Json& json) {
    Cache::Manifest manifest;
    manifest.fingerprint = fromHexDigits(json.at("fingerprint").get<std::string>());
    manifest.timing.duration = json.at("duration").get<double>();
    manifest.timing.frames = int(std::clamp(json.at("frames").get<double>(), 0.0, 1e9));
    for (const Json& key : json.value("ramp", Json::array()))
        manifest.timing.ramp.push_back({key.at(0).get<double>(), key.at(1).get<double>()});
    for (const Json& onset : json.value("history", Json::array()))
        manifest.history.onsets.push_back(
            {onset.at(0).get<double>(), fromHexDigits(onset.at(1).get<std::string>())});
    manifest.objectNames = json.value("objects", std::vector<std::string>());
    for (const Json& probe : json.value("probes", Json::array()))
        manifest.probes.push_back(
            {probe.at(0).get<std::string>(),
             {probe.at(1).get<double>(), probe.at(2).get<double>(), probe.at(3).get<double>()}});
    return manifest;
}

std::string formatManifest(const Cache::Manifest& manifest) {
    Json json{{"format", manifest.isFormat1() ? 1 : kCacheFormat},
              {"solver", manifest.solver},
              {"fingerprint", hexDigits(manifest.fingerprint)},
              {"duration", manifest.timing.duration},
              {"frames", manifest.timing.frames}};
    for (const auto& [at, time] : manifest.timing.ramp)
        json["ramp"].push_back(Json::array({at, time}));
    for (const auto& [time, fingerprint] : manifest.history.onsets)
        json["history"].push_back(Json::array({time, hexDigits(fingerprint)}));
    for (const std::string& name : manifest.objectNames)
        json["objects"].push_back(name);
    for (const auto& [name, place] : manifest.probes)
        json["probes"].push_back(Json::array({name, place.x(), place.y(), place.z()}));
    return formatJson(json);
}

} // namespace

Path defaultCacheFolder(const Path& sceneFile) {
    return besideScene(sceneFile, ".cache");
}

Cache::Cache(Path folder) : _folder(std::move(folder)) {
    std::error_code missing;
    if (!std::filesystem::is_regular_file(_folder / kManifestName, missing))
        return;
    // A manifest that cannot be understood still marks the folder as ours, and matches no stage.
    _manifest = Manifest();
    const Json json = Json::parse(readFile(_folder / kManifestName), nullptr, false);
    if (const double format =
            json.contains("format") && json["format"].is_number() ? json["format"].get<double>() : 0;
        format > kCacheFormat)
        throw InputError("The cache " + inQuotes(_folder.string()) + " has format " + formatNumber(format) +
                         ", newer than this version's " + std::to_string(kCacheFormat) +
                         ". Use a newer Brisance, or another folder.");
    try {
        _manifest = parseManifest(json);
    } catch (const Json::exception&) {
        return;
    }
    // The report is believed first: release 0.1 may have baked the frames again, and it leaves the manifest.
    const std::optional<Report> report = readReport();
    _manifest->solver = report ? report->solver : solverIn(json);
}

Cache::Manifest Cache::Manifest::of(const Stage& stage) {
    const Scene& scene = stage.scene;
    Manifest manifest{stage.fingerprint,
                      {.duration = scene.time.duration, .frames = scene.time.frames, .ramp = scene.time.ramp},
                      kSolverVersion,
                      stage.history,
                      {},
                      scene.probes};
    for (const Object& object : scene.objects)
        manifest.objectNames.push_back(object.name);
    return manifest;
}

std::uint64_t Cache::Manifest::sealAt(double time) const {
    return isFormat1() ? fingerprint : hashBytes(bytesOf(&time), history.fingerprintAt(time));
}

int Cache::Manifest::framesSharedWith(const Manifest& other) const {
    int count = 0;
    while (solver == other.solver && count < std::min(timing.frames, other.timing.frames) &&
           labelOf(count).seal == other.labelOf(count).seal)
        ++count;
    return count;
}

std::uint64_t Cache::Manifest::bakeId() const {
    return hashBytes(bytesOf(&solver), fingerprint);
}

std::string Cache::otherSolverLabel() const {
    return std::string(_manifest->solver < kSolverVersion ? "an older" : "a newer") + " solver (version " +
           std::to_string(_manifest->solver) + "; this is " + std::to_string(kSolverVersion) + ")";
}

std::optional<Cache::Report> Cache::readReport() const {
    try {
        const Json json = Json::parse(readFile(_folder / kReportName));
        return Report{solverIn(json), json.at("probe_bytes").get<std::uint64_t>(),
                      json.value("warnings", std::vector<std::string>())};
    } catch (const Error&) {
        return {};
    } catch (const Json::exception&) {
        return {};
    }
}

void Cache::writeManifest(const Manifest& manifest) {
    replaceFile(_folder / kManifestName, formatManifest(manifest));
    _manifest = manifest;
}

int Cache::frameCount() const {
    int count = 0;
    std::error_code missing;
    while (_manifest && count < _manifest->timing.frames &&
           std::filesystem::exists(frameFile(count), missing))
        ++count;
    return count;
}

int Cache::framesHoldingFor(const Stage& stage) const {
    if (!_manifest || belongsTo(stage.fingerprint))
        return frameCount();
    return std::min(frameCount(), _manifest->framesSharedWith(Manifest::of(stage)));
}

std::shared_ptr<const Frame> Cache::loadFrame(int index) const {
    auto frame =
        std::make_shared<Frame>(frameFile(index), _manifest ? _manifest->labelOf(index) : FrameLabel());
    if (frame->contents().index != index)
        throw Error(inQuotes(frameFile(index).string()) + " holds another frame. Bake the scene again.");
    return frame;
}

Path Cache::frameFile(int index) const {
    return _folder / numberedName("frame", index + 1, kFrameExtension.substr(1));
}

} // namespace brisance
