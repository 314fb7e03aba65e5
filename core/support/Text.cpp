#include "core/support/Text.h"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <numeric>

namespace brisance {
namespace {

/// Levenshtein distance, keeping one row of the table.
std::size_t editDistance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (std::size_t i = 0; i < a.size(); ++i) {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 0; j < b.size(); ++j) {
            const std::size_t replaced = diagonal + (a[i] == b[j] ? 0 : 1);
            diagonal = row[j + 1];
            row[j + 1] = std::min({replaced, row[j] + 1, row[j + 1] + 1});
        }
    }
    return row.back();
}

void appendUtf8(std::string& text, char32_t code) {
    const int tail = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    constexpr std::array<char32_t, 4> lead{0x00, 0xC0, 0xE0, 0xF0};
    text += static_cast<char>(lead[tail] | code >> (6 * tail));
    for (int i = tail - 1; i >= 0; --i)
        text += static_cast<char>(0x80 | (code >> (6 * i) & 0x3F));
}

std::string padded(long long number, std::size_t width) {
    const std::string digits = std::to_string(std::abs(number));
    return (number < 0 ? "-" : "") + std::string(width - std::min(width, digits.size()), '0') + digits;
}

} // namespace

std::string lowered(std::string_view text) {
    std::string result(text);
    for (char& c : result)
        if (c >= 'A' && c <= 'Z')
            c = static_cast<char>(c - 'A' + 'a');
    return result;
}

std::string_view trimmed(std::string_view text) {
    constexpr std::string_view blank = " \t\r\n";
    const auto first = text.find_first_not_of(blank);
    if (first == std::string_view::npos)
        return {};
    return text.substr(first, text.find_last_not_of(blank) - first + 1);
}

bool equalsIgnoringCase(std::string_view a, std::string_view b) {
    return a.size() == b.size() && lowered(a) == lowered(b);
}

std::vector<std::string> split(std::string_view text, char separator) {
    std::vector<std::string> parts(1);
    for (const char c : text) {
        if (c == separator)
            parts.emplace_back();
        else
            parts.back() += c;
    }
    return parts;
}

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
    std::string text;
    for (std::size_t i = 0; i < parts.size(); ++i)
        text.append(i > 0 ? separator : "").append(parts[i]);
    return text;
}

std::string inQuotes(std::string_view text) {
    return std::string(1, '"').append(text).append(1, '"');
}

std::string formatNumber(double value, int digits) {
    std::array<char, 48> buffer{};
    const double withoutNegativeZero = value == 0 ? 0 : value;
    const auto written = std::to_chars(buffer.data(), buffer.data() + buffer.size(), withoutNegativeZero,
                                       std::chars_format::general, digits);
    return {buffer.data(), written.ptr};
}

std::string formatBytes(double bytes) {
    constexpr std::array units{"bytes", "kB", "MB", "GB", "TB", "PB", "EB"};
    std::size_t unit = 0;
    constexpr double kRoundsToAThousand = 999.5; // At three digits.
    for (; bytes >= kRoundsToAThousand && unit + 1 < units.size(); ++unit)
        bytes /= 1000;
    return formatNumber(bytes, 3) + " " + units[unit];
}

std::string formatDuration(double seconds) {
    const long long whole = std::llround(seconds);
    if (whole < 60)
        return std::to_string(whole) + " s";
    if (whole < 3600)
        return std::to_string(whole / 60) + " min " + padded(whole % 60, 2) + " s";
    return std::to_string(whole / 3600) + " h " + padded(whole / 60 % 60, 2) + " min";
}

std::string numberedName(std::string_view stem, int number, std::string_view extension) {
    return joined({std::string(stem), padded(number, 4), std::string(extension)}, ".");
}

std::string nearestName(std::string_view text, const std::vector<std::string>& candidates) {
    const std::string wanted = lowered(text);
    const auto nearest = std::ranges::min_element(
        candidates, {}, [&](const std::string& name) { return editDistance(wanted, lowered(name)); });
    return nearest == candidates.end() ? std::string() : *nearest;
}

bool looksLikeUtf16(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF"))
        return true;
    const auto zero = [&](std::size_t i) { return bytes[i] == 0; };
    return bytes.size() >= 4 && zero(0) != zero(1) && zero(0) == zero(2) && zero(1) == zero(3);
}

std::string decodeText(std::string_view bytes) {
    if (!looksLikeUtf16(bytes))
        return std::string(bytes.substr(bytes.starts_with("\xEF\xBB\xBF") ? 3 : 0));
    const std::size_t high = bytes[0] == '\xFE' || bytes[0] == 0 ? 0 : 1;
    const auto unit = [&](std::size_t i) {
        return char32_t(static_cast<unsigned char>(bytes[i + high]) << 8 |
                        static_cast<unsigned char>(bytes[i + 1 - high]));
    };
    std::string text;
    for (std::size_t i = unit(0) == 0xFEFF ? 2 : 0; i + 1 < bytes.size(); i += 2) {
        char32_t code = unit(i);
        // A surrogate pair.
        if (code >= 0xD800 && code < 0xDC00 && i + 3 < bytes.size()) {
            i += 2;
            code = 0x10000 + ((code & 0x3FF) << 10 | (unit(i) & 0x3FF));
        }
        appendUtf8(text, code);
    }
    return text;
}

std::string asUtf8(std::string_view bytes) {
    bool isValid = true;
    int owed = 0;
    std::string fromLatin;
    for (const unsigned char byte : bytes) {
        const int ones = std::countl_one(byte);
        isValid = isValid && (owed > 0) == (ones == 1) && ones <= 4;
        owed = owed > 0 ? owed - 1 : std::max(0, ones - 1);
        if (ones > 0)
            fromLatin += char(0xC0 | byte >> 6);
        fromLatin += char(ones > 0 ? 0x80 | (byte & 0x3F) : byte);
    }
    return isValid && owed == 0 ? std::string(bytes) : fromLatin;
}

std::string csvField(std::string_view text) {
    // Spreadsheets run a field that starts with one of these as a formula, quoted or not.
    const bool formula = text.find_first_of("=+-@\t\r") == 0;
    if (!formula && text.find_first_of(",\"\r\n") == std::string_view::npos)
        return std::string(text);
    std::string field = formula ? "\"'" : "\"";
    for (const char c : text)
        field.append(c == '"' ? 2 : 1, c);
    return field + '"';
}

} // namespace brisance
