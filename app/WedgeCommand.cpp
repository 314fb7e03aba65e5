#include "app/Commands.h"
#include "app/Terminal.h"
#include "app/farm/ContactSheet.h"
#include "app/farm/Slurm.h"
#include "app/farm/Wedge.h"
#include "core/scene/SceneFile.h"
#include "core/support/Text.h"
#include "render/raytracer/Picture.h"
#include "render/raytracer/RenderShot.h"
#include <QGuiApplication>
#include <iostream>

namespace brisance {

namespace {

/// Pixels. Four such tiles fit across a laptop's screen.
constexpr int kDefaultTileWidth = 320;
/// Along either side. QPainter's coordinates end at 32,767.
constexpr int kMostSheetPixels = 32000;
/// A longer wedge gets several sheets, so that each stays easy to view.
constexpr int kMostRowsPerSheet = 24;

QSize tileSize(const Variant& variant, const SheetArguments& sheet) {
    const RenderSettings render = loadScene(variant.file, sizeOverrides(sheet.size)).render;
    const QSize size(render.width, render.height);
    const QSize tile =
        sheet.size.empty()
            ? size.scaled(kDefaultTileWidth, 2 * kDefaultTileWidth, Qt::KeepAspectRatio).expandedTo({1, 1})
            : size;
    if (tile.width() * sheet.columns > kMostSheetPixels / 2 || tile.height() > kMostSheetPixels / 2)
        throw InputError("The contact sheet would be too large. Use a smaller --size, or fewer --columns.");
    return tile;
}

/// Frames spread evenly up to the last. The first shows only the charge, so it is left out if there are
/// others.
SheetRow renderRow(const Variant& variant, const QSize& tile, int columns, const std::stop_token& stop) {
    Stage stage = loadStage({variant.file.string(), {}});
    stage.scene.render.width = tile.width();
    stage.scene.render.height = tile.height();
    const ShotTiming timing(stage.scene);
    const Cache cache(defaultCacheFolder(variant.file));
    const int baked = cache.belongsTo(stage.fingerprint) ? timing.framesFrom(cache.frameCount()) : 0;
    SheetRow row{variant.file.stem().string() + ":   " + joined(variant.settings, "   "), {}};
    const int count = std::clamp(timing.frames - 1, 1, columns);
    for (int column = 1; column <= count; ++column) {
        const int frame = column * (timing.frames - 1) / count;
        const int number = timing.firstFrame + frame;
        row.tiles.push_back({{},
                             "frame " + std::to_string(number) + ", " +
                                 formatQuantity(timing.timeOf(frame), Dimension::Time, 3)});
        if (frame < baked)
            renderShot(
                stage,
                {{cache.folder(), besideScene(variant.file, ".frames"), FrameRange{number, number}, stop, {}},
                 false,
                 false,
                 [&](const QImage& picture) { row.tiles.back().picture = picture; }});
        if (stop.stop_requested())
            throw Stopped("Stopped before the contact sheet was made.");
    }
    return row;
}

int submitWedge(const std::vector<Variant>& variants, const SheetArguments& sheet,
                const FarmArguments& farm) {
    const Submission submission(sheet.folder, farm.sbatch);
    SlurmJob bakes{"wedge", {}, ""};
    ModelLibrary library;
    for (const Variant& variant : variants) {
        loadStageAndWarn({variant.file.string(), {}}, variant.file.stem().string() + ": ", &library);
        bakes.tasks.push_back({"bake", variant.file.string(), "--wait"});
    }
    CommandWords command{"sheet", std::filesystem::absolute(sheet.folder).string(), "--columns",
                         std::to_string(sheet.columns)};
    if (!sheet.size.empty())
        command.push_back("--size=" + sheet.size);
    // "afterany", so that the sheet is still made of the others if one variant fails.
    submission.submit({"sheet", {command}, "afterany:" + submission.submit(bakes)});
    return 0;
}

} // namespace

int runSheet(const SheetArguments& arguments) {
    const std::vector<Variant> variants = readWedge(arguments.folder);
    const QSize tile = tileSize(variants.front(), arguments);
    // Fonts need a QGuiApplication, and the offscreen platform needs no display.
    qputenv("QT_QPA_PLATFORM", "offscreen");
    qunsetenv("QT_QPA_PLATFORMTHEME");
    int argumentCount = 1;
    std::string name = "brisance";
    std::array words{name.data(), static_cast<char*>(nullptr)};
    const QGuiApplication application(argumentCount, words.data());

    const Interruption interruption;
    ProgressBar bar;
    const std::size_t rowsPerSheet =
        std::clamp(kMostSheetPixels / (2 * tile.height() + tile.width()), 1, kMostRowsPerSheet);
    std::vector<SheetRow> rows;
    std::vector<std::string> unfinished;
    for (std::size_t i = 0; i < variants.size(); ++i) {
        rows.push_back(renderRow(variants[i], tile, arguments.columns, interruption.token()));
        if (rows.back().tiles.back().picture.isNull())
            unfinished.push_back(variants[i].file.stem().string());
        bar.show(double(i + 1) / double(variants.size()), "pictures of " + variants[i].file.stem().string());
        if (rows.size() < rowsPerSheet && i + 1 < variants.size())
            continue;
        const Path file =
            Path(arguments.folder) / (i < rowsPerSheet
                                          ? "contact-sheet.png"
                                          : numberedName("contact-sheet", int(i / rowsPerSheet) + 1, "png"));
        writePng(drawContactSheet(std::exchange(rows, {}), tile), file);
        bar.close();
        std::cerr << "Wrote " << inQuotes(file.string()) << ".\n";
    }
    if (!unfinished.empty())
        throw Error("These are not fully baked: " + joined(unfinished, ", ") + ".");
    return 0;
}

int runWedge(const WedgeArguments& arguments) {
    SheetArguments sheet = arguments.sheet;
    if (sheet.folder.empty())
        sheet.folder = besideScene(arguments.scene.file, ".wedge").string();
    const std::vector<Variant> variants =
        writeWedge(arguments.scene.file, arguments.scene.overrides, arguments.vary, sheet.folder);
    // A bad --size is refused now, not after the bakes.
    tileSize(variants.front(), sheet);
    if (arguments.farm.slurm)
        return submitWedge(variants, sheet, arguments.farm);
    for (const Variant& variant : variants) {
        std::cerr << variant.file.stem().string() << ", of " << variants.size() << ": "
                  << joined(variant.settings, ", ") << '\n';
        try {
            BakeArguments bake;
            bake.scene.file = variant.file.string();
            runBake(bake);
        } catch (const Stopped&) {
            throw;
        } catch (const Error& error) {
            std::cerr << "brisance: " << error.what() << '\n';
        }
    }
    return runSheet(sheet);
}

} // namespace brisance
