#include "core/import/reader/VertexLists.h"

#include "core/support/Error.h"
#include "core/support/Text.h"

#include <cstring>

namespace brisance {

namespace {

using Words = std::vector<std::string_view>;

[[noreturn]] void refuseLayout() {
    throw InputError("its vertices cannot be read in double precision");
}

/// The line that the words make, with the three from `first` on replaced by a placeholder.
std::string withPlaceholder(const Words& words, std::size_t first, VertexTable& table) {
    if (words.size() < first + 3)
        refuseLayout();
    std::string line;
    for (std::size_t i = 0; i < first; ++i)
        line.append(words[i]).push_back(' ');
    line += table.addAsText(
        {parseDouble(words[first]), parseDouble(words[first + 1]), parseDouble(words[first + 2])});
    for (std::size_t i = first + 3; i < words.size(); ++i)
        line.append(1, ' ').append(words[i]);
    return line;
}

/// For OBJ and STL, where each vertex is a line that starts with a keyword.
std::string rewriteKeywordLines(std::string_view text, std::string_view keyword, VertexTable& table) {
    std::string out;
    while (!text.empty()) {
        const std::string_view line = takeLine(text);
        const Words words = trimmed(line).starts_with(keyword) ? wordsOf(line) : Words();
        if (!words.empty() && words[0] == keyword)
            out += withPlaceholder(words, 1, table);
        else
            out += line;
        out += '\n';
    }
    return out;
}

std::string rewriteOff(std::string_view text, VertexTable& table) {
    std::string out;
    std::optional<double> verticesLeft;
    while (!text.empty() && verticesLeft.value_or(1) > 0) {
        const std::string_view line = takeLine(text);
        const Words words = wordsOf(line.substr(0, line.find('#')));
        if (verticesLeft && !words.empty()) {
            out += withPlaceholder(words, 0, table);
            --*verticesLeft;
        } else {
            // The counts follow the signature, on its line or a later one.
            const std::size_t first = !words.empty() && words[0].ends_with("OFF") ? 1 : 0;
            if (words.size() > first)
                verticesLeft = parseDouble(words[first]);
            out += line;
        }
        out += '\n';
    }
    return out.append(text);
}

struct PlyHeader {
    std::string_view format;
    std::size_t vertexCount = 0;
    std::size_t vertexBytes = 0;
    Words names;                      ///< Of the vertices' properties.
    Words types;                      ///< Of each of them.
    std::vector<std::size_t> offsets; ///< Of each of them, in a binary file.
};

/// Removes the header from the text. The vertices must be the first element, as every exporter has them.
PlyHeader takePlyHeader(std::string_view& text) {
    static const std::map<std::string_view, std::size_t> sizes{
        {"char", 1},  {"uchar", 1},   {"int8", 1},   {"uint8", 1},  {"short", 2}, {"ushort", 2},
        {"int16", 2}, {"uint16", 2},  {"int", 4},    {"uint", 4},   {"int32", 4}, {"uint32", 4},
        {"float", 4}, {"float32", 4}, {"double", 8}, {"float64", 8}};
    PlyHeader header;
    int elements = 0;
    while (!text.empty()) {
        const Words words = wordsOf(takeLine(text));
        if (words.size() == 1 && words[0] == "end_header")
            return header;
        if (words.size() < 3)
            continue;
        if (words[0] == "format") {
            header.format = words[1];
        } else if (words[0] == "element" && ++elements == 1) {
            if (words[1] != "vertex")
                refuseLayout();
            header.vertexCount = std::size_t(std::clamp(parseDouble(words[2]), 0.0, double(text.size())));
        } else if (words[0] == "property" && elements == 1) {
            if (!sizes.contains(words[1]))
                refuseLayout();
            header.types.push_back(words[1]);
            header.names.push_back(words[2]);
            header.offsets.push_back(header.vertexBytes);
            header.vertexBytes += sizes.at(words[1]);
        }
    }
    refuseLayout();
}

std::string rewritePly(std::string_view whole, VertexTable& table) {
    std::string_view body = whole;
    const PlyHeader header = takePlyHeader(body);
    const auto x = std::size_t(std::ranges::find(header.names, "x") - header.names.begin());
    if (x + 3 > header.names.size() || header.names[x + 1] != "y" || header.names[x + 2] != "z")
        refuseLayout();
    std::string out(whole.substr(0, whole.size() - body.size()));
    if (header.format == "ascii") {
        for (std::size_t i = 0; i < header.vertexCount; ++i)
            out.append(withPlaceholder(wordsOf(takeLine(body)), x, table)).push_back('\n');
        return out.append(body);
    }
    const auto isDouble = [](std::string_view type) { return type == "double" || type == "float64"; };
    if (!std::ranges::all_of(std::span(header.types).subspan(x, 3), isDouble) ||
        header.vertexCount * header.vertexBytes > body.size())
        refuseLayout();
    const auto swapIfBigEndian = [&](char* coordinates) {
        for (int axis = 0; axis < 3 && header.format == "binary_big_endian"; ++axis)
            std::reverse(coordinates + axis * sizeof(double), coordinates + (axis + 1) * sizeof(double));
    };
    const std::size_t start = out.size();
    out += body;
    for (std::size_t i = 0; i < header.vertexCount; ++i) {
        char* coordinates = &out[start + i * header.vertexBytes + header.offsets[x]];
        Vec3 vertex;
        swapIfBigEndian(coordinates);
        std::memcpy(vertex.data(), coordinates, sizeof(Vec3));
        std::memcpy(coordinates, table.add(vertex).data(), sizeof(Vec3));
        swapIfBigEndian(coordinates);
    }
    return out;
}

/// A DXF is pairs of lines, a group code and its value. Code 0 starts an entity, and codes 1n, 2n and 3n are
/// the X, Y and Z of its corner n.
std::string rewriteDxf(std::string_view text, VertexTable& table) {
    constexpr int kMostCorners = 4;
    std::string out;
    bool hasCorners = false;
    std::map<int, Vec3> corners;
    // Equal corners must stay equal: that is how a 3DFACE says that it is a triangle.
    std::map<std::array<double, 3>, Vec3i> placeholders;
    const auto writeCorners = [&] {
        for (const auto& [n, corner] : std::exchange(corners, {})) {
            const auto [entry, isNew] = placeholders.try_emplace({corner.x(), corner.y(), corner.z()});
            if (isNew)
                entry->second = table.add(corner).cast<int>();
            for (int axis = 0; axis < 3; ++axis)
                out +=
                    std::to_string(10 * (axis + 1) + n) + '\n' + std::to_string(entry->second[axis]) + '\n';
        }
    };
    while (!trimmed(text).empty()) {
        const int code = int(std::clamp(parseDouble(trimmed(takeLine(text))), -1e4, 1e4));
        const std::string_view value = trimmed(takeLine(text));
        if (hasCorners && code >= 10 && code < 40 && code % 10 < kMostCorners) {
            corners.try_emplace(code % 10, Vec3::Zero()).first->second[code / 10 - 1] = parseDouble(value);
            continue;
        }
        if (code == 0) {
            writeCorners();
            // Assimp moves the vertices of an inserted block itself.
            if (value == "INSERT")
                refuseLayout();
            hasCorners = value == "3DFACE" || value == "VERTEX" || value == "LINE" || value == "3DLINE";
        }
        out.append(std::to_string(code)).append(1, '\n').append(value).push_back('\n');
    }
    return out;
}

} // namespace

void rewriteVertexList(Rewrite& rewrite, const std::string& extension) {
    const auto text = [&] { return rewrite.disk.contents(rewrite.file); };
    if (extension == ".obj")
        rewrite.disk.replace(rewrite.file, rewriteKeywordLines(text(), "v", rewrite.vertices));
    else if (extension == ".stl" && !isBinaryStl(rewrite.file))
        rewrite.disk.replace(rewrite.file, rewriteKeywordLines(text(), "vertex", rewrite.vertices));
    else if (extension == ".off")
        rewrite.disk.replace(rewrite.file, rewriteOff(text(), rewrite.vertices));
    else if (extension == ".ply")
        rewrite.disk.replace(rewrite.file, rewritePly(text(), rewrite.vertices));
    else if (extension == ".dxf")
        rewrite.disk.replace(rewrite.file, rewriteDxf(text(), rewrite.vertices));
}

} // namespace brisance
