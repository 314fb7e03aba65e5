#include "core/simulation/MemoryBudget.h"

#include "core/gas/slow/SlowFlow.h"
#include "core/support/Error.h"
#include "core/support/Text.h"

#include <sys/resource.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

namespace brisance {
namespace {

/// The rest is left for the system and the program itself.
constexpr double kUsableShare = 0.9;
/// Advice aims lower, so that it still holds after rounding.
constexpr double kAdvisedShare = 0.7;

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

/// Whether the shot goes on well after sound from its last charge has crossed the domain. It is a forecast
/// from the scene alone: HandOver decides.
bool expectsSlowFlow(const Scene& scene) {
    if (!scene.solver.slowFlow || scene.solver.timeStep > 0)
        return false;
    bool disturbed = !scene.solver.prune || scene.air.wind > 0;
    double lastBlast = 0;
    for (const Charge& charge : scene.charges) {
        if (charge.enabled && charge.explodes() && charge.delay < scene.time.duration) {
            disturbed = true;
            lastBlast = std::max(lastBlast, charge.delay);
        }
    }
    const double soundSpeed = GasState::atRest(scene.air.pressure, scene.air.temperature).soundSpeed();
    const double crossing = (scene.domain.max - scene.domain.min).norm() / soundSpeed;
    return disturbed && scene.time.duration > lastBlast + 2 * crossing;
}

double memoryFor(double cells, const Scene& scene, bool slowFlow) {
    // The gas, its copies for a retry and for a sample, and half as much for a frame.
    const double copies = scene.solver.scheme == Scheme::DonorAcceptor ? 4.5 : 3.5;
    constexpr double bytesPerTracer = 110; // With its copies for a retry, a checkpoint and a frame.
    const int fields = int(kFieldCount) + (scene.hasFuel() ? int(kFireFieldCount) : 0);
    return cells * (copies * sizeof(float) * fields + (slowFlow ? kSlowFlowBytes : 0)) +
           bytesPerTracer * scene.fire.tracers;
}

void requireRoom(double cells, const Scene& scene, bool slowFlow, double installed) {
    if (fitsInMemory(memoryFor(cells, scene, slowFlow), installed))
        return;
    const auto needOf = [&](const Domain& domain) {
        return memoryFor(domain.cellCounts().prod(), scene, slowFlow);
    };
    const double room = kAdvisedShare * installed;
    std::string advice = "Use fewer fire.tracers.";
    if (memoryFor(1e4, scene, slowFlow) < room) {
        Domain fitting = scene.domain;
        while (needOf(fitting) > room)
            fitting.voxel *= 1.02;
        advice = "A domain.voxel of " + formatQuantity(fitting.voxel, Dimension::Length, 2) + " would fit.";
    }
    if (const double without = memoryFor(scene.domain.cellCounts().prod(), scene, false);
        slowFlow && fitsInMemory(without, installed))
        advice += " With solver.slow_flow off it needs " + formatBytes(without) + ", but takes far longer.";
    throw InputError("The whole domain needs " + formatBytes(needOf(scene.domain)) +
                     " of memory, and this machine has " + formatBytes(installed) + ". " + advice);
}

} // namespace

double installedMemory() {
    static const double bytes = [] {
        rlimit limit{};
        ::getrlimit(RLIMIT_AS, &limit);
        return std::min({double(::sysconf(_SC_PHYS_PAGES)) * double(::sysconf(_SC_PAGESIZE)),
                         double(limit.rlim_cur), controlGroupMemory()});
    }();
    return bytes;
}

bool fitsInMemory(double bytes, double installed) {
    return bytes <= kUsableShare * installed;
}

double bakeMemory(double cells, const Scene& scene) {
    return memoryFor(cells, scene, expectsSlowFlow(scene));
}

void requireMemory(std::int64_t cells, const Scene& scene, double installed) {
    requireRoom(double(cells), scene, expectsSlowFlow(scene), installed);
}

void requireMemoryForSlowFlow(const Scene& scene, double installed) {
    requireRoom(scene.domain.cellCounts().prod(), scene, true, installed);
}

void requireMemoryToGrow(const VoxelGrid& region, double time, const Scene& scene, double installed) {
    if (const double bytes = bakeMemory(double(region.cellCount()), scene); !fitsInMemory(bytes, installed))
        throw InputError("At " + formatQuantity(time, Dimension::Time, 3) +
                         " the smoke has spread so far that following it would need " + formatBytes(bytes) +
                         " of memory, more than this machine has. Earlier frames are kept. Raise "
                         "domain.voxel, shorten the shot, or turn domain.grow off.");
}

void requireMemoryForShot(const Scene& scene, double installed) {
    const bool slowFlow = expectsSlowFlow(scene);
    const bool allAwake = slowFlow || !scene.solver.prune || scene.air.wind > 0;
    requireRoom(allAwake ? scene.domain.cellCounts().prod() : cellsInEarshot(scene), scene, slowFlow,
                installed);
}

} // namespace brisance
