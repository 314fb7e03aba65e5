#pragma once // Internal: see app/api.

#include "core/scene/Parameter.h"
#include "core/scene/ShotTiming.h"

// The window takes any time as a frame, such as `12 f`, and any frame as a time.

namespace brisance {

/// As Parameter::parseNumber. A length of time in frames is taken at the rate of the frame in view. A remark
/// in brackets, as a field shows one, is passed over.
double parseTyped(const Parameter& parameter, std::string_view text, std::string_view bareUnit,
                  const ShotTiming& timing, int frameInView);

/// Such as " (12 f)", for a moment of the shot. Empty for anything else.
std::string frameRemark(const Parameter& parameter, double number, const ShotTiming& timing);

} // namespace brisance
