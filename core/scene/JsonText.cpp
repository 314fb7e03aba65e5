#include "core/scene/JsonText.h"

#include "core/support/Error.h"
#include "core/support/Text.h"

#include <nlohmann/json.hpp>

#include <set>

namespace brisance {
namespace {

constexpr int kMaxNesting = 32;
constexpr std::size_t kMaxKeys = 1000;

/// The length of the quoted string that starts the text.
std::size_t quotedLength(std::string_view text) {
    std::size_t end = 1;
    while (end < text.size() && text[end] != '"')
        end += text[end] == '\\' ? 2 : 1;
    return std::min(end + 1, text.size());
}

/// A string with an escape that JSON does not know is a path typed on Windows, so all its backslashes are
/// meant.
std::string withMeantBackslashes(std::string_view quoted) {
    std::string doubled;
    bool isPath = false;
    for (std::size_t i = 0; i < quoted.size(); ++i) {
        doubled += quoted[i];
        if (quoted[i] != '\\' || i + 1 == quoted.size())
            continue;
        const char next = quoted[++i];
        const bool isCode = next == 'u' && quoted.substr(i + 1, 4).find_first_not_of(
                                               "0123456789abcdefABCDEF") == std::string_view::npos;
        isPath = isPath || !(isCode || std::string_view("\"\\/bfnrt").find(next) != std::string_view::npos);
        doubled.append(next == '"' || next == '\\' || isCode ? "" : "\\").append(1, next);
    }
    return isPath ? doubled : std::string(quoted);
}

/// Blanks each comma that only a closing bracket follows, and escapes backslashes. Lines keep their numbers.
std::string tidied(std::string_view text) {
    constexpr auto none = std::string::npos;
    std::string tidy;
    for (std::size_t comma = none, length = 0; !text.empty();
         text.remove_prefix(std::min(length, text.size()))) {
        const char c = text[0];
        length = 1;
        if (text.starts_with("//")) {
            length = text.find('\n');
        } else if (text.starts_with("/*")) {
            length = std::min(text.find("*/", 2), text.size()) + 2;
        } else if (!trimmed({&c, 1}).empty()) {
            if ((c == '}' || c == ']') && comma != none)
                tidy[comma] = ' ';
            comma = c == ',' ? tidy.size() : none;
            length = c == '"' ? quotedLength(text) : 1;
        }
        tidy += c == '"' ? withMeantBackslashes(text.substr(0, length)) : text.substr(0, length);
    }
    return tidy;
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
    const std::string text = tidied(decodeText(bytes));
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
        if (!openKeys.empty() && openKeys.back().size() > kMaxKeys)
            throw InputError("it has more than " + std::to_string(kMaxKeys) + " keys in one place");
        // A watched parse searches a list again for each item that it keeps, so this one keeps none.
        return event != Json::parse_event_t::object_end && event != Json::parse_event_t::array_end &&
               event != Json::parse_event_t::value;
    };
    try {
        std::ignore = Json::parse(text, watch, true, true);
        return Json::parse(text, nullptr, true, true);
    } catch (const Json::exception& error) {
        const std::string_view message = error.what();
        std::string cause(message.substr(message.find("] ") + 2, 400));
        if (cause.find("UTF-8") != std::string::npos)
            cause += "; save the file as UTF-8";

        throw InputError("not valid JSON: " + cause);
    }
}

Json shortNumber(double value) {
    // Adding 0 turns −0 into 0.
    return Json::parse(formatNumber(value + 0.0));
}

std::string formatJson(const Json& json) {
    std::string text;
    appendJson(text, json, 0);
    return text + '\n';
}

} // namespace brisance
