#include "ui/tools/PiecePicking.h"

#include "core/stage/Track.h"

namespace brisance {
namespace {

/// A point is on a triangle if it is within this share of its size of the box around it.
constexpr double kTriangleSlack = 0.02;
/// A group of parts is picked as one if it is no larger than this share of its model.
constexpr double kLargestPickedGroup = 0.5;

/// From the plane of the nearest triangle that it may be on.
double gapTo(const TriangleMesh& mesh, std::span<const Triangle> triangles, const Vec3& point) {
    double gap = INFINITY;
    for (const auto& [i, j, k] : triangles) {
        const Vec3& corner = mesh.vertices[i];
        const Box box = Box(corner).extend(mesh.vertices[j]).extend(mesh.vertices[k]);
        if (box.exteriorDistance(point) <= kTriangleSlack * box.diagonal().norm())
            gap = std::min(gap, std::abs((mesh.vertices[j] - corner)
                                             .cross(mesh.vertices[k] - corner)
                                             .normalized()
                                             .dot(point - corner)));
    }
    return gap;
}

struct Candidate {
    double gap = INFINITY;
    PickedPiece piece{};
};

/// Of a part, or of all that a group holds.
Box boundsOfPart(const Model& model, int node) {
    const Appearance& modelled = *model.modelled;
    const std::vector<bool> wanted =
        partsWanted({.file = {}, .part = model.partTree.nodes[node].name}, model.partTree);
    Box bounds;
    for (std::size_t i = 0; i < modelled.sections.size(); ++i)
        if (wanted[modelled.sections[i].part])
            for (const Triangle& triangle : modelled.trianglesOf(i))
                for (const std::uint32_t corner : triangle)
                    bounds.extend(modelled.mesh.vertices[corner]);
    return bounds;
}

/// The part or the small group that has the point, if the model has several parts.
Candidate partAt(const Model& model, const Transform& worldFromShape, const Vec3& point) {
    Candidate found;
    if (!model.modelled || model.partTree.partCount < 2)
        return found;
    const Appearance& modelled = *model.modelled;
    std::uint32_t part = 0;
    for (std::size_t i = 0; i < modelled.sections.size(); ++i)
        if (const double gap =
                gapTo(modelled.mesh, modelled.trianglesOf(i), worldFromShape.inverse() * point);
            gap < found.gap)
            std::tie(found.gap, part) = std::tie(gap, modelled.sections[i].part);
    if (found.gap == INFINITY)
        return found;
    // The artist means the whole door, and not its handle.
    const double largest = kLargestPickedGroup * model.bounds.diagonal().norm();
    for (int node = int(part); node != PartTree::kNone; node = model.partTree.nodes[node].parent) {
        const Box bounds = boundsOfPart(model, node);
        if (node != int(part) && bounds.diagonal().norm() > largest)
            break;
        if (node == int(part) || model.partTree.nodes[node].isListed)
            found.piece = {
                .part = model.partTree.nodes[node].name, .bounds = bounds, .worldFromShape = worldFromShape};
    }
    return found;
}

/// A part that is still joined to others is picked before the fragment that has them all.
Candidate fragmentAt(const FrameBody& body, const Object& object, const Model& model, const Vec3& point) {
    const TriangleMesh& mesh = body.shard->mesh;
    const Transform shapeFromBody =
        Eigen::Scaling(Vec3(object.scale.cwiseInverse())) * Eigen::Translation3d(body.centre);
    Candidate found{gapTo(mesh, mesh.triangles, body.state.pose.toBody(point)),
                    {.point = shapeFromBody.translation(),
                     .number = body.number(),
                     .bounds = transformed(mesh.bounds(), shapeFromBody),
                     .worldFromShape = body.worldFromShape(object.scale)}};
    if (found.gap == INFINITY)
        return found;
    constexpr double smaller = 0.7;
    if (const Candidate part = partAt(model, found.piece.worldFromShape, point);
        part.gap < INFINITY &&
        part.piece.bounds.diagonal().norm() < smaller * found.piece.bounds.diagonal().norm())
        found.piece = part.piece;
    return found;
}

} // namespace

PickedPiece pieceAt(const ViewContents& contents, int object, const Vec3& point) {
    Workspace& workspace = contents.workspace();
    ModelLibrary& library = workspace.stages.library();
    const SplitObjects split = splitAsLoaded(workspace.document.shown(), library);
    Candidate nearest;
    for (int i = 0; i < int(split.objects.size()); ++i) {
        const Object& staged = split.objects[i];
        const auto model = split.owners[i] == object ? library.peek(staged.shape) : nullptr;
        if (!model)
            continue;
        // A part that is an object of its own is picked whole.
        const auto consider = [&](Candidate other) {
            if (i != object)
                other.piece = {.part = staged.shape.part,
                               .bounds = model->bounds,
                               .worldFromShape = other.piece.worldFromShape};
            nearest = other.gap < nearest.gap ? other : nearest;
        };
        std::optional<Transform> whole = authoredTransform(staged, model.get(), workspace.playhead.time());
        for (std::size_t k = 0;
             contents.bakedFrame() != nullptr && k < contents.bakedFrame()->contents().bodies.size(); ++k) {
            const FrameBody& body = contents.bakedFrame()->contents().bodies[k];
            if (body.object != i)
                continue;
            whole = body.number() == 0 ? std::optional(body.worldFromShape(staged.scale)) : std::nullopt;
            if (body.number() > 0)
                consider(fragmentAt(body, staged, *model, point));
        }
        if (whole)
            consider(partAt(*model, *whole, point));
        if (whole && nearest.gap == INFINITY && i == object && staged.comesApart()) {
            const Vec3 inShape = whole->inverse() * point;
            const Vec3 reach = Vec3::Constant(model->bounds.diagonal().norm() / std::sqrt(staged.cells) / 2);
            nearest.piece = {
                .point = inShape, .bounds = {inShape - reach, inShape + reach}, .worldFromShape = *whole};
        }
    }
    nearest.piece.object = object;
    nearest.piece.frame = workspace.document.frame();
    return nearest.piece;
}

} // namespace brisance
