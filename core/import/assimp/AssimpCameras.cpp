#include "core/import/assimp/AssimpCameras.h"

#include "core/import/assimp/AssimpAxes.h"
#include "core/import/assimp/AssimpNodes.h"

namespace brisance {
namespace {

/// The tangent of half the view's width. Assimp documents its field as half the angle, and stores the whole.
double halfWidthOf(const aiCamera& camera, const SceneSupplement& supplement) {
    if (const auto known = supplement.halfViewWidths.find(camera.mName.C_Str());
        known != supplement.halfViewWidths.end())
        return known->second;
    return std::tan(camera.mHorizontalFOV / 2);
}

std::vector<std::string> warningsAbout(const LensNotes& lens) {
    std::vector<std::string> warnings;
    if (lens.isOrthographic)
        warnings.emplace_back(
            "Its file's camera is orthographic, but it is drawn in perspective, with its own "
            "Lens. A long lens from far away comes nearest.");
    if (lens.isShifted)
        warnings.emplace_back(
            "The lens shift or film offset of its file's camera is ignored, so a plate will "
            "not line up. Render a larger picture, and crop it.");
    if (lens.isAimed)
        warnings.emplace_back(
            "Its file's camera is aimed at another node, which is ignored. Bake its rotation "
            "on export.");
    return warnings;
}

} // namespace

std::vector<ImportedCamera> camerasOf(const aiScene& scene, const Shape& shape,
                                      const SceneSupplement& supplement) {
    const AssimpNodes nodes(scene, shape, supplement);
    std::vector<ImportedCamera> cameras;
    for (const aiCamera* camera : std::span(scene.mCameras, scene.mNumCameras)) {
        const aiNode* node = scene.mRootNode->FindNode(camera->mName);
        const auto noted = supplement.lenses.find(camera->mName.C_Str());
        const LensNotes lens = noted != supplement.lenses.end() ? noted->second : LensNotes();
        const double halfWidth = halfWidthOf(*camera, supplement);
        if (node == nullptr || !(lens.isOrthographic || (halfWidth > 0 && std::isfinite(halfWidth))))
            continue;
        const Transform rest = nodes.shapeFromNode(node, 0);
        // An FBX's cameras look along their X, and the others' against their Z.
        const Vec3 forward = (rest.linear() * (isFbx(scene) ? Vec3(1, 0, 0) : Vec3(0, 0, -1))).normalized();
        if (!rest.matrix().allFinite() || forward.isZero())
            continue;
        std::vector<LensSample> zoom = lens.isOrthographic ? std::vector<LensSample>() : lens.zoom;
        const double start = zoom.empty() ? 0 : nodes.startTimeWith(zoom.front().time);
        for (LensSample& sample : zoom)
            sample.time -= start;
        cameras.push_back({nodes.authoredName(*node), rest.translation(), forward,
                           (rest.linear() * Vec3::UnitY()).normalized(), lens.isOrthographic ? 0 : halfWidth,
                           nodes.sampleMotion(*node), std::move(zoom), warningsAbout(lens)});
    }
    // The first is followed unless another is named, and a file may have its top and side views too.
    std::ranges::stable_partition(cameras, [](const ImportedCamera& camera) { return camera.halfWidth > 0; });
    return cameras;
}

} // namespace brisance
