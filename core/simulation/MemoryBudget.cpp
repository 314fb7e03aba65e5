#include "core/simulation/MemoryBudget.h"

#include "core/flow/Gas.h"
#include "core/support/Error.h"
#include "core/support/Text.h"

#include <unistd.h>

namespace brisance {

double bakeMemory(double cells, const Scene& scene) {
    const double copies = scene.solver.scheme == Scheme::DonorAcceptor ? 3.5 : 2.5;
    constexpr double bytesPerTracer = 140;
    return cells * copies * sizeof(float) * int(kFieldCount) + bytesPerTracer * scene.fire.tracers;
}

void requireMemory(std::int64_t cells, const Scene& scene) {
    static const double installed = double(::sysconf(_SC_PHYS_PAGES)) * double(::sysconf(_SC_PAGESIZE));
    if (bakeMemory(double(cells), scene) <= 0.9 * installed)
        return;
    const double whole = bakeMemory(scene.domain.cellCounts().prod(), scene);
    throw InputError(
        "The whole domain needs " + formatBytes(whole) + " of memory, and this machine has " +
        formatBytes(installed) + ". A domain.voxel of " +
        formatQuantity(scene.domain.voxel * std::cbrt(whole / (0.7 * installed)), Dimension::Length, 2) +
        " would fit.");
}

} // namespace brisance
