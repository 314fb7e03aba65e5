#include "render/flipbook/Flipbook.h"

#include "core/scene/JsonText.h"
#include "core/stage/Track.h"
#include "core/support/Text.h"
#include "render/camera/RenderOrigin.h"
#include "render/flipbook/Sheets.h"
#include "render/raytracer/Picture.h"

#include <ImfRgbaFile.h>
#include <ImfStdIO.h>
#include <nlohmann/json.hpp>

namespace brisance {
namespace {

constexpr int kFlipbookFormat = 1;
constexpr const char* kFlipbookManifest = "flipbook.json";
constexpr std::array<const char*, Sheets::kKinds> kSheetStems{"colour", "motion", "sixway_a", "sixway_b"};

std::string sheetName(int kind, const FlipbookSettings& settings) {
    return kSheetStems[kind] + std::string(settings.exr ? ".exr" : ".png");
}

void writeHalfExr(const Sheets& sheets, Sheets::Kind kind, const Path& file) {
    std::vector<Imf::Rgba> halves;
    halves.reserve(sheets.pixels[kind].size());
    for (const Eigen::Array4f& pixel : sheets.pixels[kind]) {
        const Eigen::Array4f finite = pixel.min(float(HALF_MAX));
        halves.emplace_back(finite[0], finite[1], finite[2], finite[3]);
    }
    Imf::StdOSStream bytes;
    {
        Imf::RgbaOutputFile output(bytes, Imf::Header(sheets.settings.width, sheets.settings.height));
        output.setFrameBuffer(halves.data(), 1, sheets.settings.width);
        output.writePixels(sheets.settings.height);
    }
    replaceFile(file, bytes.str());
}

template <class Vector>
Json shortList(const Vector& values) {
    Json list = Json::array();
    for (int i = 0; i < int(values.size()); ++i)
        list.push_back(shortNumber(values[i]));
    return list;
}

Json sixWayJson(const Sheets& sheets) {
    Json json;
    for (int channel = 0; channel < int(sheets.settings.packing.size()); ++channel)
        json[channel < 4 ? "a" : "b"].push_back(kSixWayMapNames[int(sheets.settings.packing[channel])]);
    json["scale"] = shortNumber(sheets.sixWayScale);
    json["tint"] = shortList(sheets.smokeTint);
    json["emission_scale"] = shortNumber(sheets.emissionScale);
    for (const Colour& stop : sheets.emissionGradient)
        json["emission_gradient"].push_back(shortList(stop));
    return json;
}

/// Where the first charge starts.
Vec3 anchorOf(const Stage& stage) {
    const Scene& scene = stage.scene;
    for (std::size_t i = 0; i < scene.charges.size(); ++i)
        if (const auto& model = stage.chargeModels[i])
            return authoredTransform(scene.charges[i], *model, scene.objects, stage.objectModels, 0)
                .translation();
    return Box(scene.domain.min, scene.domain.max).center();
}

/// docs/flipbooks.md explains each key.
Json manifestOf(const Sheets& sheets, const Footage& footage, const Stage& stage) {
    const Scene& scene = stage.scene;
    const FlipbookSettings& settings = sheets.settings;
    const Framing& framing = sheets.framing;
    const PlanePoint metres = framing.pixel * PlanePoint(settings.tileWidth(), settings.tileHeight());
    const PlanePoint pivot =
        footage.view.project((anchorOf(stage) - renderOrigin(scene.domain)).cast<float>());
    const double rate = footage.tileRate(scene.time.fps);
    Json json{{"format", kFlipbookFormat},
              {"grid", {settings.columns, settings.rows}},
              {"tiles", footage.tiles},
              {"size", {settings.width, settings.height}},
              {"fps", shortNumber(rate)},
              {"duration", shortNumber(footage.tiles / rate)},
              {"size_metres", shortList(metres)},
              {"motion_scale", shortNumber(sheets.motionScale)},
              {"motion_green", settings.greenDown ? "down" : "up"},
              {"alpha", settings.premultiplied ? "premultiplied" : "straight"},
              {"encoding", settings.exr ? "linear" : "srgb"}};
    for (int kind = 0; kind < Sheets::kKinds; ++kind)
        json["files"][kSheetStems[kind]] = sheetName(kind, settings);
    json["sixway"] = sixWayJson(sheets);
    json["frames"] = {footage.frames.first, footage.frames.last};
    json["view"] = {{"azimuth", footage.azimuth}, {"elevation", settings.elevation}};
    json["fade"] = settings.fade;
    json["follow"] = settings.follows;
    json["pivot"] = shortList(PlanePoint(0.5F + (pivot - framing.centres.front()) / metres));
    for (int tile = 0; tile < footage.tiles; ++tile) {
        json["times"].push_back(
            shortNumber(ShotTiming(scene).timeOf(footage.frameOf(tile) - scene.time.firstFrame)));
        if (settings.follows)
            json["offsets"].push_back(shortList(PlanePoint(framing.centres[tile] - framing.centres.front())));
    }
    return json;
}

} // namespace

int writeFlipbook(const Stage& stage, const FrameJob& job, const FlipbookSettings& settings) try {
    validate(settings);
    const Cache cache(job.cache);
    framesToUse(cache, stage, job.frames);
    const ViewTransform view(stage.scene); // Here, so that a bad config is refused at once.
    const OutputFolder folder = outputFolderOf(job, cache, frameSource(stage));
    std::vector<std::string> names{kFlipbookManifest};
    for (int kind = 0; kind < Sheets::kKinds; ++kind)
        names.push_back(sheetName(kind, settings));
    folder.requireRoomFor(names);
    createFolder(job.out);

    const std::optional<Footage> footage = renderFootage(stage, job, settings);
    if (!footage)
        return 0;
    const Sheets sheets = makeSheets(*footage, stage.scene, settings, job.stop);
    if (job.stop.stop_requested())
        return 0;
    for (int kind = 0; kind < Sheets::kKinds; ++kind) {
        folder.write(sheetName(kind, settings), [&](const Path& file) {
            if (settings.exr)
                writeHalfExr(sheets, Sheets::Kind(kind), file);
            else
                writePng(sheets.image(Sheets::Kind(kind)), file);
        });
    }
    folder.write(kFlipbookManifest, [&](const Path& file) {
        replaceFile(file, formatJson(manifestOf(sheets, *footage, stage)));
    });
    return settings.tiles();
} catch (const std::bad_alloc&) {
    throw Error("Out of memory for sheets of " + std::to_string(settings.width) + "x" +
                std::to_string(settings.height) + " pixels. Choose a smaller size, or close other programs.");
}

} // namespace brisance
