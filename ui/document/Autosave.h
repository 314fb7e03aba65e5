#pragma once // Internal: see app/api.

#include "ui/common/Delay.h"
#include "ui/document/Document.h"
#include "ui/document/LatestJob.h"
#include <QDateTime>
#include <QLockFile>

namespace brisance {

/// The unsaved changes of a window that did not close.
struct Recovery {
    Path copy;
    Path file; ///< The scene's own; empty if it had none.
    QString title;
    QDateTime when;

    /// The latest first. Those of windows that are still open are left out.
    static std::vector<Recovery> findAll();
    /// Opens the scene as it was saved, with the changes as one edit. Throws Error.
    void openIn(Document& document) const;
    void discard() const;
};

/// Keeps a copy of the document for as long as it has unsaved changes. The scene's own file is never touched.
class Autosave : public QObject {
    Q_OBJECT
public:
    explicit Autosave(Document& document);
    ~Autosave() override;

    /// True until the copy is up to date.
    bool isBusy() const { return _writeDelay.isActive() || _job->isBusy(); }
    const Path& copy() const { return _copy; }

Q_SIGNALS:
    void written();
    void failed(const QString& cause);

private:
    void write();

    Document& _document;
    Path _copy;
    QLockFile _lock;
    Delay _writeDelay{1000}; ///< ms: the most work that a crash loses.
    std::unique_ptr<LatestJob> _job = std::make_unique<LatestJob>();
};

} // namespace brisance
