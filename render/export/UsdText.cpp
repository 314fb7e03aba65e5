#include "render/export/UsdText.h"

#include "core/support/Bytes.h"
#include "core/support/Text.h"

namespace brisance {

UsdText::UsdText(std::ostream& out, const std::vector<std::string>& metadata) : _out(out) {
    _out << "#usda 1.0\n(\n    " << joined(metadata, "\n    ") << "\n)\n";
}

std::string UsdText::open(const std::string& type, std::string_view name,
                          const std::vector<std::string>& metadata) {
    const auto isDigit = [](char c) { return c >= '0' && c <= '9'; };
    std::string plain = name.empty() || isDigit(name[0]) ? "_" : "";
    for (const char c : name)
        plain += isDigit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') ? c : '_';
    std::string unique = plain;
    for (int number = 2; !_scopes.back().children.insert(unique).second; ++number)
        unique = plain + "_" + std::to_string(number);

    _out << '\n';
    line("def " + type + " " + inQuotes(unique) + (metadata.empty() ? "" : " ("));
    for (const std::string& entry : metadata)
        line("    " + entry);
    if (!metadata.empty())
        line(")");
    line("{");
    _scopes.push_back({_scopes.back().path + "/" + unique, {}});
    return _scopes.back().path;
}

void UsdText::close() {
    _scopes.pop_back();
    line("}");
}

void UsdText::line(std::string_view text) {
    _out << std::string(4 * (_scopes.size() - 1), ' ') << text << '\n';
}

void UsdText::samples(const std::string& declaration,
                      const std::vector<std::pair<double, std::string>>& values) {
    line(declaration + ".timeSamples = {");
    for (const auto& [frame, value] : values)
        line("    " + formatNumber(frame, 12) + ": " + value + ",");
    line("}");
}

std::string usdString(std::string_view text) {
    constexpr std::string_view special = "\"\\\n\r\t";
    std::string escaped;
    for (const char c : text) {
        if (const auto which = special.find(c); which != std::string_view::npos)
            escaped += {'\\', "\"\\nrt"[which]};
        else if (static_cast<unsigned char>(c) < ' ')
            escaped.append("\\x").append(hexDigits(c), 14);
        else
            escaped += c;
    }
    return inQuotes(escaped);
}

std::string usdTuple(const Vec3& vector, int digits) {
    std::string text = "(";
    for (int axis = 0; axis < 3; ++axis)
        text.append(formatNumber(vector[axis], digits)).append(axis < 2 ? ", " : ")");
    return text;
}

std::string usdNumbers(const std::vector<float>& values, int width, int digits) {
    constexpr float limit = 1e15F; // Larger values, and NaN, would overflow the digits, and are written as 0.
    float largest = 1e-6F;
    for (const float value : values)
        largest = std::abs(value) < limit ? std::max(largest, std::abs(value)) : largest;
    const int decimals = std::max(0, digits - int(std::ceil(std::log10(largest))));
    const double scale = std::pow(10, decimals);
    std::string text = "[";
    text.reserve(values.size() * (digits + 5));
    int component = 0;
    for (const float value : values) {
        // Written backward, from the last digit.
        std::array<char, 32> buffer;
        char* start = buffer.end();
        if (width > 1 && component == width - 1)
            *--start = ')';
        auto whole = std::abs(value) < limit ? std::uint64_t(std::llround(std::abs(value) * scale)) : 0;
        for (int place = 0; place <= decimals || whole > 0; ++place, whole /= 10) {
            if (place == decimals && place > 0)
                *--start = '.';
            *--start = char('0' + whole % 10);
        }
        if (value < 0)
            *--start = '-';
        if (width > 1 && component == 0)
            *--start = '(';
        if (text.size() > 1)
            *--start = ',';
        text.append(start, buffer.end() - start);
        component = component + 1 < width ? component + 1 : 0;
    }
    return text += ']';
}

} // namespace brisance
