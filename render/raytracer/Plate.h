#pragma once // Internal: see app/api.

#include "render/images/ViewTransform.h"

#include <QImage>

namespace brisance {

/// The artist's picture behind the scene, stretched over the view.
class Plate {
public:
    Plate() = default;
    /// A run of # or a %04d in the file's name stands for the frame's number. `space` is as
    /// render.plate_space. Throws InputError.
    Plate(const Path& file, int number, const ViewTransform& view = {}, const std::string& space = {});

    /// Linear light. `st` runs from 0 to 1, rightward and upward.
    Colour at(const Eigen::Vector2f& st) const;
    bool hasSize(int width, int height) const { return _image.width == width && _image.height == height; }

private:
    Image _image;
};

} // namespace brisance
