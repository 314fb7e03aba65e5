#include "render/images/ViewTransform.h"

#include "core/support/Error.h"
#include "render/Soot.h"

#include <tbb/parallel_for.h>

#include <cstdlib>

namespace brisance {
namespace {

std::span<float> valuesOf(std::span<Colour> colours) {
    return {reinterpret_cast<float*>(colours.data()), 3 * colours.size()};
}

} // namespace

ViewTransform::ViewTransform(const Scene& scene) {
    const RenderSettings& render = scene.render;
    // A scene from before OpenColorIO was used keeps its look on a machine that has a config.
    const bool isRecent = scene.refine.factor > 1 || scatters(scene.fire, false) ||
                          !render.ocioDisplay.empty() || !render.ocioView.empty() ||
                          !render.plateSpace.empty();
    const char* config = std::getenv("OCIO");
    if (render.display == DisplayTransform::Ocio ||
        (render.display == DisplayTransform::Automatic && isRecent && config != nullptr && *config != '\0'))
        _ocio = openOcioView(render.ocioDisplay, render.ocioView);
    _dithers = render.quality == RenderQuality::Final && (isRecent || render.skyModel == SkyModel::Clear);
}

void ViewTransform::show(std::span<Colour> light) const {
    if (_ocio)
        _ocio->displayFromLinear(valuesOf(light));
    else
        std::ranges::transform(light, light.begin(), displayFromLight);
}

void ViewTransform::linearise(Image& plate, const std::string& space) const {
    if (!_ocio && !space.empty())
        throw InputError("render.plate_space needs OpenColorIO. Name a config in the variable OCIO and set "
                         "render.display to auto or ocio, or leave the space empty.");
    if (!_ocio || (plate.isLinear && space.empty()))
        return;
    const PixelTransform transform =
        space.empty() ? _ocio->linearFromDisplay() : _ocio->linearFromSpace(space);
    tbb::parallel_for(0, plate.height, [&](int y) {
        transform(valuesOf({&plate(0, y), std::size_t(plate.width)}));
    });
    plate.isLinear = true;
}

} // namespace brisance
