#pragma once // Internal: see app/api.

#include <string>
#include <string_view>
#include <vector>

namespace brisance {

/// Values are held in SI units, but for angles and focal lengths, which are degrees and millimetres as in
/// Blender.
enum class Dimension {
    None,
    Length,
    Time,
    Pressure,
    Temperature,
    Speed,
    Acceleration,
    Mass,
    Density,
    Angle,
    AngularSpeed,
    Viscosity,
    Conductivity,
    Diffusivity,
    MassFlux,
    Rate,
    FocalLength,
};

inline constexpr double kAtmosphere = 101325; // Pa

/// Reads "3 bar", "500 °C" or "0,5 m". A bare number is in `bareUnit`, or in SI units if that is empty.
/// Throws InputError.
double parseQuantity(std::string_view text, Dimension dimension, std::string_view bareUnit = {});

/// The unit in which an artist would read this value: atm for pressures, ms for short times.
std::string displayUnit(double value, Dimension dimension);
std::string formatQuantity(double value, Dimension dimension, int digits = 6);

/// Every accepted unit, SI first.
std::vector<std::string> unitNames(Dimension dimension);

} // namespace brisance
