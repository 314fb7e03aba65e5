#include "render/Paint.h"

namespace brisance {

Paint paintOf(Material material) {
    constexpr std::array<std::array<double, 3>, 8> colours{{
        {0.66, 0.66, 0.64}, // concrete
        {0.68, 0.36, 0.27}, // brick
        {0.58, 0.78, 0.84}, // glass
        {0.88, 0.86, 0.80}, // ceramic
        {0.50, 0.56, 0.64}, // steel
        {0.72, 0.55, 0.34}, // wood
        {0.32, 0.62, 0.52}, // plastic
        {0.86, 0.82, 0.52}, // foam
    }};
    return {Vec3(colours[std::size_t(material)].data()), material == Material::Glass ? 0.35 : 1};
}

/// A fresh break is paler than a weathered face, and glass is seen along its depth there.
Paint innerPaintOf(Material material) {
    if (material == Material::Glass)
        return {{0.62, 0.90, 0.82}};
    return {0.72 * paintOf(material).colour + Vec3(0.27, 0.24, 0.19)};
}

} // namespace brisance
