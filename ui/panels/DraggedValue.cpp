#include "ui/panels/DraggedValue.h"

namespace brisance {

namespace {

/// About what one pixel should add.
double dragStep(const Parameter& parameter, const Scene& scene, double start) {
    if (parameter.kind == Kind::Integer)
        return std::max(0.12, std::abs(start) / 200);
    if (parameter.max - parameter.min <= 40)
        return (parameter.max - parameter.min) / 400;
    switch (parameter.dimension) {
    case Dimension::Length:
        return (scene.domain.max - scene.domain.min).maxCoeff() / 1000;
    case Dimension::Angle:
        return 0.5;
    case Dimension::Time:
        return scene.time.duration / 500;
    case Dimension::Speed:
    case Dimension::AngularSpeed:
        return std::max(0.2, std::abs(start) / 200);
    default:
        return std::max(std::abs(start), 4.0) / 200;
    }
}

} // namespace

double draggedValue(const Parameter& parameter, const Scene& scene, double start, double pixels) {
    double value = 0;
    // What can only be above zero spans decades, and is dragged by ratios.
    if (parameter.kind != Kind::Integer &&
        (parameter.key == "scale" || (parameter.min > 0 && parameter.max > 1))) {
        const double unit = parameter.dimension == Dimension::Pressure ? kAtmosphere : 1;
        const double wanted = start * std::exp(pixels / 200) / unit;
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
