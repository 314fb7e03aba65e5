#include "core/solids/cells/Assembling.h"

#include "core/geometry/RayMesh.h"
#include "core/scene/Bursts.h"
#include "core/solids/cells/Cutting.h"
#include "core/solids/cells/Patterns.h"
#include "core/solids/cells/Seams.h"
#include "core/stage/Brickwork.h"
#include "core/stage/MaterialTable.h"
#include "core/support/Error.h"
#include "core/support/Random.h"
#include "core/support/Text.h"

#include <Eigen/Eigenvalues>
#include <tbb/parallel_for.h>

namespace brisance::cells {
namespace {

/// A material's toughness is that of its weakest hundredth. A typical bond bears this many times more.
constexpr double kTypicalStrength = 1.5;
/// The deviation of the logarithm of bonds' strengths, for flaws of 1.
constexpr double kFlawSpread = 1.2;
/// Solids that were modelled apart hold together with this share of their strength.
constexpr double kSeamStrength = 0.6;
/// Wood is this many times stronger along its grain.
constexpr double kGrainStrength = 4;
/// Real panels are curved and ribbed. So a sheet bends as if it were this share of a cell thick, unless it is
/// glass.
constexpr double kRibDepth = 0.12;
/// A hull has the corners that lie furthest in this many directions.
constexpr int kHullDirections = 32;

Transform scaledFromWorld(const Object& object) {
    return Transform(Eigen::Translation3d(object.position) * rotationFromEuler(object.rotation)).inverse();
}

/// Only the first to go off, since a later one must change nothing before it.
std::vector<Vec3> chargesAround(const PhysicalScene& scene, const Object& object) {
    std::vector<Vec3> places;
    const double first = firstDelay(scene.charges);
    for (const Charge& charge : scene.charges) {
        if (!charge.enabled || charge.delay > first)
            continue;
        if (charge.parent.empty())
            places.emplace_back(scaledFromWorld(object) * charge.position);
        else if (charge.parent == object.name)
            places.emplace_back(object.scale.cwiseProduct(charge.position));
    }
    return places;
}

/// The path of the first thing that is thrown, or else the place of the nearest charge.
Eigen::ParametrizedLine<double, 3> likelyBlow(const PhysicalScene& scene, const Object& object,
                                              std::span<const Vec3> charges, const Vec3& middle) {
    for (const Object& other : scene.objects)
        if (&other != &object && other.enabled && other.motion == Motion::Rigid && !other.velocity.isZero())
            return {scaledFromWorld(object) * other.position,
                    scaledFromWorld(object).linear() * other.velocity.normalized()};
    const auto nearest =
        std::ranges::min_element(charges, {}, [&](const Vec3& place) { return (place - middle).norm(); });
    return {nearest == charges.end() ? middle : *nearest, Vec3::Zero()};
}

/// That at which cutting adds about so many cells.
double cellSizeFor(const std::vector<Component>& components, int wanted, double whole) {
    double small = 1e-4 * whole;
    double large = whole;
    while (large > 1.01 * small) {
        const double size = std::sqrt(small * large);
        double count = 1;
        for (const Component& component : components)
            count += std::max(0.0, cellsIn(component, size) - 1);
        (count > wanted ? small : large) = size;
    }
    return large;
}

double medianSize(const std::vector<Component>& components) {
    std::vector<double> sizes;
    sizes.reserve(components.size());
    for (const Component& component : components)
        sizes.push_back(std::sqrt(component.area / (component.isSheet ? 1 : 6)));
    std::ranges::sort(sizes);
    return sizes[sizes.size() / 2];
}

Assembly cutAll(const std::vector<Component>& components, double size,
                const Eigen::ParametrizedLine<double, 3>& blow, int seed) {
    std::vector<Assembly> cuts(components.size());
    tbb::parallel_for(std::size_t(0), cuts.size(), [&](std::size_t i) {
        const Component& component = components[i];
        const std::uint64_t own = std::uint64_t(seed) << 32 | i;
        cuts[i] = cut(component, partitionFor(component, size, blow, own), own);
        const Vec3 grain =
            component.material == Material::Wood ? Vec3(principalAxes(component.mesh).col(2)) : Vec3::Zero();
        for (Bond& bond : cuts[i].bonds)
            bond.strength = std::lerp(1.0, kGrainStrength, square(bond.normal.dot(grain)));
    });
    Assembly all;
    for (int i = 0; i < int(cuts.size()); ++i) {
        const auto first = int(all.cells.size());
        for (Cell& cell : cuts[i].cells)
            all.cells.emplace_back(std::move(cell)).component = i;
        for (Bond& bond : cuts[i].bonds) {
            bond.first += first;
            bond.second += first;
            all.bonds.push_back(std::move(bond));
        }
    }
    return all;
}

void weighCells(Assembly& assembly, const Object& object) {
    double total = 0;
    for (Cell& cell : assembly.cells) {
        const double density = cell.material == object.material ? materialOf(object).density
                                                                : materialRow(cell.material).bulk.density;
        total += cell.mass = density * cell.volume;
    }
    for (Cell& cell : assembly.cells) {
        cell.mass *= object.motion == Motion::Rigid && object.mass > 0 ? object.mass / total : 1;
        cell.inertia *= cell.mass / cell.volume;
    }
}

void rateBonds(Assembly& assembly, const Object& object) {
    const bool breaks = object.motion == Motion::Breakable;
    for (std::size_t i = 0; i < assembly.bonds.size(); ++i) {
        Bond& bond = assembly.bonds[i];
        const Cell& a = assembly.cells[bond.first];
        const Cell& b = assembly.cells[bond.second];
        bond.toughness = std::min(toughnessOf(a, object), toughnessOf(b, object));
        bond.strength *= kTypicalStrength * (breaks ? object.strength * object.strengthAt(bond.point) : 1) *
                         std::exp(kFlawSpread * (breaks ? object.flaws : Object().flaws) *
                                  Random(breaks ? ~object.seed : 0, i).normal());
        if (object.hasSeparateParts() && a.part != b.part)
            bond.strength *= object.glue;
        else if (!breaks)
            bond.strength = std::numeric_limits<double>::infinity();
        else if (a.component != b.component)
            bond.strength *= kSeamStrength;
        if ((a.isSheet || b.isSheet) && a.material != Material::Glass)
            bond.width = std::max(bond.width, kRibDepth * assembly.size);
    }
    std::erase_if(assembly.bonds, [](const Bond& bond) { return bond.strength == 0; });
}

/// Thins the cell's vertices down to a few, and draws them in, since new pieces that overlapped would jam.
void makeHull(Cell& cell, double margin) {
    std::vector<Vec3> corners;
    Box bounds;
    for (const Vec3& vertex : cell.hull)
        bounds.extend(vertex);
    // Directions are spread as the cell is, so that a plate or a splinter keeps its corners.
    const Eigen::Matrix3d axes = Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d>(cell.inertia).eigenvectors();
    Vec3 reach = Vec3::Constant(margin);
    for (const Vec3& vertex : cell.hull)
        reach = reach.cwiseMax((axes.transpose() * (vertex - cell.centre)).cwiseAbs());
    const Eigen::Matrix3d shrink =
        axes * (1 - 1.2 * margin / reach.array()).max(0.1).matrix().asDiagonal() * axes.transpose();
    for (int i = 0; i < kHullDirections && !cell.hull.empty(); ++i) {
        const double z = 1 - (2 * i + 1.0) / kHullDirections;
        const double turn = 2 * kPi * i * std::numbers::phi;
        const Vec3 way =
            axes * Vec3(std::sqrt(1 - z * z) * std::cos(turn), std::sqrt(1 - z * z) * std::sin(turn), z)
                       .cwiseQuotient(reach);
        const Vec3& furthest =
            *std::ranges::max_element(cell.hull, {}, [&](const Vec3& vertex) { return way.dot(vertex); });
        if (const Vec3 corner = cell.centre + shrink * (furthest - cell.centre);
            std::ranges::count(corners, corner) == 0)
            corners.push_back(corner);
    }
    // A block of bricks interlocks with its neighbours by a tooth.
    if (cell.material == Material::Brick && bounds.sizes().z() > 1.5 * kCourse &&
        cell.volume < 0.9 * bounds.volume())
        for (Vec3& corner : corners)
            for (int axis = 0; axis < 2; ++axis)
                if (bounds.sizes()[axis] > 2 * kStretcher)
                    corner[axis] -=
                        (corner[axis] - cell.centre[axis]) * kStretcher / 2 / bounds.sizes()[axis];
    cell.hull = corners.empty() ? std::vector{cell.centre} : std::move(corners);
}

void finishCells(Assembly& assembly, const std::vector<Component>& components, double voxel) {
    TriangleMesh solids;
    double area = 0;
    for (const Component& component : components) {
        area += component.area;
        if (!component.isSheet && components.size() > 1)
            solids.append(component.mesh);
    }
    // The gas's pressure differs little within a voxel, and a cell feels only the sum.
    constexpr double mostSamples = 2e5;
    const double spacing = std::max({voxel, assembly.size / 2, std::sqrt(area / mostSamples)});
    const RayMesh rays(solids.vertices, solids.triangles);
    const auto isBuried = [&](const Vec3& point, const Vec3& normal) {
        return rays.encloses(point + assembly.margin() * normal, solids.triangles.size());
    };
    tbb::parallel_for(std::size_t(0), assembly.cells.size(), [&](std::size_t i) {
        Cell& cell = assembly.cells[i];
        makeHull(cell, assembly.margin());
        SamplePool pool(spacing, isBuried);
        const std::vector<Vec3>& at = cell.skin.vertices;
        for (const Triangle& t : cell.skin.triangles) {
            pool.add(at[t[0]], at[t[1]], at[t[2]]);
            if (cell.isSheet)
                pool.add(at[t[0]], at[t[2]], at[t[1]]);
        }
        cell.wetted = pool.samples();
    });
}

} // namespace

double toughnessOf(const Cell& cell, const Object& object) {
    const bool hasOwn = cell.material == object.material && object.motion == Motion::Breakable &&
                        object.toughness > kAutomatic;
    return hasOwn ? object.toughness : materialRow(cell.material).fracture.toughness;
}

Assembly assemble(const PhysicalStage& stage, int index) {
    const Object& object = stage.scene.objects[index];
    const std::string place = "object " + inQuotes(object.name) + ": ";
    const bool breaks = object.motion == Motion::Breakable;
    const std::vector<Vec3> charges = breaks ? chargesAround(stage.scene, object) : std::vector<Vec3>();
    const std::vector<Component> components = componentsOf(object, *stage.objectModels[index], charges);
    if (components.empty())
        throw InputError(place + "it has no volume or area to break");
    if (components.size() > kMostCells)
        throw InputError(place + "its mesh has " + std::to_string(components.size()) +
                         " loose solids, and at most " + std::to_string(kMostCells) +
                         " can come apart. Join the small ones, or leave their parts out.");
    const Box bounds =
        transformed(stage.objectModels[index]->bounds, Transform(Eigen::Scaling(object.scale)));
    const double cutSize = breaks ? cellSizeFor(components, object.cells, bounds.diagonal().norm())
                                  : std::numeric_limits<double>::infinity();

    Assembly assembly =
        cutAll(components, cutSize, likelyBlow(stage.scene, object, charges, bounds.center()), object.seed);
    assembly.size = breaks ? cutSize : medianSize(components);
    if (components.size() > 1 && (!object.hasSeparateParts() || object.glue > 0 || breaks))
        bondTouching(assembly);
    bondStrays(assembly, object.hasSeparateParts());
    weighCells(assembly, object);
    rateBonds(assembly, object);
    finishCells(assembly, components, stage.grid.voxel);
    return assembly;
}

} // namespace brisance::cells
