#pragma once // Internal: see app/api.

#include "core/shot/PlacedEffects.h"
#include "core/stage/Review.h"
#include "core/stage/Stage.h"
#include "ui/common/Delay.h"
#include "ui/document/Document.h"
#include "ui/document/LatestJob.h"
#include "ui/document/StageFacts.h"
#include <QFileSystemWatcher>
#include <stop_token>

namespace brisance {

/// Keeps the document's meshes loaded, off the window's thread, and knows what is wrong with each item.
class StageKeeper : public QObject {
    Q_OBJECT
public:
    explicit StageKeeper(Document& document);

    ModelLibrary& library() { return *_library; }
    RayLibrary& rays() { return *_rays; }
    /// Of the scene as it was last looked at; null if that could not be staged.
    const std::shared_ptr<const Stage>& stage() const { return _stage; }
    /// Those that could be loaded and are not hidden. Each is of an effect that the scene has now.
    std::vector<PlacedEffect> shownEffects() const;
    const StageFacts& facts() const { return _facts; }
    /// Whether that was the scene as it is now.
    bool isCurrent() const { return !_job.isBusy() || _stop.stop_requested(); }
    /// Why there is no stage.
    const QString& error() const { return _error; }
    QStringList warnings(Item item) const;
    /// Whether any of them is of values that do nothing.
    bool hasIdleSettings(Item item) const { return std::ranges::count(_review.withIdleSettings, item) > 0; }
    const std::vector<Review::Warning>& allWarnings() const { return _review.warnings; }

    /// Looks again, at mesh files too. It does so by itself when one is written.
    void refresh();
    /// Stops every load that is running or waiting, and so leaves no stage until the next refresh.
    void cancel();

Q_SIGNALS:
    void changed();
    void began();

private:
    void watchMeshes();

    Document& _document;
    std::shared_ptr<ModelLibrary> _library = std::make_shared<ModelLibrary>();
    std::shared_ptr<const Stage> _stage;
    std::shared_ptr<const PlacedEffects> _effects = std::make_shared<PlacedEffects>();
    QString _error;
    StageFacts _facts;
    std::shared_ptr<RayLibrary> _rays = std::make_shared<RayLibrary>();
    Review _review;
    QFileSystemWatcher _watcher;
    Delay _untilWritten{300};
    std::stop_source _stop;
    LatestJob _job;
};

} // namespace brisance
