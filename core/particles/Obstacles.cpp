#include "core/particles/Obstacles.h"

namespace brisance {
namespace {

/// Particles keep this many voxels from a surface, well above the rounding of their positions.
constexpr double kSkinVoxels = 0.02;
/// A particle that is still being deflected after this many turns is caught in a corner.
constexpr int kMostDeflections = 4;

} // namespace

Obstacles::Obstacles(const Solids& solids, const std::vector<BodyState>& before)
    : _layout(solids.walls().layout()), _skin(kSkinVoxels * _layout.voxel) {
    for (std::size_t i = 0; i < before.size(); ++i) {
        const Body& body = solids.bodies()[i];
        if (!body.meetsGas)
            continue;
        const Transform end = solids.states()[i].pose.worldFromBody();
        const Box bounds(body.bounds.min() - Vec3::Constant(2 * _skin),
                         body.bounds.max() + Vec3::Constant(2 * _skin));
        _obstacles.push_back(
            {&body, before[i].pose.worldFromBody().inverse(Eigen::Isometry), end.inverse(Eigen::Isometry),
             end, transformed(bounds, end).merged(transformed(bounds, before[i].pose.worldFromBody())),
             bounds});
        const Box box = transformed(body.bounds, end);
        const CellRange cells(_layout.cellAt(box.min()), _layout.cellAt(box.max()));
        _layout.forEachBrickIn(cells.min() - Vec3i::Constant(3), cells.max() + Vec3i::Constant(3),
                               [&](int brick) { _nearBrick[brick].push_back(int(_obstacles.size()) - 1); });
        if ((body.bounds.sizes().array() < 2 * _layout.voxel).count() >= 2)
            _smallBodies.push_back(cells);
    }
}

const std::vector<int>& Obstacles::near(const Vec3& point) const {
    static const std::vector<int> none;
    const auto found = _nearBrick.find(_layout.address(_layout.cellAt(point)).brick);
    return found != _nearBrick.end() ? found->second : none;
}

/// In the body's own space the surface stands still, whatever the body did. Nothing if the way is clear.
std::optional<Vec3> Obstacles::deflect(const Obstacle& obstacle, const Vec3& from, const Vec3& to) const {
    if (!obstacle.reach.intersects(Box(from).extend(to)))
        return {};
    const Vec3 start = obstacle.bodyFromStart * from;
    const Vec3 end = obstacle.bodyFromEnd * to;
    if (!obstacle.bounds.intersects(Box(start).extend(end)))
        return {};
    // A surface within half the skin of the end counts as met, so that rounding never puts a particle across
    // one.
    const auto hitOnWayTo = [&](const Vec3& goal) {
        return obstacle.body->rays().firstHit(start, goal + 0.5 * _skin * (goal - start).normalized());
    };
    const auto hit = hitOnWayTo(end);
    if (!hit)
        return {};
    const Vec3 along = end + 0.5 * _skin * (end - start).normalized() - start;
    const Vec3 outward = hit->normal.dot(along) < 0 ? hit->normal : Vec3(-hit->normal);
    const Vec3 slid = end + ((start + hit->along * along - end).dot(outward) + _skin) * outward;
    return obstacle.endFromBody * (hitOnWayTo(slid) ? start : slid);
}

std::optional<Vec3> Obstacles::slide(const Vec3& from, const Vec3& to) const {
    const std::vector<int>& candidates = near(to);
    Vec3 end = to;
    std::optional<int> lastMet;
    for (int round = 0; round < kMostDeflections; ++round) {
        const auto met = std::ranges::find_if(candidates, [&](int i) {
            const std::optional<Vec3> deflected =
                i != lastMet ? deflect(_obstacles[i], from, end) : std::nullopt;
            end = deflected.value_or(end);
            return deflected.has_value();
        });
        if (met == candidates.end())
            return end;
        lastMet = *met;
    }
    const bool crushed = std::ranges::any_of(
        candidates, [&](int i) { return deflect(_obstacles[i], from, from).has_value(); });
    return crushed ? std::nullopt : std::optional(from);
}

bool Obstacles::hasWallBetween(const Vec3& from, const Vec3& to) const {
    return std::ranges::any_of(near(to), [&](int i) {
        const Obstacle& obstacle = _obstacles[i];
        return !obstacle.body->object().comesApart() && obstacle.reach.intersects(Box(from).extend(to)) &&
               obstacle.body->rays().blocks(obstacle.bodyFromEnd * from, obstacle.bodyFromEnd * to);
    });
}

bool Obstacles::contain(const Vec3& point) const {
    return std::ranges::any_of(near(point), [&](int i) {
        const Obstacle& obstacle = _obstacles[i];
        const Vec3 local = obstacle.bodyFromEnd * point;
        return obstacle.bounds.contains(local) &&
               obstacle.body->rays().encloses(local, obstacle.body->surface.closedCount());
    });
}

} // namespace brisance
