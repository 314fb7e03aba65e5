#include "render/optics/Paint.h"

#include "core/stage/MaterialTable.h"

namespace brisance {

Paint paintOf(Material material) {
    const MaterialLook& look = materialRow(material).look;
    return {look.colour, look.opacity};
}

/// A fresh break is paler than a weathered face.
Paint innerPaintOf(Material material) {
    const MaterialLook& look = materialRow(material).look;
    return {look.crackColour.value_or(Vec3(0.72 * look.colour + Vec3(0.27, 0.24, 0.19)))};
}

} // namespace brisance
