#include "render/raytracer/Movie.h"

#include "core/support/Error.h"

#include <QProcess>
#include <QStandardPaths>

namespace brisance {
namespace {

/// 23.976, 29.97 and the like stand for exact fractions of 1001.
QString frameRate(double fps) {
    const double whole = std::round(fps * 1.001);
    const bool isNtsc = whole >= 24 && std::abs(fps - whole / 1.001) < 0.006;
    return isNtsc ? QString("%1/1001").arg(1000 * std::int64_t(whole)) : QString::number(fps);
}

/// ffmpeg runs within the folder and with no shell, so no name of the artist's is ever read as an option or a
/// pattern.
void encodeMovie(const Path& file, const FrameRange& range, double fps) {
    const Path partial = Path(file).concat(kPartialSuffix);
    const QString arguments =
        "-nostdin -y -loglevel error -framerate %1 -start_number %2 -i %4 -frames:v %3 "
        "-vf pad=ceil(iw/2)*2:ceil(ih/2)*2,scale=out_color_matrix=bt709:out_range=tv "
        "-pix_fmt yuv420p -colorspace bt709 -color_primaries bt709 -color_trc bt709 -color_range tv "
        "-crf 16 -f mp4 %5";
    QProcess ffmpeg;
    ffmpeg.setWorkingDirectory(QString::fromStdString(file.parent_path().string()));
    ffmpeg.start("ffmpeg",
                 arguments
                     .arg(frameRate(fps), QString::number(range.first), QString::number(range.count()),
                          "frame.%04d.png", QString::fromStdString(partial.filename().string()))
                     .split(' '));
    const bool written =
        ffmpeg.waitForFinished(-1) && ffmpeg.exitStatus() == QProcess::NormalExit && ffmpeg.exitCode() == 0;
    std::error_code code;
    if (written)
        std::filesystem::rename(partial, file, code);
    if (!written || code) {
        const std::string cause =
            written ? code.message() : ffmpeg.readAllStandardError().trimmed().toStdString();
        std::filesystem::remove(partial, code);
        throw Error("The frames are written, but ffmpeg could not make the movie: " + cause);
    }
}

} // namespace

bool canWriteMovies() {
    return !QStandardPaths::findExecutable("ffmpeg").isEmpty();
}

void requireMovieWriter() {
    if (!canWriteMovies())
        throw InputError(
            "A movie needs ffmpeg, which is not installed. Install it, or render the frames alone.");
}

void writeMovie(const OutputFolder& folder, const FrameRange& range, double fps) {
    requireMovieWriter();
    // ffmpeg would end the movie at a gap, and call that a success.
    folder.requireCurrent(range.names("frame", "png"), "Render it first.");
    folder.requireRoomFor({kMovieFile});
    folder.write(kMovieFile, [&](const Path& file) { encodeMovie(file, range, fps); });
}

} // namespace brisance
