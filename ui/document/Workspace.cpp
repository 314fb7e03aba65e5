#include "ui/document/Workspace.h"

#include "ui/document/Transforms.h"

namespace brisance {

void Workspace::fitDomainToScene() {
    document.requestEdit(Document::tr("Fit Domain"),
                         [this](Scene& scene) { fitDomain(scene, stages.library()); });
}

} // namespace brisance
