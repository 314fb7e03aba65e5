#include "render/raytracer/RenderShot.h"

#include "core/cache/PlacedSurfaces.h"
#include "core/scene/Tracks.h"
#include "core/support/Text.h"
#include "render/camera/CameraPath.h"
#include "render/raytracer/Movie.h"
#include "render/raytracer/RayTracer.h"
#include "render/raytracer/ShotMoment.h"

namespace brisance {
namespace {

Moment momentOf(const Stage& stage, const std::shared_ptr<const Frame>& own,
                std::span<const PlacedEffect> effects, const OrbitCamera& camera, bool passes) {
    const ShotFrame frame{stage.scene, own->contents().index, own.get(), effects};
    ShapePoses poses = posesOf(stage, own->contents(), passes);
    addEffectPoses(poses, frame, passes);
    Moment moment(stage.scene, std::exchange(poses, {}), frame.index, stage.scene.render.shutter, passes);
    moment.barriers = barriersOf(stage, own->contents()).measuredFrom(moment.origin);
    moment.addRefraction(stage.scene, *own);
    addShotAir(moment, frame, {},
               [&](const Scene& scene, const Transform& placed) { return detailFor(scene, camera, placed); });
    return moment;
}

} // namespace

int renderShot(const Stage& stage, const RenderOptions& options) try {
    const Scene& scene = stage.scene;
    const Camera* chosen = renderingCamera(scene);
    requireMemoryForPicture(scene.render.width, scene.render.height, options.exr);
    if (options.mp4)
        requireMovieWriter();
    const Cache cache(options.cache);
    const FrameRange range = framesToUse(cache, stage, options.frames);
    if (options.mp4 && range.step > 1)
        throw InputError("A movie needs every frame. Leave out the step, or the movie.");
    ModelLibrary library;
    PlacedEffects effects = placeEffects(scene, library);
    effects.requireWhole(scene);
    const OutputFolder folder = outputFolderOf(options, cache, frameSource(stage));
    folder.requireRoomFor(range.names("frame", "png"));
    if (options.exr)
        folder.requireRoomFor(range.names("frame", "exr"));
    if (options.mp4)
        folder.requireRoomFor({kMovieFile});
    const auto latest = frameForShake(cache, scene);
    const CameraPath path(scene, chosen, latest ? &latest->contents() : nullptr);
    createFolder(options.out);

    chooseDetails(effects.all, scene, path.at(0).eye());
    const PlayedBake bake(cache, stage);
    Stage now = stage;
    for (int number = range.first; number <= range.last; number += range.step) {
        const int index = number - scene.time.firstFrame;
        now.scene = sceneAtFrame(scene, index);
        const OrbitCamera camera = path.at(index);
        const Moment moment = momentOf(now, bake.loadFrame(index), effects.all, camera, options.exr);
        const Picture picture =
            tracePicture(moment, camera, now.scene.render.samples, options.stop, path.after(index));
        if (options.stop.stop_requested())
            return (number - range.first) / range.step;

        const QImage image = toneMapped(picture, now.scene.render.bloom, moment.view);
        folder.write(numberedName("frame", number, "png"), [&](const Path& file) { writePng(image, file); });
        if (options.exr)
            folder.write(numberedName("frame", number, "exr"),
                         [&](const Path& file) { writeExr(picture, file); });
        if (options.onPicture)
            options.onPicture(image);
        if (options.onProgress)
            options.onProgress((number - range.first) / range.step + 1, range.count());
    }
    if (options.mp4)
        writeMovie(folder, range, scene.time.fps);
    return range.count();
} catch (const std::bad_alloc&) {
    throw Error("Out of memory for a picture of " + std::to_string(stage.scene.render.width) + "x" +
                std::to_string(stage.scene.render.height) +
                " pixels. Lower render.width and render.height, or --size, or close other programs.");
}

} // namespace brisance
