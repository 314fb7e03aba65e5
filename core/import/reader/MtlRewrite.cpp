#include "core/import/reader/MtlRewrite.h"

#include "core/import/reader/Rewrite.h"
#include "core/support/Text.h"

#include <assimp/scene.h>

namespace brisance {

namespace {

bool namesAMap(const std::string& keyword) {
    return keyword.starts_with("map_") || keyword == "bump" || keyword == "norm" || keyword == "disp";
}

/// `words` are a map's keyword, its options and its picture's name.
std::string withoutPlacing(const std::vector<std::string_view>& words, aiUVTransform& tiling) {
    static const std::set<std::string_view> takeNumbers{"-mm", "-o", "-s", "-t"};
    static const std::set<std::string_view> takeAWord{"-blendu", "-blendv",  "-bm",     "-boost", "-cc",
                                                      "-clamp",  "-imfchan", "-texres", "-type"};
    std::string line(words[0]);
    const std::size_t last = words.size() - 1;
    std::size_t at = 1;
    while (at < last && (takeNumbers.contains(words[at]) || takeAWord.contains(words[at]))) {
        const std::string_view option = words[at++];
        if (takeAWord.contains(option)) {
            if (option == "-clamp")
                line.append(" -clamp ").append(words[at]);
            at = std::min(at + 1, last);
            continue;
        }
        aiVector2D* const pair = option == "-s"   ? &tiling.mScaling
                                 : option == "-o" ? &tiling.mTranslation
                                                  : nullptr;
        for (unsigned axis = 0; axis < 3 && at < last && numberIn(words[at]); ++axis, ++at)
            if (pair != nullptr && axis < 2)
                (axis == 0 ? pair->x : pair->y) = float(*numberIn(words[at]));
    }
    return line.append(1, ' ').append(words[at].data(), words[last].data() + words[last].size());
}

} // namespace

void rewriteMtl(MeshFileSystem& disk, const Path& file, MtlMaterials& materials) {
    std::string out;
    aiUVTransform unused;
    aiUVTransform* current = &unused;
    for (std::string_view text = disk.contents(file); !text.empty(); out += '\n') {
        const std::string_view line = trimmed(takeLine(text));
        const std::vector<std::string_view> words = wordsOf(line);
        const std::string keyword = words.size() > 1 ? lowered(words[0]) : "";
        if (keyword == "newmtl")
            current = &materials[std::string(argumentOf(line, words[0]))];
        if (namesAMap(keyword))
            out += withoutPlacing(words, keyword == "map_kd" ? *current : unused);
        else
            out += line;
    }
    disk.replace(file, std::move(out));
}

void addTilings(const aiScene& scene, const MtlMaterials& materials) {
    for (aiMaterial* material : std::span(scene.mMaterials, scene.mNumMaterials))
        if (const auto found = materials.find(material->GetName().C_Str()); found != materials.end())
            material->AddProperty(&found->second, 1, AI_MATKEY_UVTRANSFORM_DIFFUSE(0));
}

} // namespace brisance
