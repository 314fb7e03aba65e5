#include "core/meshreader/Rewrite.h"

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

double parseDouble(std::string_view word) {
    word.remove_prefix(word.starts_with('+') ? 1 : 0);
    double value = 0;
    const auto [rest, problem] = std::from_chars(word.data(), word.data() + word.size(), value);
    if (problem != std::errc() || rest != word.data() + word.size())
        throw InputError(inQuotes(word) + " is not a number");
    return value;
}

} // namespace brisance
