#include "core/solids/cells/Seams.h"

#include "core/solids/cells/DisjointSets.h"

#include <tbb/parallel_for.h>

#include <map>

namespace brisance::cells {
namespace {

/// Skins are sampled this many times across a cell, with up to that many samples in all.
constexpr double kSamplesAcross = 3;
constexpr double kMostSamples = 2e5;
/// Faces that are this share of a cell's size apart still touch.
constexpr double kWidestGap = 0.03;

struct SkinSample : SurfaceSample {
    int cell = 0;
    std::int64_t bin = 0;
};

bool touch(const SkinSample& a, const SkinSample& b, bool eitherIsSheet, double gap) {
    const double aheadOfA = a.normal.dot(b.position - a.position);
    const double aheadOfB = b.normal.dot(a.position - b.position);
    if (eitherIsSheet)
        return std::min(std::abs(aheadOfA), std::abs(aheadOfB)) < gap;
    constexpr double facingCosine = -0.7;
    return a.normal.dot(b.normal) < facingCosine ? aheadOfA < gap : std::max(aheadOfA, aheadOfB) < -gap;
}

Vec3i binAt(const Vec3& offset, double side) {
    return (offset / side).array().floor().cast<int>();
}

std::vector<SkinSample> sampleSkins(const Assembly& assembly, double spacing) {
    std::vector<std::vector<SurfaceSample>> found(assembly.cells.size());
    tbb::parallel_for(std::size_t(0), found.size(), [&](std::size_t i) {
        const TriangleMesh& skin = assembly.cells[i].skin;
        SamplePool pool(spacing);
        for (const Triangle& t : skin.triangles)
            pool.add(skin.vertices[t[0]], skin.vertices[t[1]], skin.vertices[t[2]]);
        found[i] = pool.samples();
    });
    std::vector<SkinSample> samples;
    for (int i = 0; i < int(found.size()); ++i)
        for (const SurfaceSample& sample : found[i])
            samples.push_back({sample, i});
    return samples;
}

void addSeam(Assembly& assembly, int first, int second, const Vec3& point, const Vec3& normal, double area) {
    const Cell& a = assembly.cells[first];
    const Cell& b = assembly.cells[second];
    // It is no stouter than what it joins.
    const double borne = std::min({area, 2 * a.section(), 2 * b.section()});
    assembly.bonds.push_back({first, second, point, normal.isZero() ? Vec3::UnitZ() : normal.normalized(),
                              borne, std::min({std::sqrt(borne), a.thickness, b.thickness})});
}

} // namespace

void bondTouching(Assembly& assembly) {
    double area = 0;
    for (const Cell& cell : assembly.cells)
        area += cell.skin.area(cell.skin.triangles);
    const double spacing = std::max(assembly.size / kSamplesAcross, std::sqrt(area / kMostSamples));
    const Vec3 origin = assembly.cells.front().centre;
    std::vector<SkinSample> samples = sampleSkins(assembly, spacing);
    for (SkinSample& sample : samples)
        sample.bin = spatialHashKey(binAt(sample.position - origin, 2 * spacing));
    std::ranges::stable_sort(samples, {}, &SkinSample::bin);

    std::vector<int> partners(samples.size(), -1);
    tbb::parallel_for(std::size_t(0), samples.size(), [&](std::size_t i) {
        const SkinSample& own = samples[i];
        const Cell& cell = assembly.cells[own.cell];
        double nearest = spacing;
        const Vec3 reach = Vec3::Constant(spacing);
        forEachIndex(
            binAt(own.position - origin - reach, 2 * spacing),
            binAt(own.position - origin + reach, 2 * spacing), [&](const Vec3i& bin) {
                for (const SkinSample& other :
                     std::ranges::equal_range(samples, spatialHashKey(bin), {}, &SkinSample::bin)) {
                    const Cell& beside = assembly.cells[other.cell];
                    const double distance = (other.position - own.position).norm();
                    if (distance < nearest && beside.component != cell.component &&
                        touch(own, other, cell.isSheet || beside.isSheet, kWidestGap * assembly.size))
                        std::tie(nearest, partners[i]) = std::tie(distance, other.cell);
                }
            });
    });

    // Each side of a seam gives half of it. Its position and normal are summed by area.
    std::map<std::pair<int, int>, SurfaceSample> seams;
    for (std::size_t i = 0; i < samples.size(); ++i) {
        if (partners[i] < 0)
            continue;
        const SkinSample& own = samples[i];
        SurfaceSample& seam =
            seams.try_emplace(std::minmax(own.cell, partners[i]), SurfaceSample{Vec3::Zero(), Vec3::Zero()})
                .first->second;
        seam.position += own.area / 2 * own.position;
        seam.normal += (own.cell < partners[i] ? own.area : -own.area) * own.normal;
        seam.area += own.area / 2;
    }
    for (const auto& [pair, seam] : seams)
        if (seam.area > 0)
            addSeam(assembly, pair.first, pair.second, seam.position / seam.area, seam.normal / seam.area,
                    seam.area);
}

void bondStrays(Assembly& assembly, bool withinParts) {
    const std::vector<Cell>& all = assembly.cells;
    DisjointSets groups(all.size());
    std::map<std::uint32_t, std::vector<int>> families;
    for (int i = 0; i < int(all.size()); ++i)
        families[withinParts ? all[i].part : 0].push_back(i);
    for (const Bond& bond : assembly.bonds)
        if (!withinParts || all[bond.first].part == all[bond.second].part)
            groups.join(bond.first, bond.second);
    // Borůvka's rounds.
    for (const auto& [part, family] : families) {
        for (bool joined = true; std::exchange(joined, false);) {
            std::vector<int> groupOf(family.size());
            std::ranges::transform(family, groupOf.begin(), [&](int cell) { return groups.find(cell); });
            std::map<int, std::tuple<double, int, int>> shortest;
            for (std::size_t i = 0; i < family.size(); ++i) {
                auto& best = shortest
                                 .try_emplace(groupOf[i], std::numeric_limits<double>::infinity(), family[i],
                                              family[i])
                                 .first->second;
                for (std::size_t j = 0; j < family.size(); ++j)
                    if (groupOf[i] != groupOf[j])
                        best = std::min(best, {(all[family[i]].centre - all[family[j]].centre).squaredNorm(),
                                               family[i], family[j]});
            }
            for (const auto& [group, tie] : shortest) {
                const auto [squared, from, to] = tie;
                if (!groups.join(from, to))
                    continue;
                addSeam(assembly, from, to, (all[from].centre + all[to].centre) / 2,
                        all[to].centre - all[from].centre, std::min(all[from].section(), all[to].section()));
                joined = true;
            }
        }
    }
}

} // namespace brisance::cells
