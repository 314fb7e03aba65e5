#pragma once // Internal: see app/api.

#include "core/scene/Scene.h"
#include "render/images/Image.h"
#include "render/images/OcioView.h"

#include <optional>

namespace brisance {

/// How linear light is shown: by the filmic curve, or by a view of the studio's OpenColorIO config.
class ViewTransform {
public:
    /// The filmic curve.
    ViewTransform() = default;
    /// Under the automatic display, a config that cannot be read gives the filmic curve. Throws InputError.
    explicit ViewTransform(const Scene& scene);

    /// In place, to a display's values from 0 to 1.
    void show(std::span<Colour> light) const;
    /// Makes a plate linear, if the config has a say in that. `space` is as render.plate_space.
    void linearise(Image& plate, const std::string& space) const;
    /// Whether rounding to 8 bits should be dithered, so that a smooth sky has no bands.
    bool dithers() const { return _dithers; }

private:
    std::optional<OcioView> _ocio;
    bool _lacksItsConfig = false;
    bool _dithers = false;
};

/// Says so, in sentences, if the scene would use OpenColorIO and gets the filmic curve instead.
std::optional<std::string> warningAboutView(const Scene& scene);

} // namespace brisance
