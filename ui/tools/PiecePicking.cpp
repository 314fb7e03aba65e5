#include "ui/tools/PiecePicking.h"

#include "core/stage/Track.h"

namespace brisance {
namespace {

/// A point is on a triangle if it is within this share of its size of the box around it.
constexpr double kTriangleSlack = 0.02;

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

/// The part of the model that has the point, if it has several.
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
    found.piece = {.part = model.partTree.nodes[part].name, .worldFromShape = worldFromShape};
    for (std::size_t i = 0; i < modelled.sections.size(); ++i)
        for (const Triangle& triangle :
             modelled.sections[i].part == part ? modelled.trianglesOf(i) : std::span<const Triangle>())
            for (const std::uint32_t corner : triangle)
                found.piece.bounds.extend(modelled.mesh.vertices[corner]);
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
    const auto consider = [&](const Candidate& other) {
        nearest = other.gap < nearest.gap ? other : nearest;
    };
    for (int i = 0; i < int(split.objects.size()); ++i) {
        const Object& staged = split.objects[i];
        const auto model = split.owners[i] == object ? library.peek(staged.shape) : nullptr;
        if (!model)
            continue;
        std::optional<Transform> whole = authoredTransform(staged, model.get(), workspace.playhead.time());
        for (std::size_t k = 0;
             contents.bakedFrame() != nullptr && k < contents.bakedFrame()->contents().bodies.size(); ++k) {
            const FrameBody& body = contents.bakedFrame()->contents().bodies[k];
            if (body.object != i)
                continue;
            whole = body.number() == 0 ? std::optional(body.worldFromShape(staged.scale)) : std::nullopt;
            // The fragments of a part that is an object of its own cannot be told apart in the scene.
            if (body.number() > 0)
                consider(i == object ? fragmentAt(body, staged, *model, point)
                                     : partAt(*model, body.worldFromShape(staged.scale), point));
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
