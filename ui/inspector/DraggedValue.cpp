#include "ui/inspector/DraggedValue.h"

namespace brisance {

namespace {

/// A comfortable drag. It changes a value by about its own size, or by a factor of e.
constexpr double kStrokePixels = 200;
/// A range no wider than this is a slider: two strokes cover it.
constexpr double kMaxSliderRange = 40;
/// A length is dragged across the domain, and a time through the shot, in this many pixels.
constexpr double kDomainPixels = 1000;
constexpr double kShotPixels = 500;
// For a pixel, so that a value near 0 still moves.
constexpr double kMinIntegerStep = 0.12;
constexpr double kMinSpeedStep = 0.2;
constexpr double kMinMagnitude = 4;
constexpr double kAngleStep = 0.5;

/// About what one pixel should add.
double dragStep(const Parameter& parameter, const Scene& scene, double start) {
    if (parameter.kind == Kind::Integer)
        return std::max(kMinIntegerStep, std::abs(start) / kStrokePixels);
    if (parameter.max - parameter.min <= kMaxSliderRange)
        return (parameter.max - parameter.min) / (2 * kStrokePixels);
    switch (parameter.dimension) {
    case Dimension::Length:
        return (scene.domain.max - scene.domain.min).maxCoeff() / kDomainPixels;
    case Dimension::Angle:
        return kAngleStep;
    case Dimension::Time:
        return scene.time.duration / kShotPixels;
    case Dimension::Speed:
    case Dimension::AngularSpeed:
        return std::max(kMinSpeedStep, std::abs(start) / kStrokePixels);
    default:
        return std::max(std::abs(start), kMinMagnitude) / kStrokePixels;
    }
}

} // namespace

double draggedValue(const Parameter& parameter, const Scene& scene, double start, double pixels) {
    double value = 0;
    // A quantity that is always positive spans decades, so it is dragged on a logarithmic scale.
    if (parameter.kind != Kind::Integer &&
        (parameter.key == "scale" || (parameter.min > 0 && parameter.max > 1))) {
        const double unit = parameter.dimension == Dimension::Pressure ? kAtmosphere : 1;
        const double wanted = start * std::exp(pixels / kStrokePixels) / unit;
        const double step = decadeOf(std::abs(wanted)) / 100;
        value = roundedTo(wanted, step) * unit;
    } else {
        const double step = dragStep(parameter, scene, start);
        const double grain = parameter.kind == Kind::Integer ? std::max(1.0, decadeOf(step)) : decadeOf(step);
        value = roundedTo(start + pixels * step, grain) + 0.0;
    }
    return std::clamp(value, parameter.min, parameter.max);
}

} // namespace brisance
