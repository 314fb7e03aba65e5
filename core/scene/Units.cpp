#include "core/scene/Units.h"

#include "core/support/Error.h"
#include "core/support/Math.h"
#include "core/support/Text.h"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace brisance {
namespace {

/// SI value = number × scale + offset
struct Unit {
    Dimension dimension;
    std::string_view name;
    double scale = 1;
    double offset = 0;
};

using enum Dimension;
constexpr Unit kUnits[] = {
    {None, ""},
    {None, "%", 0.01},
    {Length, "m"},
    {Length, "mm", 1e-3},
    {Length, "cm", 1e-2},
    {Length, "km", 1e3},
    {Length, "µm", 1e-6},
    {Length, "in", 0.0254},
    {Length, "ft", 0.3048},
    {Time, "s"},
    {Time, "ms", 1e-3},
    {Time, "µs", 1e-6},
    {Time, "min", 60},
    {Pressure, "Pa"},
    {Pressure, "hPa", 1e2},
    {Pressure, "kPa", 1e3},
    {Pressure, "MPa", 1e6},
    {Pressure, "GPa", 1e9},
    {Pressure, "mbar", 1e2},
    {Pressure, "bar", 1e5},
    {Pressure, "atm", kAtmosphere},
    {Pressure, "psi", 6894.757293168},
    {Temperature, "K"},
    {Temperature, "°C", 1, 273.15},
    {Temperature, "°F", 5.0 / 9, 459.67 * 5 / 9},
    {Speed, "m/s"},
    {Speed, "km/s", 1e3},
    {Speed, "km/h", 1 / 3.6},
    {Speed, "mph", 0.44704},
    {Speed, "ft/s", 0.3048},
    {Acceleration, "m/s²"},
    {Acceleration, "g", 9.80665},
    {Mass, "kg"},
    {Mass, "g", 1e-3},
    {Mass, "t", 1e3},
    {Mass, "lb", 0.45359237},
    {Density, "kg/m³"},
    {Density, "g/cm³", 1e3},
    {Angle, "°"},
    {Angle, "deg"},
    {Angle, "rad", 1 / kRadiansPerDegree},
    {AngularSpeed, "°/s"},
    {AngularSpeed, "deg/s"},
    {AngularSpeed, "rad/s", 1 / kRadiansPerDegree},
    {AngularSpeed, "rpm", 6},
    {Viscosity, "Pa·s"},
    {Conductivity, "W/(m·K)"},
    {Diffusivity, "m²/s"},
    {MassFlux, "kg/(m²·s)"},
    {Rate, "/s"},
    {Rate, "/ms", 1e3},
    {FocalLength, "mm"},
};

/// One spelling for the ways people type a unit: "kg/m^3" and "KG/M³", "C" and "°c", "us" and "µs".
std::string plainSpelling(std::string_view unit) {
    constexpr std::pair<std::string_view, std::string_view> swaps[] = {
        {"²", "2"},     {"³", "3"},   {"µ", "u"},  {"μ", "u"},  {"º", "°"}, {"·", ""},
        {"*", ""},      {"^", ""},    {"(", ""},   {")", ""},   {" ", ""},  {"\u00A0", ""},
        {"\u202F", ""}, {"deg", "°"}, {"°c", "c"}, {"°f", "f"}, {"°k", "k"}};
    std::string text = lowered(unit);
    for (const auto& [from, to] : swaps)
        for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
            text.replace(at, from.size(), to);
    return text;
}

const Unit& findUnit(std::string_view name, Dimension dimension) {
    const std::string wanted = plainSpelling(name);
    for (const Unit& unit : kUnits)
        if (unit.dimension == dimension && (wanted.empty() || plainSpelling(unit.name) == wanted))
            return unit;
    if (dimension == None)
        throw InputError("this value takes no unit, but has " + inQuotes(name));
    throw InputError(inQuotes(name) + " is not a unit for this value; use " +
                     joined(unitNames(dimension), ", "));
}

/// Turns a decimal comma into a point. "1,000" could mean either, so it is refused.
std::string withDecimalPoint(std::string_view text) {
    std::string result(text);
    const auto comma = result.find(',');
    if (comma == std::string::npos)
        return result;
    const auto end = std::min(result.find_first_not_of("0123456789", comma + 1), result.size());
    const bool thousands = end - comma == 4 && result.find_first_of("123456789") < comma;
    if (thousands || result.find('.') != std::string::npos || result.find(',', end) != std::string::npos)
        throw InputError(
            "the comma in " + inQuotes(text) +
            " could mark thousands or decimals; write thousands without it, and decimals with a point");
    result[comma] = '.';
    return result;
}

} // namespace

double parseQuantity(std::string_view text, Dimension dimension, std::string_view bareUnit) {
    const std::string plain = withDecimalPoint(trimmed(text));
    const char* const end = plain.data() + plain.size();
    double number = 0;
    const auto [rest, problem] =
        std::from_chars(plain.data() + (plain.starts_with('+') ? 1 : 0), end, number);
    if (problem != std::errc() || !std::isfinite(number))
        throw InputError(inQuotes(text) + " is not a number");
    const Unit& unit = findUnit(rest == end ? bareUnit : trimmed({rest, end}), dimension);
    return number * unit.scale + unit.offset;
}

std::string displayUnit(double value, Dimension dimension) {
    if (dimension == Pressure)
        return "atm";
    if (dimension == Length && value != 0 && std::abs(value) < 1e-3)
        return "µm";
    if (dimension == Time && std::abs(value) < 1)
        return "ms";
    return std::string(findUnit("", dimension).name);
}

std::string formatQuantity(double value, Dimension dimension, int digits) {
    const std::string name = displayUnit(value, dimension);
    const Unit& unit = findUnit(name, dimension);
    const bool spaced = !name.empty() && !name.starts_with("°");
    return formatNumber((value - unit.offset) / unit.scale, digits) + (spaced ? " " : "") + name;
}

std::vector<std::string> unitNames(Dimension dimension) {
    std::vector<std::string> names;
    for (const Unit& unit : kUnits)
        if (unit.dimension == dimension && !unit.name.empty())
            names.emplace_back(unit.name);
    return names;
}

} // namespace brisance
