#pragma once // Internal: see app/api.

#include "core/scene/Parameter.h"
#include "core/stage/Stage.h"

namespace brisance {

/// What the panels show of a stage, and would take too long to work out on the window's thread.
struct StageFacts {
    double effectSize = 0;
    std::vector<double> fireballs; ///< The expected width for each charge; 0 for a disabled one.
    std::vector<double> masses;    ///< For each object, by its density; 0 unless it is rigid.
    std::vector<std::vector<std::string>> partNames{};      ///< Of each object's file.
    std::vector<std::vector<PartTree::Row>> partOutlines{}; ///< The same, within their groups.

    /// It decodes the textures too, so that the viewport finds them ready.
    static StageFacts of(const Stage& stage, ModelLibrary& library);
    /// What "auto" stands for in that parameter of the scene, if that is one number.
    std::optional<double> automaticValue(const Scene& scene, Item item, const Parameter& parameter) const;
};

} // namespace brisance
