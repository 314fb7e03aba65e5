#pragma once // Internal: see app/api.

#include "render/viewport/Picking.h"
#include "ui/view/ViewportWidget.h"

namespace brisance {

/// The shape under that pixel, but for those of the items to `ignore`.
std::optional<Pick> pickAt(const ViewportWidget& viewport, const Pixel& pixel,
                           const std::vector<Item>& ignore = {});

struct Support {
    Spot spot;
    bool onSection = false;
};

/// What something could be put on at that pixel: an object, the ground, or if allowed the section.
std::optional<Support> supportAt(const ViewportWidget& viewport, const Pixel& pixel,
                                 const std::vector<Item>& ignore, bool sectionCounts);

/// Moves the items together until they rest there. Probes and cameras stand clear of a solid. Throws
/// InputError.
void restItems(Scene& scene, ModelLibrary& library, const std::vector<Item>& items, const Support& support,
               double time);

} // namespace brisance
