#include "core/solids/coupling/GasLoad.h"

#include <Eigen/Cholesky>

namespace brisance {
namespace {

using Vec6 = Eigen::Matrix<double, 6, 1>;
using Matrix6 = Eigen::Matrix<double, 6, 6>;

/// The gas is read this many voxels in front of a surface...
constexpr double kNearReach = 0.5;
/// ...or this many, where the voxels lag a little behind the body.
constexpr double kFarReach = 0.9;

/// Whether a voxel's gas reaches out to the point, past the voxel's own faces, where a wall closes them.
bool reaches(const CutCell& cut, const Vec3& offset) {
    for (int axis = 0; axis < 3; ++axis) {
        const bool closed = cut.isClosed(2 * axis + (offset[axis] > 0 ? 1 : 0));
        if (std::abs(offset[axis]) > (closed ? cut.length[axis] - 0.5 : 0.5))
            return false;
    }
    return true;
}

/// The voxel that owns the gas just in front of a surface, if there is any. Its centre is in front too: one
/// behind would, for a thin wall, hold the gas of the other side.
std::optional<Vec3i> cellInFront(const Walls& walls, const Vec3& point, const Vec3& normal) {
    const VoxelGrid& grid = walls.layout();
    for (const double reach : {kNearReach, kFarReach}) {
        const Vec3 ahead = point + reach * grid.voxel * normal;
        Vec3i holder = grid.cellAt(ahead);
        const auto isInFront = [&](const Vec3i& cell) {
            return (decidingPoint(grid, cell) - point).dot(normal) > 0;
        };
        if (!walls.isSolid(holder)) {
            if (isInFront(holder))
                return holder;
            continue;
        }
        const Vec3 at = grid.gridFromWorld(ahead);
        const Vec3i toward = (at - holder.cast<double>()).cwiseSign().cast<int>();
        for (int corner = 1; corner < 8 && reach == kNearReach; ++corner) {
            Vec3i cell = holder + toward.cwiseProduct(Vec3i(corner & 1, corner >> 1 & 1, corner >> 2));
            const CutCell* cut = grid.contains(cell) ? walls.cut(cell) : nullptr;
            if (cut != nullptr && reaches(*cut, at - cell.cast<double>()) && isInFront(cell))
                return cell;
        }
    }
    return {};
}

/// The share of a sample that lies within the domain, judged across its own width.
double shareWithin(const Box& domain, const Vec3& point, const Vec3& normal, double width) {
    const Eigen::Array3d depth = (point - domain.min()).cwiseMin(domain.max() - point);
    if ((depth > width).all())
        return 1;
    // A face that lies on a side of the domain has no gas in front of it.
    const Vec3 ahead = point + 1e-3 * width * normal;
    const Eigen::Array3d extent = width * (1 - normal.array().square()).max(1e-12).sqrt();
    return (0.5 + (ahead - domain.min()).cwiseMin(domain.max() - ahead).array() / extent)
        .max(0.0)
        .min(1.0)
        .prod();
}

struct SurfacePressure {
    double overpressure;
    /// By how much that rises for each m/s at which the surface advances.
    double impedance;
    const Pocket* pocket = nullptr; ///< That the gas is in.
};

std::optional<SurfacePressure> surfacePressureAt(const GasSampler& sampler, const Vec3& point,
                                                 const Vec3& normal, const BodyState& body) {
    const BrickLayout& layout = sampler.gas.layout();
    const std::optional<Vec3i> cell = cellInFront(sampler.walls, point, normal);
    // Pruned air has no overpressure.
    if (!cell || sampler.gas.brick(layout.address(*cell).brick) == nullptr)
        return {};
    if (const CutCell* cut = sampler.walls.cut(*cell);
        cut != nullptr &&
        sampler.isScreened(*cut, point + 1e-3 * layout.voxel * normal, layout.centre(*cell)))
        return {};
    const GasState air = GasState::of(sampler.gas.at(*cell));
    const Pocket* pocket = sampler.pockets != nullptr ? sampler.pockets->at(layout.address(*cell)) : nullptr;
    const double approach =
        pocket != nullptr && pocket->isSlack ? 0 : (body.velocityAt(point) - air.velocity).dot(normal);
    return SurfacePressure{sampler.scheme.wallPressure(air, approach) -
                               GasState::of(sampler.gas.atmosphere().conserved(cell->z())).pressure,
                           air.density * (air.soundSpeed() + std::max(approach, 0.0)), pocket};
}

} // namespace

double GasSampler::overpressure(const Vec3& point, const Vec3& normal, const BodyState& body) const {
    if (!gas.layout().bounds().contains(point + 1e-3 * gas.layout().voxel * normal))
        return 0;
    return surfacePressureAt(*this, point, normal, body).value_or(SurfacePressure{0, 0}).overpressure;
}

void dragByGas(const Body& body, BodyState& state, const GasSampler& sampler, double dt) {
    const VoxelGrid& grid = sampler.gas.layout();
    const Vec3i cell = grid.cellAt(state.pose.position);
    const bool isWithin = grid.bounds().contains(state.pose.position);
    if (isWithin && sampler.walls.isSolid(cell))
        return;
    GasState air =
        GasState::of(isWithin ? sampler.gas.at(cell) : sampler.gas.atmosphere().conserved(cell.z()));
    if (!isWithin)
        air.velocity = sampler.gas.wind();
    // A drag coefficient of 1, taken implicitly.
    const Vec3 wind = air.velocity - state.velocity;
    const double pull = 0.5 * air.density * wind.norm() * body.dragArea * dt / body.mass;
    state.velocity += pull / (1 + pull) * wind;
    state.spin /= 1 + pull;
}

void pushByGas(const Body& body, BodyState& state, const GasSampler& sampler, double dt,
               std::optional<int> owner) {
    const BrickLayout& layout = sampler.gas.layout();
    const Box domain = layout.bounds();
    const Eigen::Matrix3d turn = state.pose.rotation.toRotationMatrix();
    Vec6 load = Vec6::Zero();
    Matrix6 resistance = Matrix6::Zero();
    for (const SurfaceSample& sample : body.samples) {
        const Vec3 arm = turn * sample.position;
        const Vec3 point = state.pose.position + arm;
        const Vec3 normal = turn * sample.normal;
        const double area = sample.area * shareWithin(domain, point, normal, body.sampleSpacing);
        if (area == 0)
            continue;
        const std::optional<SurfacePressure> pressure = surfacePressureAt(sampler, point, normal, state);
        if (!pressure || (pressure->pocket != nullptr && pressure->pocket->owner == owner))
            continue;
        Vec6 lever;
        lever << normal, arm.cross(normal);
        load -= area * pressure->overpressure * lever;
        resistance.noalias() += (area * pressure->impedance * lever) * lever.transpose();
    }
    if (load.isZero(0))
        return;

    // Gas pushes back on a face that gives way, by ρc for each m/s. Taking that implicitly keeps a body
    // stable even when it is lighter than the gas it moves.
    Matrix6 inertia = dt * resistance;
    inertia.topLeftCorner<3, 3>().diagonal().array() += body.mass;
    inertia.bottomRightCorner<3, 3>() += turn * body.inertia * turn.transpose();
    const Vec6 change = inertia.ldlt().solve(dt * load);
    state.velocity += change.head<3>();
    state.spin += change.tail<3>();
}

} // namespace brisance
