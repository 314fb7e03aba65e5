#include "core/refine/FineWalls.h"

#include "core/geometry/Track.h"

namespace brisance {
namespace {

using Corners = std::array<Vec3, 3>;

/// Triangle against voxel, by the separating axis theorem (Akenine-Möller 2001).
class TriangleTest {
public:
    explicit TriangleTest(const Corners& corners) {
        add(corners, (corners[1] - corners[0]).cross(corners[2] - corners[0]));
        for (int edge = 0; edge < 3; ++edge)
            for (int axis = 0; axis < 3; ++axis)
                add(corners, (corners[(edge + 1) % 3] - corners[edge]).cross(Vec3::Unit(axis)));
    }

    /// For a voxel that overlaps the triangle's box.
    bool touches(const Vec3i& voxel) const {
        const Vec3 centre = voxel.cast<double>() + Vec3::Constant(0.5);
        return std::ranges::all_of(_slabs, [&](const Slab& slab) {
            const double along = slab.axis.dot(centre);
            return along >= slab.low && along <= slab.high;
        });
    }

private:
    struct Slab {
        Vec3 axis;
        double low;
        double high;
    };

    void add(const Corners& corners, const Vec3& axis) {
        const auto [low, high] =
            std::minmax({axis.dot(corners[0]), axis.dot(corners[1]), axis.dot(corners[2])});
        // A little over half, so that rounding opens no gap.
        const double reach = 0.501 * axis.lpNorm<1>();
        _slabs[_count++] = {axis, low - reach, high + reach};
    }

    std::array<Slab, 10> _slabs{};
    int _count = 0;
};

void markTriangle(FineWalls::Marks& marks, const Corners& corners, const Box& within) {
    Box box(corners[0]);
    box.extend(corners[1]).extend(corners[2]);
    if (!box.intersects(within))
        return;
    // A large slanted triangle touches little of its box, so it is halved across its longest edge.
    if (box.sizes().maxCoeff() > BrickSet::kSide) {
        const auto length = [&](int edge) { return (corners[(edge + 1) % 3] - corners[edge]).squaredNorm(); };
        const int longest = std::max({0, 1, 2}, [&](int a, int b) { return length(a) < length(b); });
        for (const int end : {longest, (longest + 1) % 3}) {
            Corners half = corners;
            half[end] = (corners[longest] + corners[(longest + 1) % 3]) / 2;
            markTriangle(marks, half, within);
        }
        return;
    }
    const TriangleTest test(corners);
    FineWalls::Entry* entry = nullptr;
    forEachIndex(box.min().array().floor().cast<int>(), box.max().array().floor().cast<int>(),
                 [&](const Vec3i& voxel) {
                     if (!test.touches(voxel))
                         return;
                     const Vec3i brick = BrickSet::brickOf(voxel);
                     if (entry == nullptr || entry->brick != brick)
                         entry = &marks.try_emplace(keyOf(brick), FineWalls::Entry{brick, {}}).first->second;
                     entry->mask.set(BrickSet::placeOf(voxel));
                 });
}

/// All that the mesh passes through on its way from one place to another.
void markMesh(FineWalls::Marks& marks, const TriangleMesh& mesh, const Transform& from, const Transform& to,
              const CellRange& bricks) {
    // A faster body leaves gaps in its wake, which no one sees.
    constexpr double mostPlaces = 8;
    const Box within((BrickSet::kSide * bricks.min()).cast<double>(),
                     (BrickSet::kSide * (bricks.max() + Vec3i::Ones())).cast<double>());
    for (const Triangle& t : mesh.triangles) {
        Corners end;
        Corners back;
        double furthest = 0;
        for (int k = 0; k < 3; ++k) {
            end[k] = to * mesh.vertices[t[k]];
            back[k] = from * mesh.vertices[t[k]] - end[k];
            furthest = std::max(furthest, back[k].lpNorm<Eigen::Infinity>());
        }
        const int earlier = int(std::min(std::ceil(furthest), mostPlaces));
        for (int place = 0; place <= earlier; ++place) {
            const double part = double(place) / std::max(earlier, 1);
            markTriangle(marks, {end[0] + part * back[0], end[1] + part * back[1], end[2] + part * back[2]},
                         within);
        }
    }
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
        for (std::size_t i = 0; i < _stage.objectModels.size(); ++i) {
            const Object& object = _stage.scene.objects[i];
            const Transform fineFromShape = _fineFromWorld * object.worldFromShape();
            if (_stage.objectModels[i] && object.motion == Motion::Fixed)
                markMesh(_fixed, _stage.objectModels[i]->surface.mesh, fineFromShape, fineFromShape,
                         _fixedWithin);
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
    const auto mark = [&](const TriangleMesh& mesh, const std::function<Transform(double)>& worldFromMeshAt) {
        markMesh(marks, mesh, _fineFromWorld * worldFromMeshAt(start), _fineFromWorld * worldFromMeshAt(end),
                 bricks);
    };
    const std::vector<Object>& objects = _stage.scene.objects;
    for (std::size_t i = 0; i < objects.size(); ++i) {
        const Model* model = _stage.objectModels[i].get();
        if (model == nullptr || objects[i].motion != Motion::Keyframed)
            continue;
        if (!objects[i].keys.empty() || model->animatedParts.empty())
            mark(model->surface.mesh, [&](double time) { return trackedTransform(objects[i], {}, time); });
        else
            for (const Model::Part& part : model->animatedParts)
                mark(part.surface.mesh,
                     [&](double time) { return trackedTransform(objects[i], part.animation, time); });
    }

    std::unordered_map<std::string_view, const FrameBody*> earlier;
    for (const FrameBody& body : before.bodies)
        earlier[body.name] = &body;
    for (const FrameBody& body : after.bodies) {
        const Object& object = objects[body.object];
        if (object.motion == Motion::Keyframed)
            continue;
        const auto found = earlier.find(body.name);
        const bool wasThere =
            found != earlier.end() && found->second->centre == body.centre && after.time > before.time;
        mark(body.shard ? body.shard->mesh : _stage.objectModels[body.object]->surface.mesh,
             [&](double time) {
                 FrameBody moved = body;
                 Pose& pose = moved.state.pose;
                 if (wasThere) {
                     const Pose& from = found->second->state.pose;
                     const double part = (time - before.time) / (after.time - before.time);
                     pose = {from.position + part * (pose.position - from.position),
                             from.rotation.slerp(part, pose.rotation)};
                 } else {
                     // A new fragment has no earlier pose, and is traced back by its velocity.
                     pose.position -= (after.time - time) * body.state.velocity;
                 }
                 return body.shard ? pose.worldFromBody() : moved.worldFromShape(object.scale);
             });
    }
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
