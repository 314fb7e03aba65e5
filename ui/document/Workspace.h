#pragma once

#include "ui/document/BackgroundTasks.h"
#include "ui/document/Playhead.h"

namespace brisance {

/// What the window's panels share.
struct Workspace {
    Document document;
    StageKeeper stages{document};
    Baker baker{document, stages};
    Playhead playhead{document, baker};
    BackgroundTasks tasks;
    BackgroundTasks& chores = tasks; ///< Release 0.1's name.

    /// Applies fitDomain as one undo entry.
    void fitDomainToScene();
};

} // namespace brisance
