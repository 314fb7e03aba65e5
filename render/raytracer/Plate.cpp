#include "render/raytracer/Plate.h"

#include "core/support/Error.h"
#include "core/support/NamePattern.h"

namespace brisance {

Plate::Plate(const Path& file, int number, const ViewTransform& view, const std::string& space) {
    if (file.empty())
        throw InputError("render.backdrop is plate, but render.plate names no picture.");
    _image = readImage(file.parent_path() / NamePattern(file.filename().string()).with(number), "plate");
    view.linearise(_image, space);
}

Colour Plate::at(const Eigen::Vector2f& st) const {
    const Colour value = _image.at(st.x() * float(_image.width), (1 - st.y()) * float(_image.height));
    return _image.isLinear ? value : lightFromDisplay(value);
}

} // namespace brisance
