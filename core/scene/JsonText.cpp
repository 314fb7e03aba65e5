#include "core/scene/JsonText.h"

#include "core/support/Error.h"
#include "core/support/Text.h"

#include <nlohmann/json.hpp>

#include <set>

namespace brisance {
namespace {

constexpr int kMaxNesting = 32;

/// Blanks each comma that only a closing bracket follows. Lines and columns keep their numbers.
void blankTrailingCommas(std::string& text) {
    constexpr auto none = std::string::npos;
    std::size_t comma = none;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const char c = text[i];
        if (text.compare(i, 2, "//") == 0) {
            i = std::min(text.find('\n', i), text.size());
        } else if (text.compare(i, 2, "/*") == 0) {
            i = std::min(text.find("*/", i + 2), text.size()) + 1;
        } else if (!trimmed({&c, 1}).empty()) {
            if ((c == '}' || c == ']') && comma != none)
                text[comma] = ' ';
            comma = c == ',' ? i : none;
            if (c == '"')
                for (++i; i < text.size() && text[i] != '"'; ++i)
                    i += text[i] == '\\' ? 1 : 0;
        }
    }
}

void appendJson(std::string& text, const Json& json, std::size_t depth) {
    if (!json.is_structured() || json.empty()) {
        text += json.dump(-1, ' ', false, Json::error_handler_t::replace);
        return;
    }
    const bool oneLine = json.is_array() && !json.front().is_structured();
    const std::string indent = oneLine ? "" : std::string("\n").append(2 * depth + 2, ' ');
    text += json.is_array() ? '[' : '{';
    for (auto entry = json.begin(); entry != json.end(); ++entry) {
        text.append(entry == json.begin() ? "" : oneLine ? ", " : ",").append(indent);
        if (json.is_object())
            text.append(Json(entry.key()).dump()).append(": ");
        appendJson(text, *entry, depth + 1);
    }
    text.append(indent, 0, indent.size() - 2).append(1, json.is_array() ? ']' : '}');
}

} // namespace

Json parseJson(std::string_view bytes) {
    std::string text = decodeText(bytes);
    blankTrailingCommas(text);
    std::vector<std::set<std::string>> openKeys;
    const auto watch = [&](int depth, Json::parse_event_t event, const Json& parsed) {
        if (depth > kMaxNesting)
            throw InputError("it nests more than " + std::to_string(kMaxNesting) + " levels deep");
        if (event == Json::parse_event_t::object_start)
            openKeys.emplace_back();
        if (event == Json::parse_event_t::object_end)
            openKeys.pop_back();
        if (event == Json::parse_event_t::key &&
            !openKeys.back().insert(lowered(parsed.get<std::string>())).second)
            throw InputError("the key " + parsed.dump() + " appears twice in one place; keep one");
        return true;
    };
    try {
        return Json::parse(text, watch, true, true);
    } catch (const Json::exception& error) {
        const std::string_view message = error.what();
        std::string cause(message.substr(message.find("] ") + 2));
        if (cause.find("UTF-8") != std::string::npos)
            cause += "; save the file as UTF-8";
        if (cause.find("backslash") != std::string::npos)
            cause += "; write paths with / or \\\\";
        throw InputError("not valid JSON: " + cause);
    }
}

std::string formatJson(const Json& json) {
    std::string text;
    appendJson(text, json, 0);
    return text + '\n';
}

} // namespace brisance
