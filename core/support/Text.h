#pragma once // Internal: see app/api.

#include <string>
#include <string_view>
#include <vector>

// Text helpers. None depends on the C locale, which Qt changes at start-up.
namespace brisance {

std::string lowered(std::string_view text);
std::string_view trimmed(std::string_view text);
bool equalsIgnoringCase(std::string_view a, std::string_view b);
std::vector<std::string> split(std::string_view text, char separator);
std::string joined(const std::vector<std::string>& parts, std::string_view separator);
std::string inQuotes(std::string_view text);

/// The number to `digits` significant digits, with a decimal point.
std::string formatNumber(double value, int digits = 6);
std::string formatBytes(double bytes);
/// "42 s", "3 min 05 s" or "1 h 20 min".
std::string formatDuration(double seconds);
/// `stem.0007.extension`
std::string numberedName(std::string_view stem, int number, std::string_view extension);

/// The candidate that takes the fewest edits to reach from `text`.
std::string nearestName(std::string_view text, const std::vector<std::string>& candidates);

/// Whether the bytes start like UTF-16, by their byte-order mark or their zero bytes.
bool looksLikeUtf16(std::string_view bytes);
/// Text as editors save it (UTF-8 or UTF-16, with or without a byte-order mark) as plain UTF-8.
std::string decodeText(std::string_view bytes);

/// The bytes if they are UTF-8, and else the same read as Latin-1.
std::string asUtf8(std::string_view bytes);

/// One CSV field that a spreadsheet shows as text, whatever it holds.
std::string csvField(std::string_view text);

} // namespace brisance
