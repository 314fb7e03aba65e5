#include "ui/document/Scratch.h"

#include "core/support/Error.h"
#include <QStandardPaths>

namespace brisance {

namespace {

QString scratchHome() {
    const QString home = QStandardPaths::writableLocation(QStandardPaths::CacheLocation);
    return QDir().mkpath(home) && QFileInfo(home).isWritable() ? home : QDir::tempPath();
}

} // namespace

Scratch::Scratch() : _folder(scratchHome() + "/brisance-untitled-XXXXXX"), _lock(_folder.path() + "/in-use") {
    if (_folder.isValid())
        _lock.tryLock();
}

Path Scratch::folder() const {
    if (!_folder.isValid())
        throw Error("There is nowhere to keep the frames of an unsaved scene: " +
                    _folder.errorString().toStdString() + ". Save the scene first.");
    return _folder.path().toStdString();
}

void Scratch::sweep() {
    for (const QFileInfo& folder :
         QDir(scratchHome()).entryInfoList({"brisance-untitled-*"}, QDir::Dirs | QDir::NoSymLinks)) {
        const QString mark = folder.filePath() + "/in-use";
        QLockFile lock(mark);
        lock.setStaleLockTime(0);
        if (!QFileInfo::exists(mark) || !lock.tryLock())
            continue;
        lock.unlock();
        QDir(folder.filePath()).removeRecursively();
    }
}

bool canWriteBeside(const Path& file) {
    return QFileInfo(QString::fromStdString(std::filesystem::absolute(file).parent_path().string()))
        .isWritable();
}

} // namespace brisance
