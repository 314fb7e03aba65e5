#pragma once // Internal: see app/api.

#include "core/scene/Ease.h"

#include <vector>

namespace brisance {

/// One number through its keys, as a cubic Hermite spline. It holds its first value before them, and its last
/// after.
class Curve {
public:
    struct Point {
        double at;
        double value;
        Ease ease = Ease::Smooth;
    };
    /// The slope that a smooth stretch has at a key. With each, a peak or a hold is flat.
    enum class Slopes {
        /// The harmonic mean of the chords beside it (Fritsch and Butland), which never overshoots. It eases
        /// in and out at the ends.
        Monotone,
        /// The same, but it leaves the first key and meets the last along their chords.
        MonotoneToEnds,
        /// The chord between its neighbours, which passes more evenly through keys that are unevenly spaced.
        CatmullRom
    };
    /// From one key to the next.
    struct Stretch {
        Point from;
        Point to;
        double firstSlope;
        double lastSlope;

        double valueAt(double at) const;
    };

    /// At least one, in any order, and no two at one place.
    explicit Curve(std::vector<Point> keys, Slopes slopes = Slopes::Monotone);

    double operator()(double at) const;
    double integral(double from, double to) const;
    /// Ascending.
    const std::vector<Point>& keys() const { return _keys; }
    /// The one that arrives at that key, which is not the first.
    Stretch stretchTo(std::size_t key) const;

private:
    double slopeAt(std::size_t key) const;

    std::vector<Point> _keys;
    Slopes _slopes;
};

/// One channel of a list of keys that each have an `ease`.
template <class Key, class ValueOf>
Curve curveThrough(const std::vector<Key>& keys, double Key::*at, const ValueOf& valueOf,
                   Curve::Slopes slopes = Curve::Slopes::Monotone) {
    std::vector<Curve::Point> points;
    points.reserve(keys.size());
    for (const Key& key : keys)
        points.push_back({key.*at, valueOf(key), key.ease});
    return Curve(std::move(points), slopes);
}

} // namespace brisance
