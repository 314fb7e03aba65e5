#include "core/cache/Cache.h"

#include "core/scene/JsonText.h"
#include "core/scene/SceneFile.h"
#include "core/support/Bytes.h"
#include "core/support/Text.h"

#include <nlohmann/json.hpp>

#include <charconv>

namespace brisance {
namespace {

/// The key "solver" of a manifest or a report.
int solverIn(const Json& json) {
    const bool recorded = json.contains("solver") && json["solver"].is_number_integer();
    return recorded ? json["solver"].get<int>() : kFirstSolverVersion;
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
    const auto number = [&](const char* key) {
        return json.contains(key) && json[key].is_number() ? json[key].get<double>() : 0;
    };
    if (number("format") > kCacheFormat)
        throw InputError("The cache " + inQuotes(_folder.string()) + " has format " +
                         formatNumber(number("format")) + ", newer than this version's " +
                         std::to_string(kCacheFormat) + ". Use a newer Brisance, or another folder.");
    if (!json.contains("fingerprint") || !json["fingerprint"].is_string())
        return;
    const auto digits = json["fingerprint"].get<std::string>();
    std::from_chars(digits.data(), digits.data() + digits.size(), _manifest->fingerprint, 16);
    _manifest->timing.duration = number("duration");
    _manifest->timing.frames = int(std::clamp(number("frames"), 0.0, 1e9));
    // The report is believed first: release 0.1 may have baked the frames again, and it leaves the manifest.
    const std::optional<Report> report = readReport();
    _manifest->solver = report ? report->solver : solverIn(json);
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
    replaceFile(_folder / kManifestName, formatJson({{"format", kCacheFormat},
                                                     {"solver", manifest.solver},
                                                     {"fingerprint", hexDigits(manifest.fingerprint)},
                                                     {"duration", manifest.timing.duration},
                                                     {"frames", manifest.timing.frames}}));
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

std::shared_ptr<const Frame> Cache::loadFrame(int index) const {
    auto frame = std::make_shared<Frame>(frameFile(index), _manifest ? _manifest->fingerprint : 0);
    if (frame->contents().index != index)
        throw Error(inQuotes(frameFile(index).string()) + " holds another frame. Bake the scene again.");
    return frame;
}

Path Cache::frameFile(int index) const {
    return _folder / numberedName("frame", index + 1, "bframe");
}

} // namespace brisance
