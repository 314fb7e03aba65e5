#include "render/images/OcioView.h"

#include "core/support/Error.h"
#include "core/support/Text.h"

#include <OpenColorIO/OpenColorIO.h>

#include <algorithm>
#include <cstdlib>

namespace brisance {
namespace {

namespace ocio = OCIO_NAMESPACE;

/// What ACES's configs and Blender's call linear light with sRGB's primaries, or else the config's own.
std::string linearSpaceOf(const ocio::Config& config) {
    for (const char* name : {"Linear Rec.709 (sRGB)", "lin_rec709", "lin_srgb", "Utility - Linear - sRGB",
                             "Utility - Linear - Rec.709", "Linear Rec.709"})
        if (config.getColorSpace(name))
            return name;
    return ocio::ROLE_SCENE_LINEAR;
}

/// `wanted`, or `usual` if that is empty.
std::string chosenName(const std::string& key, const std::string& wanted, const char* usual, int count,
                       const std::function<const char*(int)>& nameAt) {
    std::vector<std::string> names(count);
    for (int i = 0; i < count; ++i)
        names[i] = nameAt(i);
    if (!wanted.empty() && std::ranges::find(names, wanted) == names.end())
        throw InputError(key + ": the OCIO config has no " + inQuotes(wanted) + "; it has " +
                         joined(names, ", ") + ".");
    return wanted.empty() ? usual : wanted;
}

template <class Work>
auto withOcioErrors(const std::string& file, const Work& work) {
    try {
        return work();
    } catch (const ocio::Exception& error) {
        throw InputError("The OCIO config " + inQuotes(file) + " cannot be used: " + error.what() +
                         " Mend it, or set render.display to filmic.");
    }
}

PixelTransform transformOf(const ocio::ConstProcessorRcPtr& processor) {
    return [cpu = processor->getDefaultCPUProcessor()](std::span<float> values) {
        ocio::PackedImageDesc row(values.data(), long(values.size() / 3), 1, 3);
        cpu->apply(row);
    };
}

} // namespace

OcioView openOcioView(const std::string& display, const std::string& view) {
    const char* variable = std::getenv("OCIO");
    const std::string file = variable != nullptr ? variable : "";
    if (file.empty())
        throw InputError(
            "render.display is ocio, but the variable OCIO names no config. Set it, or use filmic.");
    return withOcioErrors(file, [&] {
        const ocio::ConstConfigRcPtr config = ocio::Config::CreateFromFile(file.c_str());
        const std::string linear = linearSpaceOf(*config);
        const std::string screen =
            chosenName("render.ocio_display", display, config->getDefaultDisplay(), config->getNumDisplays(),
                       [&](int i) { return config->getDisplay(i); });
        const std::string look = chosenName("render.ocio_view", view, config->getDefaultView(screen.c_str()),
                                            config->getNumViews(screen.c_str()),
                                            [&](int i) { return config->getView(screen.c_str(), i); });
        const auto viewing = [=](ocio::TransformDirection direction) {
            return withOcioErrors(file, [&] {
                return transformOf(
                    config->getProcessor(linear.c_str(), screen.c_str(), look.c_str(), direction));
            });
        };
        return OcioView{viewing(ocio::TRANSFORM_DIR_FORWARD),
                        [=] { return viewing(ocio::TRANSFORM_DIR_INVERSE); },
                        [=](const std::string& space) {
                            if (!config->getColorSpace(space.c_str()))
                                throw InputError("render.plate_space: the OCIO config has no colour space " +
                                                 inQuotes(space) + ".");
                            return withOcioErrors(file, [&] {
                                return transformOf(config->getProcessor(space.c_str(), linear.c_str()));
                            });
                        }};
    });
}

} // namespace brisance
