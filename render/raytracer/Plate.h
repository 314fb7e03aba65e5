#pragma once

#include "core/support/Files.h"
#include "render/Light.h"
#include <QImage>

namespace brisance {

/// The artist's picture behind the scene, stretched over the view.
class Plate {
public:
    Plate() = default;
    /// A run of # in the file's name stands for the frame's number. Throws InputError.
    Plate(const Path& file, int number);

    /// From 0 to 1, rightward and upward. It is filtered as its own values, not as light.
    Colour at(const Eigen::Vector2f& st) const;

private:
    QImage _picture;
};

} // namespace brisance
