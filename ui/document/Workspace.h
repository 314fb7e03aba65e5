#pragma once

#include "ui/document/Chores.h"
#include "ui/document/Playhead.h"

namespace brisance {

/// What the window's panels share.
struct Workspace {
    Document document;
    StageKeeper stages{document};
    Baker baker{document, stages};
    Playhead playhead{document, baker};
    Chores chores;

    /// As one edit.
    void fitDomainToScene();
};

} // namespace brisance
