#include "core/geometry/AssimpCameras.h"

#include "core/geometry/AssimpAxes.h"
#include "core/geometry/AssimpNodes.h"

namespace brisance {
namespace {

/// The tangent of half the view's width. Assimp documents its field as half the angle, and stores the whole.
double halfWidthOf(const aiCamera& camera, const SceneSupplement& supplement) {
    if (const auto known = supplement.halfViewWidths.find(camera.mName.C_Str());
        known != supplement.halfViewWidths.end())
        return known->second;
    return std::tan(camera.mHorizontalFOV / 2);
}

} // namespace

std::vector<ImportedCamera> camerasOf(const aiScene& scene, const Shape& shape,
                                      const SceneSupplement& supplement) {
    const AssimpNodes nodes(scene, shape, supplement);
    std::vector<ImportedCamera> cameras;
    for (const aiCamera* camera : std::span(scene.mCameras, scene.mNumCameras)) {
        const aiNode* node = scene.mRootNode->FindNode(camera->mName);
        const double halfWidth = halfWidthOf(*camera, supplement);
        if (node == nullptr || !(halfWidth > 0))
            continue;
        const Transform rest = nodes.shapeFromNode(node, 0);
        // An FBX's cameras look along their X, and the others' against their Z.
        const Vec3 forward = (rest.linear() * (isFbx(scene) ? Vec3(1, 0, 0) : Vec3(0, 0, -1))).normalized();
        if (!rest.matrix().allFinite() || forward.isZero())
            continue;
        cameras.push_back({nodes.authoredName(*node), rest.translation(), forward,
                           (rest.linear() * Vec3::UnitY()).normalized(), halfWidth,
                           nodes.sampleMotion(*node)});
    }
    return cameras;
}

} // namespace brisance
