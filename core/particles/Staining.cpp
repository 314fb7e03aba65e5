#include "core/particles/Staining.h"

namespace brisance {
namespace {

/// The optical depth that a kilogram of smoke in a cubic metre leaves in a second.
constexpr double kSootRate = 12;
/// Gas starts to scorch at the first temperature, and at the second adds an optical depth of 1 in a second.
constexpr double kScorchFrom = 500;
constexpr double kScorchAt = 900;

} // namespace

Staining::Staining(const PhysicalStage& stage, const Solids& solids) : _stage(stage), _solids(solids) {
    if (stage.scene.hasFuel() && stage.scene.burning.staining > 0)
        _sites = surfaceSites(stage, solids, true, [](const Object& object) { return !object.comesApart(); });
}

void Staining::advance(Depths& depths, const GasGrid& gas, std::int64_t step, double dt) const {
    depths.resize(_sites.size(), Eigen::Array2f::Zero());
    for (std::size_t i = step % kVisitEvery; i < _sites.size(); i += kVisitEvery) {
        const std::optional<Vec3i> cell = gasInFrontOf(_sites[i].inWorld(_solids), _solids.walls());
        if (!cell)
            continue;
        const GasState air = GasState::of(gas.at(*cell));
        const Eigen::Array2d rates(
            kSootRate * (air.products + air.fire[kSmoke]),
            square(std::max(0.0, air.temperature() - kScorchFrom) / (kScorchAt - kScorchFrom)));
        depths[i] += (_stage.scene.burning.staining * kVisitEvery * dt * rates).cast<float>();
    }
}

std::vector<Stain> Staining::describe(const Depths& depths) const {
    std::vector<Stain> stains;
    for (std::size_t i = 0; i < std::min(depths.size(), _sites.size()); ++i) {
        if (depths[i].maxCoeff() < 0.01F)
            continue;
        const SurfaceSample patch = _sites[i].inWorld(_solids);
        const Eigen::Array2f cover = 1 - (-depths[i]).exp();
        stains.push_back({patch.position.cast<float>(), patch.normal.cast<float>(), cover[0], cover[1]});
    }
    return stains;
}

} // namespace brisance
