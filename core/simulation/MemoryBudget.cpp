#include "core/simulation/MemoryBudget.h"

#include "core/flow/Gas.h"
#include "core/support/Error.h"
#include "core/support/Text.h"

#include <sys/resource.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

namespace brisance {
namespace {

/// What a container or a farm's scheduler allows this process.
double controlGroupMemory() {
    double least = std::numeric_limits<double>::infinity();
    std::ifstream groups("/proc/self/cgroup");
    for (std::string line; std::getline(groups, line);) {
        const std::vector<std::string> fields = split(line, ':');
        if (fields.size() != 3 || (!fields[1].empty() && fields[1] != "memory"))
            continue;
        std::filesystem::path group = "/sys/fs/cgroup/" + fields[1];
        for (const std::string& part : split(fields[2], '/')) {
            group /= part;
            if (double bytes = 0;
                std::ifstream(group / (fields[1].empty() ? "memory.max" : "memory.limit_in_bytes")) >> bytes)
                least = std::min(least, bytes);
        }
    }
    return least;
}

double installedMemory() {
    static const double bytes = [] {
        rlimit limit{};
        ::getrlimit(RLIMIT_AS, &limit);
        return std::min({double(::sysconf(_SC_PHYS_PAGES)) * double(::sysconf(_SC_PAGESIZE)),
                         double(limit.rlim_cur), controlGroupMemory()});
    }();
    return bytes;
}

/// The voxels within the distance that sound travels from a charge by the shot's end. A blast is faster
/// still.
double cellsInEarshot(const Scene& scene) {
    const double soundSpeed = GasState::atRest(scene.air.pressure, scene.air.temperature).soundSpeed();
    const Box domain(scene.domain.min, scene.domain.max);
    double volume = 0;
    for (const Charge& charge : scene.charges) {
        const double reach = soundSpeed * (scene.time.duration - charge.delay);
        if (!charge.enabled || !charge.explodes() || charge.triggerTemperature > 0 || reach <= 0 ||
            !domain.contains(charge.position))
            continue;
        const Box around = domain.intersection(
            {charge.position - Vec3::Constant(reach), charge.position + Vec3::Constant(reach)});
        constexpr int steps = 24;
        int heard = 0;
        forEachIndex(Vec3i::Zero(), Vec3i::Constant(steps - 1), [&](const Vec3i& step) {
            const Vec3 part = (step.cast<double>().array() + 0.5) / steps;
            heard +=
                (around.min() + part.cwiseProduct(around.sizes()) - charge.position).norm() <= reach ? 1 : 0;
        });
        volume = std::max(volume, around.volume() * heard / std::pow(steps, 3));
    }
    return volume / std::pow(scene.domain.voxelSize(), 3);
}

} // namespace

bool fitsInMemory(double bytes) {
    return bytes <= 0.9 * installedMemory();
}

double bakeMemory(double cells, const Scene& scene) {
    const double copies = scene.solver.scheme == Scheme::DonorAcceptor ? 3.5 : 2.5;
    constexpr double bytesPerTracer = 110; // With its copies for a retry, a checkpoint and a frame.
    return cells * copies * sizeof(float) *
               (int(kFieldCount) + (scene.hasFuel() ? int(kFireFieldCount) : 0)) +
           bytesPerTracer * scene.fire.tracers;
}

void requireMemory(std::int64_t cells, const Scene& scene) {
    if (fitsInMemory(bakeMemory(double(cells), scene)))
        return;
    const auto needOf = [&](const Domain& domain) { return bakeMemory(domain.cellCounts().prod(), scene); };
    const double room = 0.7 * installedMemory();
    std::string advice = "Use fewer fire.tracers.";
    if (bakeMemory(1e4, scene) < room) {
        Domain fitting = scene.domain;
        while (needOf(fitting) > room)
            fitting.voxel *= 1.02;
        advice = "A domain.voxel of " + formatQuantity(fitting.voxel, Dimension::Length, 2) + " would fit.";
    }
    throw InputError("The whole domain needs " + formatBytes(needOf(scene.domain)) +
                     " of memory, and this machine has " + formatBytes(installedMemory()) + ". " + advice);
}

void requireMemoryForShot(const Scene& scene) {
    const bool allAwake = !scene.solver.prune || scene.air.wind > 0;
    requireMemory(std::int64_t(allAwake ? scene.domain.cellCounts().prod() : cellsInEarshot(scene)), scene);
}

} // namespace brisance
