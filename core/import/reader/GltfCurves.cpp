#include "core/import/reader/GltfCurves.h"

namespace brisance {

namespace {

/// A step comes early by this share of its time, a few times single precision. A frame that falls on the key
/// then shows the new value, however the two times were rounded.
constexpr float kStepAdvance = 4 * std::numeric_limits<float>::epsilon();
/// How far a chord may stray from the spline: in metres, or in a quaternion's components.
constexpr double kSplineTolerance = 1e-4;
/// Bounds the keys that one span becomes. It then strays by under a ten-thousandth of its length.
constexpr double kMostChordsPerSpan = 128;

void addLinearKey(GltfCurve& curve, float time, std::span<const float> value) {
    curve.times.numbers.push_back(time);
    curve.values.numbers.insert(curve.values.numbers.end(), value.begin(), value.end());
}

} // namespace

GltfCurve linearFromSteps(const GltfCurve& steps) {
    GltfCurve linear{{}, {steps.values.width, {}}};
    for (std::size_t key = 0; key < steps.times.count(); ++key) {
        float time = steps.times.numbers[key];
        if (key > 0 && !std::ranges::equal(steps.values[key], steps.values[key - 1])) {
            time = std::max(time * (1 - kStepAdvance), linear.times.numbers.back());
            addLinearKey(linear, time, steps.values[key - 1]);
        }
        addLinearKey(linear, time, steps.values[key]);
    }
    return linear;
}

GltfCurve linearFromSpline(const GltfCurve& spline) {
    using Value = Eigen::Vector4d;
    enum Role { InTangent, Point, OutTangent, RoleCount };
    const std::size_t width = spline.values.width;
    const auto element = [&](std::size_t key, Role role) {
        Value value = Value::Zero();
        std::ranges::copy(spline.values[key * RoleCount + role], value.data());
        return value;
    };
    GltfCurve linear{{}, {width, {}}};
    const auto add = [&](double time, const Value& value) {
        const Eigen::Vector4f single = (width == 4 ? value.normalized() : value).cast<float>();
        addLinearKey(linear, float(time), {single.data(), width});
    };
    const std::vector<float>& times = spline.times.numbers;
    for (std::size_t key = 0; key + 1 < times.size(); ++key) {
        // The span is a + b u + c u² + d u³, for u from 0 to 1.
        const double duration = double(times[key + 1]) - times[key];
        const Value a = element(key, Point);
        const Value b = duration * element(key, OutTangent);
        const Value rise = element(key + 1, Point) - a;
        const Value endSlope = duration * element(key + 1, InTangent);
        const Value c = 3 * rise - 2 * b - endSlope;
        const Value d = b + endSlope - 2 * rise;
        // A chord over a length h of u strays by at most h² / 8 of the second derivative.
        double bend = std::max((2 * c).norm(), (2 * c + 6 * d).norm());
        // Normalising bends a quaternion's path too.
        bend += width == 4 ? rise.squaredNorm() : 0;
        const double wanted = std::ceil(std::sqrt(bend / (8 * kSplineTolerance)));
        const int chords = wanted > 1 ? int(std::min(wanted, kMostChordsPerSpan)) : 1;
        for (int chord = 0; chord < chords; ++chord) {
            const double u = double(chord) / chords;
            const double time = times[key] + u * duration;
            // Two keys at one time would be a jump.
            if (chord == 0 || (float(time) > linear.times.numbers.back() && float(time) < times[key + 1]))
                add(time, a + u * (b + u * (c + u * d)));
        }
    }
    add(times.back(), element(times.size() - 1, Point));
    return linear;
}

} // namespace brisance
