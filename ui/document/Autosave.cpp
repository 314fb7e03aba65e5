#include "ui/document/Autosave.h"

#include "core/scene/SceneFile.h"
#include "core/support/Error.h"
#include <QDir>
#include <QStandardPaths>
#include <QUuid>

namespace brisance {

namespace {

QString recoveryFolder() {
    return QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/recovery";
}

/// It holds the scene's title on its first line, and then its path.
Path originOf(Path copy) {
    return copy.replace_extension(".origin");
}

QString lockOf(Path copy) {
    return QString::fromStdString(copy.replace_extension(".lock").string());
}

void removeCopy(const Path& copy) {
    std::error_code ignored;
    std::filesystem::remove(copy, ignored);
    std::filesystem::remove(originOf(copy), ignored);
}

} // namespace

std::vector<Recovery> Recovery::findAll() {
    std::vector<Recovery> found;
    for (const QFileInfo& entry :
         QDir(recoveryFolder()).entryInfoList({"*.brisance"}, QDir::Files, QDir::Time)) {
        const Path copy = entry.filePath().toStdString();
        QLockFile lock(lockOf(copy));
        lock.setStaleLockTime(0);
        if (!lock.tryLock())
            continue;
        QFile note(QString::fromStdString(originOf(copy).string()));
        const QString origin = note.open(QIODevice::ReadOnly) ? QString::fromUtf8(note.readAll()) : QString();
        found.push_back(
            {copy, origin.section('\n', 1).toStdString(), origin.section('\n', 0, 0), entry.lastModified()});
    }
    return found;
}

void Recovery::openIn(Document& document) const {
    const Scene changed = loadScene(copy);
    Scene saved = changed;
    try {
        if (!file.empty())
            saved = loadScene(file);
    } catch (const Error&) {
        // The copy is then all that is left of it.
    }
    document.reset(saved, file, title);
    document.edit(Document::tr("Recover Changes"), [&](Scene& scene) { scene = changed; });
    if (!document.isModified())
        document.undoStack().resetClean();
}

void Recovery::discard() const {
    removeCopy(copy);
}

Autosave::Autosave(Document& document)
    : _document(document),
      _copy(
          (recoveryFolder() + "/" + QUuid::createUuid().toString(QUuid::Id128) + ".brisance").toStdString()),
      _lock(lockOf(_copy)) {
    connect(&_writeDelay, &QTimer::timeout, this, &Autosave::write);
    const auto schedule = [this] {
        if (!_writeDelay.isActive())
            _writeDelay.start();
    };
    connect(&document, &Document::sceneChanged, this, schedule);
    connect(&document.undoStack(), &QUndoStack::cleanChanged, this, schedule);
}

Autosave::~Autosave() {
    _job.reset();
    removeCopy(_copy);
}

void Autosave::write() {
    if (_document.isModified() && !_lock.isLocked() && QDir().mkpath(recoveryFolder()))
        _lock.tryLock();
    _job->start([this, copy = _copy,
                 scene = _document.isModified() ? std::optional(_document.scene()) : std::nullopt,
                 origin = _document.title().simplified().toStdString() + "\n" +
                          _document.file().string()]() -> std::function<void()> {
        try {
            if (scene) {
                replaceFile(originOf(copy), origin, Durability::Power);
                replaceFile(copy, formatScene(*scene), Durability::Power);
            } else {
                removeCopy(copy);
            }
            return [this] { Q_EMIT written(); };
        } catch (const std::exception& error) {
            return [this, cause = QString::fromUtf8(error.what())] { Q_EMIT failed(cause); };
        }
    });
}

} // namespace brisance
