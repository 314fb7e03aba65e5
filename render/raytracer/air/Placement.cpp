#include "render/raytracer/air/Placement.h"

namespace brisance {

Placement::Placement(const Transform& momentFromOwn)
    : _isMoved(true), _momentFromOwn(momentFromOwn.cast<float>()),
      _ownFromMoment(momentFromOwn.inverse().cast<float>()) {}

float Placement::size() const {
    return std::cbrt(std::abs(_momentFromOwn.linear().determinant()));
}

} // namespace brisance
