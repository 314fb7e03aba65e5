#pragma once // Internal: see app/api.

#include "core/gas/FlowScheme.h"

namespace brisance {

/// Which velocity carries the gas in steps 3 to 5.
enum class Carrier {
    /// The mean over the step, as printed. Sound then grows by up to ¾ (c Δt / h)² a step: harmless over
    /// the paper's tiny fixed steps, ruinous over steps as long as stability otherwise allows.
    Mean,
    /// The tentative velocity at the step's end, with which sound neither grows nor fades.
    Tentative,
};

/// The six steps of section 3.2 of Yngve, O'Brien and Hodgins, Animating Explosions (SIGGRAPH 2000).
std::unique_ptr<FlowScheme> makeDonorAcceptorScheme(Carrier carrier);

} // namespace brisance
