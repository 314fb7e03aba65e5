#include "render/tracer/RenderShot.h"

#include "core/support/Error.h"
#include "core/support/Text.h"
#include "render/tracer/RayTracer.h"

#include <QProcess>
#include <QStandardPaths>

namespace brisance {
namespace {

void requireMovieWriter() {
    if (!canWriteMovies())
        throw InputError(
            "A movie needs ffmpeg, which is not installed. Install it, or render the frames alone.");
}

} // namespace

/// ffmpeg runs within the folder and with no shell, so no name of the artist's is ever read as an option or a
/// pattern.
void writeMovie(const Path& folder, const FrameRange& range, double fps) {
    requireMovieWriter();
    // ffmpeg would end the movie at a gap, and call that a success.
    for (int number = range.first; number <= range.last; ++number)
        if (const Path picture = folder / numberedName("frame", number, "png");
            !std::filesystem::exists(picture))
            throw InputError("The movie lacks " + inQuotes(picture.string()) + ". Render it first.");
    const std::string partial = "movie.mp4" + std::string(kPartialSuffix);
    QProcess ffmpeg;
    ffmpeg.setWorkingDirectory(QString::fromStdString(folder.string()));
    ffmpeg.start("ffmpeg", {"-nostdin",
                            "-y",
                            "-loglevel",
                            "error",
                            "-framerate",
                            QString::number(fps),
                            "-start_number",
                            QString::number(range.first),
                            "-i",
                            "frame.%04d.png",
                            "-frames:v",
                            QString::number(range.count()),
                            "-vf",
                            "pad=ceil(iw/2)*2:ceil(ih/2)*2",
                            "-pix_fmt",
                            "yuv420p",
                            "-crf",
                            "16",
                            "-f",
                            "mp4",
                            QString::fromStdString(partial)});
    const bool written =
        ffmpeg.waitForFinished(-1) && ffmpeg.exitStatus() == QProcess::NormalExit && ffmpeg.exitCode() == 0;
    std::error_code code;
    if (written)
        std::filesystem::rename(folder / partial, folder / "movie.mp4", code);
    if (!written || code) {
        const std::string cause =
            written ? code.message() : ffmpeg.readAllStandardError().trimmed().toStdString();
        std::filesystem::remove(folder / partial, code);
        throw Error("The frames are written, but ffmpeg could not make the movie: " + cause);
    }
}

bool canWriteMovies() {
    return !QStandardPaths::findExecutable("ffmpeg").isEmpty();
}

OrbitCamera renderCamera(const Scene& scene) {
    const Pixel size(scene.render.width, scene.render.height);
    std::vector<std::string> names;
    for (const Camera& camera : scene.cameras) {
        if (scene.render.camera.empty() || camera.name == scene.render.camera)
            return OrbitCamera::through(camera, size);
        names.push_back(camera.name);
    }
    if (!scene.render.camera.empty())
        throw InputError("render.camera: there is no camera named " + inQuotes(scene.render.camera) +
                         (names.empty()
                              ? "."
                              : "; did you mean " + inQuotes(nearestName(scene.render.camera, names)) + "?"));
    // A blast on the ground fills about the lower half of its domain.
    Box view(scene.domain.min, scene.domain.max);
    if (scene.domain.boundaries[4] == Boundary::Hard)
        view.max().z() = view.center().z();
    OrbitCamera camera{.elevation = 6, .size = size};
    camera.frame(view);
    return camera;
}

int renderShot(const Stage& stage, const RenderOptions& options) {
    const Scene& scene = stage.scene;
    const OrbitCamera camera = renderCamera(scene);
    if (options.mp4)
        requireMovieWriter();
    const Cache cache(options.cache);
    const FrameRange range = framesToUse(cache, stage, options.frames);
    createFolder(options.out);

    for (int number = range.first; number <= range.last; ++number) {
        const auto frame = cache.loadFrame(number - scene.time.firstFrame);
        Moment moment(scene,
                      arrangeObjects(scene, stage.objectModels, frame->contents().time, &frame->contents()),
                      frame->contents().index);
        moment.addRefraction(scene, *frame);
        moment.addStains(*frame);
        const double voxels = std::clamp(12 * camera.size.prod(), 2e5, 3e7);
        moment.addCloud(airborneOf(*frame, scene, {}, voxels), voxels);
        const Picture picture = tracePicture(moment, camera, scene.render.samples, options.stop);
        if (options.stop.stop_requested())
            return number - range.first;

        const QImage image = developed(picture, scene.render.bloom);
        writePng(image, options.out / numberedName("frame", number, "png"));
        if (options.exr)
            writeExr(picture, options.out / numberedName("frame", number, "exr"));
        if (options.onPicture)
            options.onPicture(image);
        if (options.onProgress)
            options.onProgress(number - range.first + 1, range.count());
    }
    if (options.mp4)
        writeMovie(options.out, range, scene.time.fps);
    return range.count();
}

} // namespace brisance
