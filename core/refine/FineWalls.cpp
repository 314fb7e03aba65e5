#include "core/refine/FineWalls.h"

#include "core/cache/PlacedSurfaces.h"

namespace brisance {
namespace {

/// The later frame's bodies, at a time between the two.
std::vector<FrameBody> bodiesBetween(const Guide& before, const Guide& after, double time) {
    std::unordered_map<std::string_view, const FrameBody*> earlier;
    for (const FrameBody& body : before.bodies)
        earlier[body.name] = &body;
    std::vector<FrameBody> bodies = after.bodies;
    for (FrameBody& body : bodies) {
        Pose& pose = body.state.pose;
        const auto found = earlier.find(body.name);
        if (found != earlier.end() && found->second->centre == body.centre && after.time > before.time) {
            const Pose& from = found->second->state.pose;
            const double part = (time - before.time) / (after.time - before.time);
            pose = {from.position + part * (pose.position - from.position),
                    from.rotation.slerp(part, pose.rotation)};
        } else {
            // A new fragment has no earlier pose, and is traced back by its velocity.
            pose.position -= (after.time - time) * body.state.velocity;
        }
    }
    return bodies;
}

} // namespace

FineWalls::FineWalls(const Stage& stage)
    : _stage(stage), _fineFromWorld(Eigen::Scaling(stage.scene.refine.factor / stage.grid.voxel) *
                                    Eigen::Translation3d(-stage.scene.domain.min)) {}

void FineWalls::place(const Guide& before, const Guide& after, double start, double end,
                      const CellRange& bricks) {
    if (!_fixedWithin.contains(bricks)) {
        // With room to spare, so that a growing cloud does not ask again at every frame.
        const Vec3i spare = bricks.sizes() / 4 + Vec3i::Ones();
        _fixedWithin = {bricks.min() - spare, bricks.max() + spare};
        _fixed.clear();
        for (const PlacedSurface& surface : fixedSurfaces(_stage)) {
            const Transform fineFromMesh = _fineFromWorld * surface.worldFromMesh;
            markMesh(_fixed, *surface.mesh, fineFromMesh, fineFromMesh, _fixedWithin);
        }
    }
    Marks marks = _fixed;
    markMoving(marks, before, after, start, end, bricks);

    // Only those asked for, so that the result does not depend on what was asked before.
    std::vector<Vec3i> found;
    _masks.clear();
    for (const auto& [key, entry] : marks) {
        if (bricks.contains(entry.brick)) {
            found.push_back(entry.brick);
            _masks.push_back(entry.mask);
        }
    }
    _set = BrickSet(std::move(found));
}

void FineWalls::markMoving(Marks& marks, const Guide& before, const Guide& after, double start, double end,
                           const CellRange& bricks) const {
    const std::vector<FrameBody> atStart = bodiesBetween(before, after, start);
    const std::vector<FrameBody> atEnd = bodiesBetween(before, after, end);
    const std::vector<PlacedSurface> from = movingSurfaces(_stage, start, atStart);
    const std::vector<PlacedSurface> to = movingSurfaces(_stage, end, atEnd);
    for (std::size_t i = 0; i < from.size(); ++i)
        markMesh(marks, *from[i].mesh, _fineFromWorld * from[i].worldFromMesh,
                 _fineFromWorld * to[i].worldFromMesh, bricks);
}

bool FineWalls::anyIn(const CellRange& voxels) const {
    const CellRange bricks =
        _set.bounds().intersection({BrickSet::brickOf(voxels.min()), BrickSet::brickOf(voxels.max())});
    bool any = false;
    if (!bricks.isEmpty())
        forEachIndex(bricks.min(), bricks.max(), [&](const Vec3i& at) { any = any || brick(at) != nullptr; });
    return any;
}

/// A step of under a voxel along every axis lands in a neighbour, and so cannot pass a wall.
Vec3f FineWalls::stopShort(const Vec3f& from, const Vec3f& to) const {
    const int steps = 1 + int((to - from).cwiseAbs().maxCoeff());
    Vec3f reached = from;
    for (int i = 1; i <= steps; ++i) {
        const Vec3f next = i == steps ? to : Vec3f(from + (to - from) * (float(i) / float(steps)));
        if (isSolid(next.array().floor().cast<int>()))
            break;
        reached = next;
    }
    return reached;
}

} // namespace brisance
