#include "render/images/oiio/Reader.h"
#include "core/support/PictureLimit.h"

#include <OpenImageIO/imageio.h>

namespace brisance {

void brisanceReadPixels(const char* file, OiioPixels& pixels) {
    OIIO::ImageSpec hints;
    hints["oiio:UnassociatedAlpha"] = 1;
    const auto input = OIIO::ImageInput::open(file, &hints);
    if (!input) {
        pixels.error = OIIO::geterror();
        return;
    }
    const OIIO::ImageSpec spec = input->spec();
    pixels.error =
        faultOfPictureSize(std::max(spec.width, spec.full_width), std::max(spec.height, spec.full_height));
    if (!pixels.error.empty())
        return;
    const int channels = spec.nchannels >= 3 ? 3 : 1;
    std::vector<float> stored(spec.image_pixels() * channels);
    if (!input->read_image(0, 0, 0, channels, OIIO::TypeDesc::FLOAT, stored.data())) {
        pixels.error = input->geterror();
        return;
    }
    // An EXR may store more or less than it shows.
    pixels = {spec.full_width, spec.full_height,
              std::vector<float>(std::size_t(3) * spec.full_width * spec.full_height),
              spec.format.is_floating_point(), "it has no pixels"};
    for (int y = std::max(spec.y, spec.full_y);
         y < std::min(spec.y + spec.height, spec.full_y + spec.full_height); ++y) {
        for (int x = std::max(spec.x, spec.full_x);
             x < std::min(spec.x + spec.width, spec.full_x + spec.full_width); ++x) {
            const std::size_t from = channels * (std::size_t(y - spec.y) * spec.width + x - spec.x);
            const std::size_t to = 3 * (std::size_t(y - spec.full_y) * spec.full_width + x - spec.full_x);
            for (int channel = 0; channel < 3; ++channel)
                pixels.values[to + channel] = stored[from + channel % channels];
        }
    }
}

} // namespace brisance
