#include "render/images/oiio/Reader.h"
#include "core/support/PictureLimit.h"

#include <OpenImageIO/imageio.h>
#include <OpenImageIO/strutil.h>

#include <array>

namespace brisance {
namespace {

/// The channels that hold one picture of a file.
struct Layer {
    int part;
    std::string name;
    std::array<int, 3> channels;
};

/// Those with a red, a green and a blue. A channel is named as `layer.R`, and an EXR's part may name the
/// layer instead.
std::vector<Layer> colourLayersOf(OIIO::ImageInput& input) {
    std::vector<Layer> layers;
    // The further pictures of other formats are pages or frames.
    const bool isExr = std::string_view(input.format_name()) == "openexr";
    for (int part = 0; part == 0 || (isExr && input.seek_subimage(part, 0)); ++part) {
        const OIIO::ImageSpec& spec = input.spec();
        const std::string partName =
            spec.get_int_attribute("oiio:subimages") > 1 ? spec.get_string_attribute("name") : "";
        for (const std::string& channel : spec.channelnames) {
            const std::string prefix = channel.substr(0, channel.rfind('.') + 1);
            const auto find = [&](const char* letter, const char* word) {
                const auto found = std::ranges::find_if(spec.channelnames, [&](const std::string& name) {
                    return OIIO::Strutil::iequals(name, prefix + letter) ||
                           OIIO::Strutil::iequals(name, prefix + word);
                });
                return found == spec.channelnames.end() ? -1 : int(found - spec.channelnames.begin());
            };
            const std::array channels{find("R", "red"), find("G", "green"), find("B", "blue")};
            if (std::ranges::min(channels) >= 0 && spec.channelnames[channels[0]] == channel)
                layers.push_back(
                    {part, prefix.empty() ? partName : prefix.substr(0, prefix.size() - 1), channels});
        }
    }
    return layers;
}

/// What renderers and compositors call the finished picture, the likeliest first.
constexpr std::array kMainLayers{"", "rgba", "rgb", "composite", "combined", "beauty", "c"};

std::ptrdiff_t rankOf(const Layer& layer) {
    // Blender writes "Composite.Combined" and "ViewLayer.Combined", and Nuke "rgba.main" beside
    // "diffuse.main".
    const std::vector<std::string> words = layer.name.empty()
                                               ? std::vector<std::string>{""}
                                               : OIIO::Strutil::splits(OIIO::Strutil::lower(layer.name), ".");
    return std::ranges::find_first_of(kMainLayers, words) - kMainLayers.begin();
}

/// Sets the error if the file has several pictures, and none is known to be the finished one.
Layer mainLayerOf(OIIO::ImageInput& input, std::string& error) {
    const std::vector<Layer> layers = colourLayersOf(input);
    if (layers.empty()) {
        const OIIO::ImageSpec spec = input.spec(0, 0);
        const int grey = spec.channelindex("Y");
        if (grey < 0 && spec.nchannels >= 3)
            return {0, {}, {0, 1, 2}};
        return {0, {}, {std::max(grey, 0), std::max(grey, 0), std::max(grey, 0)}};
    }
    const Layer& best = *std::ranges::min_element(layers, {}, rankOf);
    if (layers.size() > 1 && rankOf(best) == std::ssize(kMainLayers)) {
        error = "none of its layers is known to be the finished picture. Name one of them rgba:";
        for (const Layer& layer : layers)
            error.append(&layer == layers.data() ? " " : ", ").append(layer.name);
    }
    return best;
}

} // namespace

void brisanceReadPixels(const char* file, OiioPixels& pixels) {
    OIIO::ImageSpec hints;
    hints["oiio:UnassociatedAlpha"] = 1;
    const auto input = OIIO::ImageInput::open(file, &hints);
    if (!input) {
        pixels.error = OIIO::geterror();
        return;
    }
    const Layer layer = mainLayerOf(*input, pixels.error);
    const OIIO::ImageSpec spec = input->spec(layer.part, 0);
    if (pixels.error.empty())
        pixels.error = faultOfPictureSize(std::max(spec.width, spec.full_width),
                                          std::max(spec.height, spec.full_height));
    if (!pixels.error.empty())
        return;
    const auto [first, last] = std::ranges::minmax(layer.channels);
    const int channels = last + 1 - first;
    std::vector<float> stored(spec.image_pixels() * channels);
    if (!input->read_image(layer.part, 0, first, last + 1, OIIO::TypeDesc::FLOAT, stored.data())) {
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
                pixels.values[to + channel] = stored[from + layer.channels[channel] - first];
        }
    }
}

} // namespace brisance
