#pragma once // Internal: see app/api.

#include <nlohmann/json_fwd.hpp>

#include <string>
#include <string_view>

namespace brisance {

using Json = nlohmann::ordered_json;

/// Parses JSON as people save it: any Unicode encoding, comments, trailing commas. Refuses repeated keys and
/// deep nesting. Throws InputError with the line and column.
Json parseJson(std::string_view bytes);

/// Indented, with lists of plain values kept on one line.
std::string formatJson(const Json& json);

/// A float to six digits, and not with all those of the nearest double.
Json shortNumber(double value);

} // namespace brisance
