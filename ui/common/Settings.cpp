#include "ui/common/Settings.h"

#include <QFileInfo>
#include <QStandardPaths>

namespace brisance {

Settings::Settings()
    : QSettings(QStandardPaths::writableLocation(QStandardPaths::AppConfigLocation) + "/settings.ini",
                IniFormat) {}

std::vector<Path> Settings::recentFiles() const {
    std::vector<Path> files;
    for (const QString& file : value("recent").toStringList())
        if (QFileInfo::exists(file))
            files.emplace_back(file.toStdString());
    return files;
}

void Settings::noteRecentFile(const Path& file) {
    constexpr int kMaxRecentFiles = 10; // As many as the start page shows without scrolling.
    const QString name = QString::fromStdString(std::filesystem::absolute(file).lexically_normal().string());
    QStringList files = value("recent").toStringList();
    files.removeAll(name);
    files.prepend(name);
    setValue("recent", QStringList(files.mid(0, kMaxRecentFiles)));
}

} // namespace brisance
