#include "core/import/reader/ObjRewrite.h"

#include "core/import/NamedFiles.h"
#include "core/import/reader/MtlRewrite.h"
#include "core/support/Text.h"

#include <assimp/scene.h>

namespace brisance {

namespace {

/// Assimp ends an object's name at a blank, and compares it with that of every object before it. It does
/// neither to a group's, so each object reaches it as a group whose name starts with this.
constexpr std::string_view kObjectTag = "brisance-object:";
/// Bytes. Assimp drops a name of 1,024 or more.
constexpr std::size_t kLongestObjectName = 1023 - kObjectTag.size();

void moveMeshes(aiNode& from, aiNode& to) {
    auto* const meshes = new unsigned[to.mNumMeshes + from.mNumMeshes];
    std::copy_n(from.mMeshes, from.mNumMeshes, std::copy_n(to.mMeshes, to.mNumMeshes, meshes));
    delete[] std::exchange(to.mMeshes, meshes);
    to.mNumMeshes += std::exchange(from.mNumMeshes, 0);
}

/// An object that is named again goes on, and one with no faces of its own holds the groups that follow it.
void restoreObjects(aiNode& root) {
    std::map<std::string, aiNode*> firstOfName;
    std::map<aiNode*, std::vector<aiNode*>> groupsOfObject;
    aiNode* holder = nullptr;
    const std::vector<aiNode*> nodes(root.mChildren, root.mChildren + std::exchange(root.mNumChildren, 0));
    for (aiNode* node : nodes) {
        std::string name = node->mName.C_Str();
        const bool isObject = name.starts_with(kObjectTag);
        if (isObject) {
            node->mName.Set(name.erase(0, kObjectTag.size()));
            holder = node->mNumMeshes == 0 ? node : nullptr;
        }
        if (aiNode* first = firstOfName.try_emplace(name, node).first->second; isObject && first != node)
            moveMeshes(*node, *first);
        if (!isObject && holder != nullptr)
            groupsOfObject[holder].push_back(node);
        else
            root.mChildren[root.mNumChildren++] = node;
    }
    for (auto& [object, groups] : groupsOfObject)
        object->addChildren(unsigned(groups.size()), groups.data());
}

/// Exporters have names of their own for having none.
bool namesAMaterial(std::string_view name) {
    static const std::set<std::string> none{"(null)", "default", "defaultmaterial", "none"};
    return !name.empty() && !none.contains(lowered(name));
}

/// One statement may name several, and a name may hold blanks.
std::vector<std::string> libraryNamesIn(std::string_view list) {
    std::vector<std::string> names;
    const char* start = nullptr;
    for (const std::string_view word : wordsOf(list)) {
        start = start != nullptr ? start : word.data();
        if (lowered(word).ends_with(".mtl") || word.end() == list.end())
            names.emplace_back(std::exchange(start, nullptr), word.data() + word.size());
    }
    return names;
}

class ObjRewriter {
public:
    explicit ObjRewriter(Rewrite& rewrite) : _rewrite(rewrite) {}

    void run() {
        std::string_view text = _rewrite.disk.contents(_rewrite.file);
        _out.reserve(text.size());
        while (!text.empty())
            rewriteLine(takeLine(text));
        _rewrite.disk.replace(_rewrite.file, std::move(_out));
        warnOfMissingMaterials();
        _rewrite.amendScene = [materials = std::move(_materials)](const aiScene& scene) {
            restoreObjects(*scene.mRootNode);
            addTilings(scene, materials);
        };
    }

private:
    void rewriteLine(std::string_view line) {
        if (const auto name = argumentOf(line, "o"); !name.empty())
            return addObject(std::string(name.substr(0, kLongestObjectName)));
        if (const auto list = argumentOf(line, "mtllib"); !list.empty()) {
            for (const std::string& name : libraryNamesIn(list))
                addLibrary(name);
            return;
        }
        if (const auto name = argumentOf(line, "usemtl"); namesAMaterial(name))
            _used.emplace(name);
        _out.append(line).push_back('\n');
    }

    void addObject(const std::string& name) {
        _out.append("g ").append(kObjectTag).append(name).push_back('\n');
        if (const std::string_view firstWord = wordsOf(name).front(); firstWord != name)
            _rewrite.supplement.renamedParts[name] = {name, std::string(firstWord)};
    }

    void addLibrary(const std::string& name) {
        const Path folder = _rewrite.file.parent_path().lexically_normal();
        // `collect` passes on what is found, so only what is plainly a library is searched for.
        std::vector<Path> places = lowered(name).ends_with(".mtl")
                                       ? placesFor(name, folder)
                                       : std::vector{folder / Path(name).relative_path()};
        // An OBJ and its library are often renamed together.
        places.push_back(Path(_rewrite.file).replace_extension(".mtl").lexically_normal());
        if (const std::optional<Path> found = firstThatExists(places)) {
            rewriteMtl(_rewrite.disk, *found, _materials);
            _out.append("mtllib ").append(found->lexically_relative(folder).string()).push_back('\n');
            _hasLibrary = true;
        } else {
            _missingLibraries.insert(name);
            _rewrite.awaitedFiles.insert(_rewrite.awaitedFiles.end(), places.begin(), places.end());
        }
    }

    void warnOfMissingMaterials() {
        std::erase_if(_used, [&](const std::string& name) { return _materials.contains(name); });
        if (!_missingLibraries.empty())
            _rewrite.warnings.push_back(sentenceAbout("The material library", _missingLibraries) +
                                        " missing, so its object's own Material is shown. Put it beside the "
                                        "model's file.");
        else if (!_used.empty())
            _rewrite.warnings.push_back(sentenceAbout("The material", _used) +
                                        (_hasLibrary ? " not in its MTL file" : " in no MTL file") +
                                        ", so its object's own Material is shown. Export it again, with its "
                                        "materials.");
    }

    Rewrite& _rewrite;
    std::string _out;
    MtlMaterials _materials;
    std::set<std::string> _used;
    std::set<std::string> _missingLibraries;
    bool _hasLibrary = false;
};

} // namespace

void rewriteObj(Rewrite& rewrite) {
    ObjRewriter(rewrite).run();
}

} // namespace brisance
