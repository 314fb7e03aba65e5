#pragma once // Internal: see app/api.

#include "core/cache/FrameJob.h"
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

/// What the window's panels share.
struct Workspace {
    Document document;
    StageKeeper stages{document};
    Baker baker{document, stages};
    Playhead playhead{document, baker};
    BackgroundTasks tasks;
    BackgroundTasks& chores = tasks; ///< Release 0.1's name.
    std::optional<RenderChoices> lastRender;

    /// Applies fitDomain as one undo entry.
    void fitDomainToScene();
};

} // namespace brisance
