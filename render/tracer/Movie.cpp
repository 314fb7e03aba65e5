#include "render/tracer/Movie.h"

#include "core/support/Error.h"
#include "core/support/Text.h"
#include <QProcess>
#include <QStandardPaths>

namespace brisance {

void requireMovieWriter() {
    if (!canWriteMovies())
        throw InputError(
            "A movie needs ffmpeg, which is not installed. Install it, or render the frames alone.");
}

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

} // namespace brisance
