#include "app/Commands.h"

#include "core/stage/Review.h"
#include "core/stage/Stage.h"

#include <iostream>

namespace brisance {

void printWarnings(const Stage& stage, const std::string& prefix) {
    for (const std::string& warning : warningLines(reviewStage(stage), stage.scene))
        std::cerr << "warning: " << prefix << warning << '\n';
}

} // namespace brisance
