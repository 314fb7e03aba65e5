#pragma once

#include "core/geometry/Stage.h"
#include "ui/document/Document.h"
#include "ui/document/LatestJob.h"

namespace brisance {

/// Keeps the document's meshes loaded, off the window's thread, and knows what is wrong with each item.
class StageKeeper : public QObject {
    Q_OBJECT
public:
    explicit StageKeeper(Document& document);

    ModelLibrary& library() { return *_library; }
    /// Of the scene as it was last looked at; null if that could not be staged.
    const std::shared_ptr<const Stage>& stage() const { return _stage; }
    /// Whether that was the scene as it is now.
    bool isCurrent() const { return !_job.isBusy(); }
    /// Why there is no stage.
    const QString& error() const { return _error; }
    QStringList warnings(Item item) const;

    /// Looks again, at mesh files too.
    void refresh();

Q_SIGNALS:
    void changed();

private:
    Document& _document;
    std::shared_ptr<ModelLibrary> _library = std::make_shared<ModelLibrary>();
    std::shared_ptr<const Stage> _stage;
    QString _error;
    std::vector<std::pair<Item, QString>> _warnings;
    std::vector<std::shared_ptr<const Model>> _models; ///< Held, so that the library keeps them.
    LatestJob _job;
};

} // namespace brisance
