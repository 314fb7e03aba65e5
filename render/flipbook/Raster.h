#pragma once // Internal: see app/api.

#include "core/support/Math.h"

#include <tbb/parallel_for.h>

#include <vector>

namespace brisance {

/// A point or a step in the plane of a flipbook's view: metres, rightward and upward.
using PlanePoint = Eigen::Array2f;
using PlaneBox = Eigen::AlignedBox2f;

/// From 0 to 1 as `part` is, and level at both ends.
inline float smoothStep(float part) {
    const float t = std::clamp(part, 0.0F, 1.0F);
    return t * t * (3 - 2 * t);
}

/// Square pixels in that plane, from the bottom row. `T` is an Eigen array of floats.
template <class T>
class Raster {
public:
    Raster() = default;
    /// All zero.
    Raster(const PlanePoint& corner, float pixel, int width, int height)
        : _corner(corner), _pixel(pixel), _width(width), _height(height),
          _values(std::size_t(width) * height, T::Zero()) {}
    /// It covers the box, and a pixel more on every side.
    static Raster around(const PlaneBox& box, float pixel) {
        const Eigen::Array2i size = (box.sizes().array() / pixel).ceil().template cast<int>() + 2;
        return {box.min().array() - pixel, pixel, size.x(), size.y()};
    }
    /// With the pixels of another, and all zero.
    template <class Other>
    static Raster like(const Raster<Other>& other) {
        return {other.corner(), other.pixel(), other.width(), other.height()};
    }

    bool empty() const { return _values.empty(); }
    int width() const { return _width; }
    int height() const { return _height; }
    float pixel() const { return _pixel; }
    const PlanePoint& corner() const { return _corner; }
    PlanePoint centre(int x, int y) const { return _corner + _pixel * (PlanePoint(x, y) + 0.5F); }
    const std::vector<T>& values() const { return _values; }
    T& operator()(int x, int y) { return _values[std::size_t(y) * _width + x]; }
    const T& operator()(int x, int y) const { return _values[std::size_t(y) * _width + x]; }

    bool covers(const PlanePoint& point) const {
        const PlanePoint place = point - _corner;
        return place.x() > 0 && place.y() > 0 && place.x() < _pixel * float(_width) &&
               place.y() < _pixel * float(_height);
    }
    /// Bilinear. Beyond its sides it is the nearest value within. It must not be empty.
    EIGEN_ALWAYS_INLINE T at(const PlanePoint& point) const {
        const float u = std::clamp((point.x() - _corner.x()) / _pixel - 0.5F, 0.0F, float(_width - 1));
        const float v = std::clamp((point.y() - _corner.y()) / _pixel - 0.5F, 0.0F, float(_height - 1));
        const int x = int(u);
        const int y = int(v);
        const T* low = &(*this)(x, y);
        const T* high = y + 1 < _height ? low + _width : low;
        const int next = x + 1 < _width ? 1 : 0;
        const float s = u - float(x);
        const float t = v - float(y);
        return (1 - s) * (1 - t) * low[0] + s * (1 - t) * low[next] + (1 - s) * t * high[0] +
               s * t * high[next];
    }
    /// The same, but zero beyond its sides.
    EIGEN_ALWAYS_INLINE T within(const PlanePoint& point) const {
        return covers(point) ? at(point) : T::Zero();
    }

    /// Calls visit(x, y, value) for every pixel, from several threads.
    template <class Visit>
    void forEach(const Visit& visit) {
        tbb::parallel_for(0, _height, [&](int y) {
            for (int x = 0; x < _width; ++x)
                visit(x, y, (*this)(x, y));
        });
    }

    /// The means of blocks of 2 × 2, with zeros beyond its sides.
    Raster halved() const {
        Raster half(_corner, 2 * _pixel, (_width + 1) / 2, (_height + 1) / 2);
        for (int y = 0; y < _height; ++y)
            for (int x = 0; x < _width; ++x)
                half(x / 2, y / 2) += 0.25F * (*this)(x, y);
        return half;
    }

private:
    PlanePoint _corner{0, 0};
    float _pixel = 1;
    int _width = 0;
    int _height = 0;
    std::vector<T> _values;
};

/// Divides values by the weight that they were multiplied by, which is their element `weight`. Those with
/// less than `faint` of it are filled from their surroundings, by pull-push interpolation.
template <class T>
void unpremultiplyAndBleed(Raster<T>& raster, int weight, float faint) {
    Raster<T> coarse;
    if (raster.width() > 1 || raster.height() > 1) {
        coarse = raster.halved();
        unpremultiplyAndBleed(coarse, weight, faint / 4);
    }
    raster.forEach([&](int x, int y, T& value) {
        const float own = value[weight];
        if (own < faint && !coarse.empty())
            value = (value + (faint - own) * coarse.at(raster.centre(x, y))) / faint;
        else if (own > 0)
            value /= own;
    });
}

} // namespace brisance
