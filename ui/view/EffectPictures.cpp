#include "ui/view/EffectPictures.h"

#include "core/cache/PlacedSurfaces.h"
#include "core/scene/SceneFile.h"

namespace brisance {
namespace {

/// An effect is lit anew only once it has been turned this far, in degrees, so that a drag is quick.
constexpr double kSunStep = 15;

} // namespace

std::shared_ptr<const EffectPictures::Picture> EffectPictures::of(const PlacedEffect& effect,
                                                                  const Request& request) {
    const auto& [shot, index, layers, withShocks, mostVoxels] = request;
    Scene looks = effect.looksIn(shot, index);
    const Vec3 along = effect.worldFromEffect(shot, index).linear().col(0);
    const double turn = roundedTo(std::atan2(along.y(), along.x()) / kRadiansPerDegree, kSunStep);
    looks.render.sunAzimuth -= turn;
    looks.render.environmentRotation -= turn;
    Scene light;
    light.render = looks.render;
    const std::uint64_t key =
        hashList(std::vector<double>{double(layers.fire), double(layers.smoke), double(layers.dust),
                                     double(withShocks), mostVoxels},
                 hashBytes(formatScene(light), effect.keyAt(index)));
    if (const std::scoped_lock lock(_mutex); const auto known = _recent.find(key))
        return known;

    const auto frame =
        effect.bake().loadFrame(index, mostVoxels > 0 ? PlayedBake::Gas::With : PlayedBake::Gas::Without);
    const FrameContents& contents = frame->contents();
    auto picture = std::make_shared<Picture>();
    picture->shapes = arrangeObjects(looks, effect.stage->objectModels, contents.time, &contents);
    if (mostVoxels > 0)
        picture->air =
            pictureAir(*frame, looks, layers, withShocks, mostVoxels, barriersOf(*effect.stage, contents));
    const std::scoped_lock lock(_mutex);
    _recent.keep(key, picture);
    return picture;
}

} // namespace brisance
