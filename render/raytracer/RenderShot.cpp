#include "render/raytracer/RenderShot.h"

#include "core/cache/RefinedCache.h"
#include "core/support/Text.h"
#include "render/camera/CameraPath.h"
#include "render/raytracer/Movie.h"
#include "render/raytracer/RayTracer.h"

namespace brisance {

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
    const OutputFolder folder = outputFolderOf(options, cache, frameSource(stage));
    folder.requireRoomFor(range.names("frame", "png"));
    if (options.exr)
        folder.requireRoomFor(range.names("frame", "exr"));
    if (options.mp4)
        folder.requireRoomFor({kMovieFile});
    const auto latest = frameForShake(cache, scene);
    const CameraPath path(scene, chosen, latest ? &latest->contents() : nullptr);
    createFolder(options.out);

    const RefinedCache refined(cache, scene);
    for (int number = range.first; number <= range.last; number += range.step) {
        const int index = number - scene.time.firstFrame;
        const OrbitCamera camera = path.at(index);
        const auto frame = refined.loadFrame(index);
        Moment moment(stage, frame->contents(), options.exr);
        moment.addRefraction(scene, *frame);
        moment.addStains(*frame);
        moment.addAir(scene, *frame, {}, detailFor(scene, camera));
        const Picture picture =
            tracePicture(moment, camera, scene.render.samples, options.stop, path.after(index));
        if (options.stop.stop_requested())
            return (number - range.first) / range.step;

        const QImage image = toneMapped(picture, scene.render.bloom, moment.view);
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
