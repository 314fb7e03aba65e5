#pragma once // Internal: see app/api.

#include "core/cache/FrameJob.h"
#include "core/support/Released.h"
#include "ui/document/BackgroundTasks.h"
#include "ui/document/Playhead.h"

#include <QSize>

namespace brisance {

/// What the Render dialog was last asked for, and what the scene then said.
struct RenderChoices {
    std::uint64_t owner;
    std::optional<FrameRange> frames; ///< None for all.
    int step;
    QSize size;
    QSize sceneSize;
    QString camera;
    std::string sceneCamera;
    bool exr;
    bool mp4;
};

// GCC takes the implicit constructor for a use of `chores`.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

/// What the window's panels share.
struct Workspace {
    Document document;
    StageKeeper stages{document};
    Baker baker{document, stages};
    Playhead playhead{document, baker};
    BackgroundTasks tasks;
    BRISANCE_RELEASED BackgroundTasks& chores = tasks;
    std::optional<RenderChoices> lastRender;

    /// Applies fitDomain as one undo entry.
    void fitDomainToScene();
};

#pragma GCC diagnostic pop

} // namespace brisance
