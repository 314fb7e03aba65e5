#include "render/contents/Section.h"

#include <tbb/parallel_for_each.h>

namespace brisance {
namespace {

constexpr float kSolid = std::numeric_limits<float>::quiet_NaN();

double measure(const GasState& gas, Quantity quantity) {
    switch (quantity) {
    case Quantity::Pressure:
        return gas.pressure / kAtmosphere;
    case Quantity::Temperature:
        return gas.temperature();
    case Quantity::Speed:
        return gas.velocity.norm();
    default:
        return gas.density;
    }
}

Eigen::ArrayXXf readLayer(const Frame& frame, const SectionPlane& plane, int layer, Quantity quantity) {
    const BrickLayout& layout = frame.layout();
    Vec3i low = Vec3i::Zero();
    Vec3i high = layout.cells;
    low[plane.axis] = high[plane.axis] = layer;
    std::vector<int> bricks;
    layout.forEachBrickIn(low, high, [&](int index) { bricks.push_back(index); });

    Eigen::ArrayXXf values(layout.cells[plane.across()], layout.cells[plane.up()]);
    tbb::parallel_for_each(bricks, [&](int index) {
        FrameBrick brick;
        frame.read(index, brick);
        layout.forEachVoxel(index, {low, high}, [&](const Vec3i& cell, int i) {
            values(cell[plane.across()], cell[plane.up()]) =
                brick.isSolid(i) ? kSolid : float(measure(brick.at(i), quantity));
        });
    });
    return values;
}

/// The size of the density's gradient within the plane, which is what a schlieren camera looking at it sees.
Eigen::ArrayXXf schlieren(const Eigen::ArrayXXf& density, double voxel) {
    Eigen::ArrayXXf gradient(density.rows(), density.cols());
    for (Eigen::Index v = 0; v < density.cols(); ++v) {
        for (Eigen::Index u = 0; u < density.rows(); ++u) {
            const auto near = [&](Eigen::Index du, Eigen::Index dv) {
                const float value = density(std::clamp<Eigen::Index>(u + du, 0, density.rows() - 1),
                                            std::clamp<Eigen::Index>(v + dv, 0, density.cols() - 1));
                return std::isnan(value) ? density(u, v) : value;
            };
            const float size =
                std::hypot(near(1, 0) - near(-1, 0), near(0, 1) - near(0, -1)) / float(2 * voxel);
            gradient(u, v) = std::isnan(density(u, v)) ? kSolid : size;
        }
    }
    return gradient;
}

} // namespace

std::string quantityName(Quantity quantity) {
    return std::array{"Pressure", "Density", "Temperature", "Speed", "Schlieren"}[std::size_t(quantity)];
}

std::string quantityUnit(Quantity quantity) {
    return std::array{"atm", "kg/m³", "K", "m/s", "kg/m³ per m"}[std::size_t(quantity)];
}

SectionPlane planeThroughBlast(const Scene& scene, int axis) {
    const Domain& domain = scene.domain;
    return {axis, scene.charges.empty() ? (domain.min[axis] + domain.max[axis]) / 2
                                        : scene.charges.front().position[axis]};
}

std::optional<float> Section::valueAt(const Vec3& point) const {
    Vec3 within = point;
    within[plane.axis] = grid.bounds().center()[plane.axis];
    const Vec3i cell = grid.cellAt(within);
    const float value = values(cell[plane.across()], cell[plane.up()]);
    return grid.bounds().contains(within) && !std::isnan(value) ? std::optional(value) : std::nullopt;
}

Section cutSection(const Frame& frame, const SectionPlane& plane, Quantity quantity) {
    const BrickLayout& layout = frame.layout();
    const int layer = layout.cellAt(Vec3::Constant(plane.position))[plane.axis];
    Section section{plane, quantity, layout, readLayer(frame, plane, layer, quantity), 0};
    if (quantity == Quantity::Schlieren)
        section.values = schlieren(section.values, layout.voxel);
    else
        section.still =
            float(measure(GasState::of(frame.atmosphere().conserved(plane.axis == 2 ? layer : 0)), quantity));
    return section;
}

} // namespace brisance
