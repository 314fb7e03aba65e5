#pragma once // Internal: see app/api.

#include "render/contents/Section.h"
#include "render/optics/Light.h"

namespace brisance {

/// Colours for a quantity: dark at its value in still air, through fire to white above it and blue below. The
/// scale is stretched near still air, so that a faint wave shows beside a strong one.
struct ColourScale {
    Quantity quantity = Quantity::Pressure;
    float low = 0;
    float still = 0;
    float high = 1;

    /// Covers all but the section's most extreme values, with round ends.
    static ColourScale fitting(const Section& section);

    /// From −1 at `low`, through 0 at `still`, to 1 at `high`.
    float placeOf(float value) const;
    float valueAt(float place) const;
    Rgb colourAt(float place) const;
    bool operator==(const ColourScale&) const = default;
};

struct SectionImage {
    int width = 0;
    int height = 0;
    std::vector<Rgb> pixels; ///< From the bottom row.
};

/// Values are interpolated before they are coloured, which keeps a shock's edge smooth.
SectionImage paintSection(const Section& section, const ColourScale& scale);

} // namespace brisance
