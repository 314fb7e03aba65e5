#include "core/simulation/MemoryBudget.h"

#include "core/flow/Gas.h"
#include "core/support/Error.h"
#include "core/support/Text.h"

#include <unistd.h>

namespace brisance {

namespace {

double installedMemory() {
    static const double bytes = double(::sysconf(_SC_PHYS_PAGES)) * double(::sysconf(_SC_PAGESIZE));
    return bytes;
}

} // namespace

bool fitsInMemory(double bytes) {
    return bytes <= 0.9 * installedMemory();
}

double bakeMemory(double cells, const Scene& scene) {
    const double copies = scene.solver.scheme == Scheme::DonorAcceptor ? 3.5 : 2.5;
    constexpr double bytesPerTracer = 140;
    return cells * copies * sizeof(float) *
               (int(kFieldCount) + (scene.hasFuel() ? int(kFireFieldCount) : 0)) +
           bytesPerTracer * scene.fire.tracers;
}

void requireMemory(std::int64_t cells, const Scene& scene) {
    if (fitsInMemory(bakeMemory(double(cells), scene)))
        return;
    const double installed = installedMemory();
    const double whole = bakeMemory(scene.domain.cellCounts().prod(), scene);
    throw InputError(
        "The whole domain needs " + formatBytes(whole) + " of memory, and this machine has " +
        formatBytes(installed) + ". A domain.voxel of " +
        formatQuantity(scene.domain.voxel * std::cbrt(whole / (0.7 * installed)), Dimension::Length, 2) +
        " would fit.");
}

} // namespace brisance
