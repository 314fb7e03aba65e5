#include "render/images/ViewTransform.h"

#include "core/support/Error.h"
#include "render/optics/Soot.h"

#include <tbb/parallel_for.h>

namespace brisance {
namespace {

std::span<float> valuesOf(std::span<Colour> colours) {
    return {reinterpret_cast<float*>(colours.data()), 3 * colours.size()};
}

bool namesAView(const RenderSettings& render) {
    return !render.ocioDisplay.empty() || !render.ocioView.empty();
}

/// A scene from before OpenColorIO was used keeps its look on a machine that has a config.
bool isRecent(const Scene& scene) {
    return scene.refine.factor > 1 || scatters(scene.fire, false) || namesAView(scene.render) ||
           (scene.render.backdrop == Backdrop::Plate && !scene.render.plateSpace.empty());
}

bool takesConfigUnasked(const Scene& scene) {
    return scene.render.display == DisplayTransform::Automatic && isRecent(scene) &&
           !ocioConfigName().empty();
}

} // namespace

std::optional<std::string> warningAboutView(const Scene& scene) {
    const RenderSettings& render = scene.render;
    const std::string filmic = "Pictures are shown through the filmic curve";
    if (render.display == DisplayTransform::Automatic && namesAView(render) && ocioConfigName().empty())
        return filmic +
               ", and \"ocio_display\" and \"ocio_view\" do nothing. The variable OCIO names no config.";
    const std::string fault = takesConfigUnasked(scene) ? faultOfOcioConfig() : "";
    if (fault.empty())
        return {};
    return filmic + (render.plateSpace.empty() ? ". " : ", and \"plate_space\" does nothing. ") + fault +
           " Name a config for that version in the variable OCIO, or set render.display to filmic.";
}

ViewTransform::ViewTransform(const Scene& scene) {
    const RenderSettings& render = scene.render;
    try {
        if (render.display == DisplayTransform::Ocio || takesConfigUnasked(scene))
            _ocio = openOcioView(render.ocioDisplay, render.ocioView);
    } catch (const InputError&) {
        _lacksItsConfig = takesConfigUnasked(scene) && !faultOfOcioConfig().empty();
        if (!_lacksItsConfig)
            throw;
    }
    _dithers = render.quality == RenderQuality::Final &&
               (isRecent(scene) || (render.skyModel == SkyModel::Clear && render.environment.empty()));
}

void ViewTransform::show(std::span<Colour> light) const {
    if (_ocio)
        _ocio->displayFromLinear(valuesOf(light));
    else
        std::ranges::transform(light, light.begin(), displayFromLight);
}

void ViewTransform::linearise(Image& plate, const std::string& space) const {
    if (!_ocio && !_lacksItsConfig && !space.empty())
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
