#include "core/import/reader/GltfRewrite.h"

#include "core/import/reader/GltfCurves.h"
#include "core/import/reader/GltfDraco.h"
#include "core/support/Error.h"
#include "core/support/Text.h"

namespace brisance {

namespace {

bool canReadExtension(std::string_view name) {
    static const std::set<std::string_view> read{"EXT_mesh_gpu_instancing",    "EXT_meshopt_compression",
                                                 "KHR_animation_pointer",      "KHR_mesh_quantization",
                                                 "KHR_draco_mesh_compression", "KHR_node_visibility"};
    // These families change only how a surface looks.
    constexpr std::array kLooks{"KHR_materials_", "KHR_texture_",  "EXT_texture_",
                                "MSFT_texture_",  "MSFT_packing_", "KHR_lights_",
                                "EXT_lights_",    "KHR_technique", "KHR_xmp"};
    return read.contains(name) ||
           std::ranges::any_of(kLooks, [&](const char* prefix) { return name.starts_with(prefix); });
}

class GltfRewriter {
public:
    GltfRewriter(Rewrite& rewrite, GltfDocument& gltf) : _rewrite(rewrite), _gltf(gltf) {}

    void run() {
        for (const GltfValue& name : _gltf.list("extensionsRequired"))
            if (!canReadExtension(name.get<std::string>()))
                throw InputError("it requires the glTF extension " + inQuotes(name.get<std::string>()) +
                                 ", which Brisance does not read; export it without that");
        _changed = _gltf.decodeBufferUris();
        _changed = _gltf.decompressBufferViews() || _changed;
        for (GltfValue& mesh : _gltf.list("meshes")) {
            for (GltfValue& primitive : listIn(mesh, "primitives")) {
                _changed = decodeDraco(_gltf, primitive) || _changed;
                dequantise(primitive);
            }
        }
        for (GltfValue& skin : _gltf.list("skins"))
            addMissingBindMatrices(skin);
        for (GltfValue& animation : _gltf.list("animations"))
            rewriteChannels(animation);
        for (GltfValue& texture : _gltf.list("textures"))
            findSource(texture);
        dropInvisibleMeshes();
        expandInstances();
        if (!_gltf.list("animations").empty() || !_gltf.list("cameras").empty() ||
            !_gltf.list("skins").empty() || _rewrite.inDoublePrecision)
            renameRepeatedNodes();
        noteLenses();
        if (_rewrite.inDoublePrecision)
            extractTranslations();
        if (_changed)
            _gltf.commit();
    }

private:
    using GltfValue = nlohmann::json;
    using Pointer = GltfValue::json_pointer;

    /// An empty value if the object has no such key.
    GltfValue& listIn(GltfValue& object, const char* key) {
        return object.contains(key) ? object[key] : _nothing;
    }

    /// Assimp takes integers for floats, and fills in a sparse accessor wrongly if its data has a stride.
    void makePlainFloats(std::size_t index) {
        const GltfValue& accessor = _gltf.list("accessors").at(index);
        if (accessor.value("componentType", 0) == GltfDocument::kFloat && !accessor.contains("sparse"))
            return;
        GltfValue plain = _gltf.makeAccessor(_gltf.readAccessor(index));
        _gltf.list("accessors")[index] = std::move(plain);
        _changed = true;
    }

    void dequantise(GltfValue& primitive) {
        const auto dequantiseAll = [&](const GltfValue& attributes) {
            for (const auto& [name, index] : attributes.items())
                if (name == "POSITION" || name == "NORMAL" || name == "TANGENT" ||
                    name.starts_with("TEXCOORD_"))
                    makePlainFloats(index);
        };
        dequantiseAll(listIn(primitive, "attributes"));
        for (const GltfValue& target : listIn(primitive, "targets"))
            dequantiseAll(target);
    }

    /// They are optional, but Assimp crashes without them.
    void addMissingBindMatrices(GltfValue& skin) {
        if (skin.contains("inverseBindMatrices"))
            return;
        const Eigen::Matrix4f identity = Eigen::Matrix4f::Identity();
        GltfArray matrices{std::size_t(identity.size()), {}};
        for (std::size_t joint = 0; joint < skin.at("joints").size(); ++joint)
            matrices.numbers.insert(matrices.numbers.end(), identity.data(),
                                    identity.data() + identity.size());
        skin["inverseBindMatrices"] = _gltf.addAccessor(matrices);
        _changed = true;
    }

    /// KHR_animation_pointer may name a node's transform in its own way. Its other targets are looks, but for
    /// visibility and lenses.
    void resolvePointer(GltfValue& target, GltfValue& sampler) {
        const std::string pointer = target.value(Pointer("/extensions/KHR_animation_pointer/pointer"), "");
        if (pointer.ends_with("/perspective/yfov") && !_zooms.contains(pointer)) {
            makeLinear(sampler, 1);
            _zooms[pointer] = {_gltf.readAccessor(sampler.at("input")),
                               _gltf.readAccessor(sampler.at("output"))};
        }
        const std::vector<std::string> steps = split(pointer, '/');
        if (steps.size() < 4 || steps[1] != "nodes")
            return;
        if (steps.size() == 4) {
            target = {{"node", std::size_t(std::clamp(parseDouble(steps[2]), 0.0, 1e9))}, {"path", steps[3]}};
            _changed = true;
        } else if (steps.back() == "visible" && !std::exchange(_warnedOfVisibility, true)) {
            _rewrite.warnings.emplace_back(
                "Its animated visibility is ignored: what shows at the start stays.");
        }
    }

    void rewriteChannels(GltfValue& animation) {
        GltfValue kept = GltfValue::array();
        for (GltfValue& channel : listIn(animation, "channels")) {
            GltfValue& target = channel.at("target");
            GltfValue& sampler = animation.at("samplers").at(channel.at("sampler").get<std::size_t>());
            resolvePointer(target, sampler);
            if (!target.contains("node")) {
                _changed = true;
                continue;
            }
            const std::string path = target.at("path");
            if (path == "translation")
                _translatedNodes.insert(target.at("node").get<std::size_t>());
            makePlainFloats(sampler.at("output"));
            if (path != "weights")
                makeLinear(sampler, path == "rotation" ? 4 : 3);
            kept.push_back(channel);
        }
        animation["channels"] = std::move(kept);
    }

    void makeLinear(GltfValue& sampler, std::size_t width) {
        const std::string interpolation = sampler.value("interpolation", "LINEAR");
        if (interpolation == "LINEAR")
            return;
        const bool isSpline = interpolation == "CUBICSPLINE";
        if (!isSpline && interpolation != "STEP")
            throw InputError("its animation uses the interpolation " + inQuotes(interpolation) +
                             ", which glTF does not have; bake the animation on export");
        const GltfCurve curve{_gltf.readAccessor(sampler.at("input")),
                              _gltf.readAccessor(sampler.at("output"))};
        if (curve.times.width != 1 || curve.times.count() == 0 || curve.values.width != width ||
            curve.values.count() != (isSpline ? 3 : 1) * curve.times.count())
            throw InputError("it is damaged: an animation's times and values do not match; export it again");
        const GltfCurve linear = isSpline ? linearFromSpline(curve) : linearFromSteps(curve);
        sampler = {{"input", _gltf.addAccessor(linear.times)}, {"output", _gltf.addAccessor(linear.values)}};
        _changed = true;
    }

    /// KHR_node_visibility hides a node with all that is under it.
    void dropInvisibleMeshes() {
        GltfValue& nodes = _gltf.list("nodes");
        const Pointer visible("/extensions/KHR_node_visibility/visible");
        std::vector<std::size_t> pending;
        for (std::size_t i = 0; i < nodes.size(); ++i)
            if (nodes[i].contains(visible) && nodes[i][visible] == false)
                pending.push_back(i);
        for (std::set<std::size_t> seen; !pending.empty();) {
            const std::size_t index = pending.back();
            pending.pop_back();
            if (!seen.insert(index).second)
                continue;
            nodes.at(index).erase("mesh");
            for (const GltfValue& child : listIn(nodes[index], "children"))
                pending.push_back(child);
            _changed = true;
        }
    }

    /// Each instance of EXT_mesh_gpu_instancing becomes a child that holds the mesh.
    void expandInstances() {
        GltfValue& nodes = _gltf.list("nodes");
        const Pointer attributes("/extensions/EXT_mesh_gpu_instancing/attributes");
        for (std::size_t i = 0, authored = nodes.size(); i < authored; ++i) {
            if (!nodes[i].contains(attributes) || !nodes[i].contains("mesh"))
                continue;
            std::map<std::string, GltfArray> properties;
            std::size_t count = 0;
            for (const auto& [name, accessor] : nodes[i][attributes].items()) {
                if (name != "TRANSLATION" && name != "ROTATION" && name != "SCALE")
                    continue;
                const GltfArray& array = properties[lowered(name)] = _gltf.readAccessor(accessor);
                if (array.width != (name == "ROTATION" ? 4 : 3) || (count > 0 && array.count() != count))
                    throw InputError(
                        "it is damaged: its instances' attributes do not match; export it again");
                count = array.count();
            }
            if (count == 0)
                continue;
            GltfValue instance = {{"mesh", nodes[i]["mesh"]}, {"name", nameOf(i)}};
            nodes[i].erase("mesh");
            for (std::size_t n = 0; n < count; ++n) {
                for (const auto& [name, array] : properties)
                    instance[name] = std::vector<float>(array[n].begin(), array[n].end());
                nodes[i]["children"].push_back(nodes.size());
                nodes.push_back(instance);
            }
            _changed = true;
        }
    }

    /// As Assimp would name it.
    std::string nameOf(std::size_t node) {
        const std::string name = _gltf.list("nodes")[node].value("name", "");
        return name.empty() ? "nodes[" + std::to_string(node) + "]" : name;
    }

    void renameRepeatedNodes() {
        GltfValue& nodes = _gltf.list("nodes");
        for (std::size_t i = 0; i < nodes.size(); ++i) {
            const std::string authored = nameOf(i);
            const std::string name = _rewrite.uniqueNodeName(authored);
            nodes[i]["name"] = name;
            _changed = _changed || name != authored;
        }
    }

    /// Assimp multiplies the vertical angle by the aspect ratio, as if it were a length.
    void noteLenses() {
        const GltfValue& nodes = _gltf.list("nodes");
        for (std::size_t i = 0; i < nodes.size(); ++i) {
            if (!nodes[i].contains("camera"))
                continue;
            const auto camera = nodes[i]["camera"].get<std::size_t>();
            const GltfValue lens = _gltf.list("cameras").at(camera).value("perspective", GltfValue::object());
            const auto halfWidthOf = [&](double yfov) {
                return std::tan(yfov / 2) * lens.value("aspectRatio", kUsualAspect);
            };
            _rewrite.supplement.halfViewWidths[nameOf(i)] = halfWidthOf(lens.value("yfov", 0.0));
            const GltfCurve& keys = _zooms["/cameras/" + std::to_string(camera) + "/perspective/yfov"];
            const auto exact = [](const GltfArray& array) {
                return std::vector<double>(array.numbers.begin(), array.numbers.end());
            };
            _rewrite.supplement.lenses[nameOf(i)] = {
                zoomThrough(exact(keys.times), exact(keys.values), halfWidthOf),
                _gltf.list("cameras")[camera].value("type", "") == "orthographic"};
        }
    }

    /// An extension such as EXT_texture_webp may name a texture's only picture, and Assimp does not look
    /// there.
    void findSource(GltfValue& texture) {
        for (const GltfValue& extension : listIn(texture, "extensions")) {
            if (!texture.contains("source") && extension.contains("source")) {
                texture["source"] = extension["source"];
                _changed = true;
            }
        }
    }

    /// Vertices and keys are single precision in the file itself, but the JSON's numbers need not be.
    void extractTranslations() {
        constexpr std::size_t kTranslationInMatrix = 12;
        GltfValue& nodes = _gltf.list("nodes");
        for (std::size_t i = 0; i < nodes.size(); ++i) {
            const bool isMatrix = nodes[i].contains("matrix");
            GltfValue& numbers = listIn(nodes[i], isMatrix ? "matrix" : "translation");
            if (numbers.empty() || _translatedNodes.contains(i))
                continue;
            Vec3& translation = _rewrite.supplement.translations[nameOf(i)];
            for (int axis = 0; axis < 3; ++axis) {
                GltfValue& number = numbers.at((isMatrix ? kTranslationInMatrix : 0) + axis);
                translation[axis] = number.get<double>();
                number = 0.0;
            }
            _changed = true;
        }
    }

    Rewrite& _rewrite;
    GltfDocument& _gltf;
    GltfValue _nothing;
    std::set<std::size_t> _translatedNodes;
    std::map<std::string, GltfCurve> _zooms; ///< By the pointer to a camera's angle.
    bool _changed = false;
    bool _warnedOfVisibility = false;
};

/// In glTF 1, Assimp moves a node first and then scales and turns it, which is the wrong way round.
void correctVersion1Translations(const nlohmann::json& gltf, SceneSupplement& supplement) {
    if (!gltf.is_object() || !gltf.contains("nodes") || !gltf["nodes"].is_object())
        return;
    for (const auto& [id, node] : gltf["nodes"].items()) {
        if (!node.contains("translation") || node.contains("matrix"))
            continue;
        const Vec3 translation(node["translation"].get<std::array<double, 3>>().data());
        const Vec3 scale(node.value("scale", std::array{1.0, 1.0, 1.0}).data());
        const Eigen::Quaterniond rotation(node.value("rotation", std::array{0.0, 0.0, 0.0, 1.0}).data());
        supplement.translations[id] = translation - rotation * scale.cwiseProduct(translation);
    }
}

} // namespace

void rewriteGltf(Rewrite& rewrite) {
    try {
        GltfDocument gltf(rewrite);
        if (gltf.isVersion2())
            GltfRewriter(rewrite, gltf).run();
        else
            correctVersion1Translations(gltf.json(), rewrite.supplement);
    } catch (const nlohmann::json::exception& error) {
        // After the library's own code for the error.
        const std::string_view cause = error.what();
        throw InputError("it is damaged: its JSON is not valid glTF (" +
                         std::string(trimmed(cause.substr(cause.find(']') + 1))) + "); export it again");
    }
}

} // namespace brisance
