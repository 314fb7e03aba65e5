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

std::string describeFault(const std::string& file, const ocio::Exception& error) {
    // An older library takes the name of a built-in config for a file's, and says that it is missing.
    constexpr int kFirstWithBuiltIns = 0x02020000;
    std::string cause = file.starts_with("ocio://") && ocio::GetVersionHex() < kFirstWithBuiltIns
                            ? "Built-in configs came with version 2.2."
                            : std::string(trimmed(error.what()));
    std::ranges::replace(cause, '\n', ' ');
    return "The OCIO config " + inQuotes(file) + " cannot be used by OpenColorIO " + ocio::GetVersion() +
           ": " + cause + (cause.ends_with('.') ? "" : ".");
}

template <class Work>
auto withOcioErrors(const std::string& file, const Work& work) {
    try {
        return work();
    } catch (const ocio::Exception& error) {
        throw InputError(describeFault(file, error) + " Mend it, or set render.display to filmic.");
    }
}

PixelTransform transformOf(const ocio::ConstProcessorRcPtr& processor) {
    return [cpu = processor->getDefaultCPUProcessor()](std::span<float> values) {
        ocio::PackedImageDesc row(values.data(), long(values.size() / 3), 1, 3);
        cpu->apply(row);
    };
}

} // namespace

std::string ocioConfigName() {
    const char* variable = std::getenv("OCIO");
    return variable != nullptr ? variable : "";
}

std::string faultOfOcioConfig() {
    const std::string file = ocioConfigName();
    try {
        ocio::Config::CreateFromFile(file.c_str());
        return {};
    } catch (const ocio::Exception& error) {
        return describeFault(file, error);
    }
}

OcioView openOcioView(const std::string& display, const std::string& view) {
    const std::string file = ocioConfigName();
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
