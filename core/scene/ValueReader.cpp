#include "core/scene/ValueReader.h"

#include "core/support/Error.h"
#include "core/support/Text.h"

#include <nlohmann/json.hpp>

namespace brisance {
namespace {

constexpr std::size_t kMaxTextBytes = 4096;

double readNumber(const Parameter& parameter, const Json& json) {
    if (json.is_string())
        return parameter.parseNumber(json.get<std::string>());
    if (!json.is_number())
        throw InputError("expected a number, not " + excerpt(json));
    return json.get<double>();
}

bool readFlag(const Json& json) {
    const std::string word = lowered(json.is_string() ? json.get<std::string>() : excerpt(json));
    if (word != "true" && word != "false" && word != "1" && word != "0")
        throw InputError("expected true or false, not " + excerpt(json));
    return word == "true" || word == "1";
}

std::string readText(const Json& json) {
    if (!json.is_string())
        throw InputError("expected text in quotes, not " + excerpt(json));
    const auto& text = json.get_ref<const std::string&>();
    if (text.size() > kMaxTextBytes)
        throw InputError("text may be " + std::to_string(kMaxTextBytes) + " bytes long at most");
    if (text.find('\0') != std::string::npos || json.dump(-1, ' ', false, Json::error_handler_t::ignore) !=
                                                    json.dump(-1, ' ', false, Json::error_handler_t::replace))
        throw InputError(excerpt(json) + " is not UTF-8 text");
    return text;
}

/// Takes Windows's separators, even where JSON has read one as an escape: "meshes\tank.obj" holds a tab.
std::string resolvedPath(std::string text, const Path& folder) {
    std::ranges::replace(text, '\\', '/');
    constexpr std::string_view escaped = "\b\f\n\r\t";
    if (std::error_code missing; !std::filesystem::exists(folder / text, missing))
        for (auto at = text.find_first_of(escaped); at != std::string::npos; at = text.find_first_of(escaped))
            text.replace(at, 1, {'/', "bfnrt"[escaped.find(text[at])]});
    return (folder / text).lexically_normal().string();
}

} // namespace

std::string excerpt(const Json& json) {
    const std::string text = json.dump(-1, ' ', true, Json::error_handler_t::replace);
    return text.size() > 40 ? text.substr(0, 40) + "…" : text;
}

Value readValue(const Parameter& parameter, const Json& json, const Path& folder) {
    switch (parameter.kind) {
    case Kind::Flag:
        return readFlag(json);
    case Kind::Quantity:
        return readNumber(parameter, json);
    case Kind::Integer: {
        const double number = readNumber(parameter, json);
        if (number != std::round(number) || std::abs(number) > 1e9)
            throw InputError("expected a whole number from " + formatNumber(parameter.min, 9) + " to " +
                             formatNumber(parameter.max, 9) + ", not " + excerpt(json));
        return static_cast<int>(number);
    }
    case Kind::Vector:
        if (json.is_string() && parameter.special && json == parameter.specialName)
            return Vec3(Vec3::Constant(*parameter.special));
        if (parameter.key == "scale" && !json.is_array())
            return Vec3(Vec3::Constant(readNumber(parameter, json)));
        if (!json.is_array() || json.size() != 3)
            throw InputError("expected three numbers such as [0, 0, 1], not " + excerpt(json));
        return Vec3(readNumber(parameter, json[0]), readNumber(parameter, json[1]),
                    readNumber(parameter, json[2]));
    default:
        if (parameter.holdsAnyValue && !json.is_string())
            return readText(json.dump());
        const std::string text = readText(json);
        return parameter.kind == Kind::File && !text.empty() ? resolvedPath(text, folder) : text;
    }
}

Json jsonOfText(const std::string& text, const Parameter* parameter) {
    if (parameter != nullptr && parameter->kind == Kind::Vector && !text.starts_with('[') &&
        text.find(',') != std::string::npos)
        return split(text, ',');
    if (parameter != nullptr && (parameter->kind == Kind::Text || parameter->kind == Kind::File))
        return text;
    return text.starts_with('[') || text.starts_with('{') || text.starts_with('"') ? parseJson(text)
                                                                                   : Json(text);
}

} // namespace brisance
