#include "ui/window/Samples.h"

#include "core/scene/SceneFile.h"
#include "ui/common/Theme.h"
#include <QCoreApplication>
#include <QDirIterator>

namespace brisance {

namespace {

/// Empty if there is none, and for a command that makes no application.
QString examplesFolder() {
    if (QCoreApplication::instance() == nullptr)
        return {};
    const QDir program(QCoreApplication::applicationDirPath());
    for (const char* place :
         {"../share/brisance/examples", "../../examples", "../../../examples", "../examples"})
        if (!QDir(program.filePath(place)).entryList({"*.brisance"}).isEmpty())
            return QDir::cleanPath(program.filePath(place));
    return {};
}

std::vector<Sample> samplesIn(const QString& folder) {
    const QString thumbnails = examplesFolder() + "/thumbnails/";
    std::vector<Sample> samples;
    for (QDirIterator files(folder, {"*.brisance"}, QDir::Files, QDirIterator::Subdirectories);
         files.hasNext();) {
        const QFileInfo file(files.next());
        samples.push_back({capitalised(file.completeBaseName().replace('-', ' ').toStdString()),
                           file.filePath(), thumbnails + file.completeBaseName() + ".jpg"});
    }
    std::ranges::sort(samples, {},
                      [](const Sample& sample) { return std::pair(sample.file.count('/'), sample.file); });
    return samples;
}

} // namespace

Scene Sample::load() const {
    QFile resource(file);
    if (file.startsWith(':') && resource.open(QIODevice::ReadOnly))
        return parseScene(resource.readAll().toStdString());
    return loadScene(file.toStdString());
}

std::vector<Sample> presets() {
    return samplesIn(":/presets");
}

std::vector<Sample> examples() {
    const QString folder = examplesFolder();
    return folder.isEmpty() ? std::vector<Sample>() : samplesIn(folder);
}

} // namespace brisance
