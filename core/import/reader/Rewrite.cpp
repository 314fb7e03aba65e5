#include "core/import/reader/Rewrite.h"

#include "core/support/Error.h"
#include "core/support/Text.h"

#include <charconv>

namespace brisance {

Rewrite::Rewrite(Path named, MeshFileSystem& fileSystem, bool doublePrecision)
    : file(std::move(named)), disk(fileSystem), inDoublePrecision(doublePrecision) {
    supplement.snapsTransforms = doublePrecision;
}

std::string Rewrite::uniqueNodeName(const std::string& authored) {
    // Assimp drops a name of 1,024 bytes or more, and lengthens some itself.
    constexpr std::size_t kLongestName = 900;
    if (!authored.empty() && authored.size() <= kLongestName && _nodeNames.insert(authored).second)
        return authored;
    std::string name;
    for (std::size_t number = _nodeNames.size(); name.empty() || !_nodeNames.insert(name).second; ++number)
        name = "brisance-node-" + std::to_string(number);
    supplement.authoredNames[name] = authored;
    return name;
}

void Rewrite::warnOfIgnoredInterpolation() {
    warnings.emplace_back("The easing or stepping between its keys is ignored: it moves evenly from each to "
                          "the next. Bake the animation on export, or export it as glTF.");
}

std::vector<LensSample> zoomThrough(std::span<const double> times, std::span<const double> values,
                                    const LensToHalfWidth& halfWidthOf) {
    // An angle that changes evenly is no even change of focal length. From 60° to 10°, this many steps stay
    // within a thousandth of it.
    constexpr int kStepsBetweenFarKeys = 96;
    if (times.size() != values.size() || !std::ranges::is_sorted(times) ||
        std::ranges::adjacent_find(values, std::not_equal_to()) == values.end())
        return {};
    std::vector<LensSample> zoom{{times[0], halfWidthOf(values[0])}};
    for (std::size_t key = 1; key < times.size(); ++key) {
        const int steps = times[key] - times[key - 1] > kLongestBakedKeyGap ? kStepsBetweenFarKeys : 1;
        for (int step = 1; step <= steps; ++step) {
            const double part = double(step) / steps;
            zoom.push_back({std::lerp(times[key - 1], times[key], part),
                            halfWidthOf(std::lerp(values[key - 1], values[key], part))});
        }
    }
    const auto isLens = [](const LensSample& sample) {
        return sample.halfWidth > 0 && std::isfinite(sample.time + sample.halfWidth);
    };
    return std::ranges::all_of(zoom, isLens) ? zoom : std::vector<LensSample>();
}

std::string_view takeLine(std::string_view& text) {
    const std::string_view line(text.begin(),
                                std::ranges::find_if(text, [](char c) { return c == '\n' || c == '\r'; }));
    text.remove_prefix(line.size());
    text.remove_prefix(std::min<std::size_t>(text.starts_with("\r\n") ? 2 : 1, text.size()));
    return line;
}

std::string_view argumentOf(std::string_view line, std::string_view keyword) {
    const std::string_view rest = line.substr(line.starts_with(keyword) ? keyword.size() : line.size());
    return rest.starts_with(' ') || rest.starts_with('\t') ? trimmed(rest) : std::string_view();
}

std::vector<std::string_view> wordsOf(std::string_view text) {
    constexpr std::string_view kBlanks = " \t\r\n";
    std::vector<std::string_view> words;
    for (std::size_t begin = text.find_first_not_of(kBlanks); begin != std::string_view::npos;) {
        const std::size_t end = text.find_first_of(kBlanks, begin);
        words.push_back(text.substr(begin, end - begin));
        begin = text.find_first_not_of(kBlanks, end);
    }
    return words;
}

std::optional<double> numberIn(std::string_view word) {
    word.remove_prefix(word.starts_with('+') ? 1 : 0);
    double value = 0;
    const auto [rest, problem] = std::from_chars(word.data(), word.data() + word.size(), value);
    return problem == std::errc() && rest == word.data() + word.size() ? std::optional(value) : std::nullopt;
}

double parseDouble(std::string_view word) {
    if (const std::optional<double> value = numberIn(word))
        return *value;
    throw InputError(inQuotes(word) + " is not a number");
}

} // namespace brisance
