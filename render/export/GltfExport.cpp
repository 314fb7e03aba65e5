#include "render/export/GltfExport.h"

#include <ostream>
#include <tiny_gltf.h>

namespace brisance {

namespace {

/// A binary glTF counts its bytes in 32 bits, and its JSON needs some of them.
constexpr std::size_t kMaxGltfBytes = 3'500'000'000;

template <class Vector>
std::vector<double> numbersOf(const Vector& vector) {
    return {vector.begin(), vector.end()};
}

class GltfBuilder {
public:
    enum class Contents { All, Motion };

    GltfBuilder(const Shot& shot, Contents contents) : _shot(shot), _bodies{&shot} {
        _model.asset.generator = "Brisance";
        _model.scenes.resize(1);
        _model.defaultScene = 0;
        _animation.name = "shot";
        // Keys are floats, but a node that stands still is placed by the JSON's own numbers.
        if (!shot.origin().isZero(0)) {
            _bodies.parent = addNode("origin");
            _model.nodes[_bodies.parent].translation = numbersOf(yUpFromZUp(shot.origin()));
        }
        for (const ShotCamera& camera : shot.cameras)
            if (contents == Contents::All)
                addCamera(camera);
        for (const BodyTrack& body : shot.bodies)
            contents == Contents::All ? addBody(body) : addMotion(body);
        for (const ShotEffect& effect : shot.effects)
            if (contents == Contents::All && !effect.source->bodies.empty())
                addEffect(effect);
        // A scene may not be empty.
        if (_model.nodes.empty())
            addNode("nothing moves");
        if (!_animation.channels.empty())
            _model.animations.push_back(std::move(_animation));
    }

    const tinygltf::Model& model() const { return _model; }

private:
    /// Whose bodies are being added: the shot's own, or an effect's.
    struct Bodies {
        const Shot* shot;
        int parent = -1; ///< The node that they hang from, if there is one.
        int frameOffset = 0;
    };

    /// Keys that begin with their frame, with the shot's numbers and within its range. An effect's may begin
    /// earlier.
    template <class Key>
    std::vector<Key> withinShot(const std::vector<Key>& keys) const {
        std::vector<Key> within;
        for (const auto& [own, value] : keys) {
            const double frame = own + _bodies.frameOffset;
            if (frame <= _shot.range.first || within.empty())
                within = {{std::clamp<double>(frame, _shot.range.first, _shot.range.last), value}};
            else if (frame <= _shot.range.last)
                within.push_back({frame, value});
        }
        return within;
    }

    void addEffect(const ShotEffect& effect) {
        std::vector<BodyTrack::Sample> keys;
        std::vector<float> times;
        std::vector<Vec3f> scales;
        for (const Transform& placement : effect.placements) {
            // A mirror's turn is taken from its other two axes.
            Vec3 scale = placement.linear().colwise().norm();
            scale.x() *= placement.linear().determinant() < 0 ? -1 : 1;
            Quaternion turn = Quaternion(placement.linear() * scale.cwiseInverse().asDiagonal()).normalized();
            if (!keys.empty() && turn.dot(keys.back().pose.rotation) < 0)
                turn.coeffs() *= -1;
            keys.push_back(
                {_shot.range.first + double(keys.size()), {placement * effect.source->origin(), turn}});
            times.push_back(timeOf(keys.back().frame));
            scales.emplace_back(Vec3(scale.x(), scale.z(), scale.y()).cast<float>());
        }
        const int node = addPlaced(effect.name, keys);
        _model.nodes[node].scale = numbersOf(scales[0]);
        if (const int input = keys.size() > 1 ? addTimes(times) : -1; input >= 0)
            addChannel(node, "scale", "LINEAR", input, addAccessor(scales, TINYGLTF_TYPE_VEC3));
        const Bodies own = std::exchange(_bodies, {effect.source.get(), node, effect.frameOffset});
        for (const BodyTrack& body : effect.source->bodies)
            addBody(body);
        _bodies = own;
    }

    int addNode(const std::string& name, int parent = -1) {
        const int node = int(_model.nodes.size());
        _model.nodes.emplace_back().name = asUtf8(name);
        (parent < 0 ? _model.scenes[0].nodes : _model.nodes[parent].children).push_back(node);
        return node;
    }

    void addCamera(const ShotCamera& source) {
        std::vector<BodyTrack::Sample> keys;
        for (const auto& key :
             source.keys.empty() ? std::vector<ShotCamera::Key>{{source.pose, source.lens}} : source.keys)
            // Its own axes are Y-up already, so the turn that addPlaced gives them is undone.
            keys.push_back(
                {_shot.range.first + double(keys.size()),
                 {key.pose.position, Quaternion(key.pose.rotation) * rotationFromEuler({-90, 0, 0})}});
        tinygltf::Node& node = _model.nodes[addPlaced(source.name, keys)];
        if (_model.cameras.empty())
            node.extras =
                tinygltf::Value(tinygltf::Value::Object{{"brisance_renders", tinygltf::Value(true)}});
        node.camera = int(_model.cameras.size());
        tinygltf::Camera& camera = _model.cameras.emplace_back();
        camera.name = source.name;
        camera.type = "perspective";
        camera.perspective.aspectRatio = _shot.aspect();
        camera.perspective.yfov = 2 * std::atan(source.sensor / 2 / source.lens / _shot.aspect());
        camera.perspective.znear = _shot.depthRange(source)[0];
        camera.perspective.zfar = _shot.depthRange(source)[1];
    }

    int addPlaced(const std::string& name, const std::vector<BodyTrack::Sample>& keys) {
        std::vector<float> times;
        std::vector<Vec3f> positions;
        std::vector<Eigen::Vector4f> rotations;
        for (const auto& [frame, pose] : withinShot(keys)) {
            // Hours into a timeline, a float cannot tell a part of a frame from the key beside it.
            if (frame != std::floor(frame) &&
                (timeOf(frame) <= times.back() || timeOf(frame) >= timeOf(std::ceil(frame))))
                continue;
            times.push_back(timeOf(frame));
            positions.emplace_back(yUpFromZUp<Vec3>(pose.position - _bodies.shot->origin()).cast<float>());
            const Vec3f axis = yUpFromZUp<Vec3>(pose.rotation.vec()).cast<float>();
            rotations.emplace_back(axis.x(), axis.y(), axis.z(), float(pose.rotation.w()));
        }
        const int node = addNode(name, _bodies.parent);
        _model.nodes[node].translation = numbersOf(positions[0]);
        _model.nodes[node].rotation = numbersOf(rotations[0]);
        if (times.size() > 1) {
            const int input = addTimes(times);
            addChannel(node, "translation", "LINEAR", input, addAccessor(positions, TINYGLTF_TYPE_VEC3));
            addChannel(node, "rotation", "LINEAR", input, addAccessor(rotations, TINYGLTF_TYPE_VEC4));
        }
        return node;
    }

    void addMotion(const BodyTrack& body) {
        if (body.partName.empty())
            return;
        std::vector<BodyTrack::Sample> keys = body.samples();
        for (auto& [frame, pose] : keys)
            pose.position = pose.worldFromBody() * body.bodyFromModel.translation();
        const Vec3 scale = body.bodyFromModel.linear().diagonal();
        _model.nodes[addPlaced(body.partName, keys)].scale = {scale.x(), scale.z(), scale.y()};
    }

    void addBody(const BodyTrack& body) {
        const int node = addPlaced(body.name, body.samples());
        for (const BodyShape& shape : body.shapes)
            addShape(shape, _bodies.shot->looks[body.object],
                     body.shapes.size() == 1
                         ? node
                         : addNode(body.name + " @" + std::to_string(shape.shown[0].first), node));
    }

    void addShape(const BodyShape& shape, const ObjectLooks& looks, int node) {
        if (shape.triangles.empty())
            return;
        const auto [known, isNew] = _meshes.try_emplace(&shape, int(_model.meshes.size()));
        _model.nodes[node].mesh = known->second;
        if (isNew)
            addMesh(shape, looks, node);
        addVisibility(shape, node);
    }

    void addMesh(const BodyShape& shape, const ObjectLooks& looks, int node) {
        tinygltf::Mesh& mesh = _model.meshes.emplace_back();
        mesh.name = _model.nodes[node].name;
        tinygltf::Primitive primitive;
        primitive.mode = TINYGLTF_MODE_TRIANGLES;
        primitive.attributes["POSITION"] = addVertexVectors(shape.positions);
        if (!shape.normals.empty())
            primitive.attributes["NORMAL"] = addVertexVectors(shape.normals);
        if (!shape.uvs.empty()) {
            // glTF counts from the picture's top.
            std::vector<Vec2f> uvs = shape.uvs;
            for (Vec2f& uv : uvs)
                uv.y() = 1 - uv.y();
            primitive.attributes["TEXCOORD_0"] =
                addAccessor(uvs, TINYGLTF_TYPE_VEC2, TINYGLTF_TARGET_ARRAY_BUFFER);
        }
        if (!shape.colours.empty())
            primitive.attributes["COLOR_0"] =
                addAccessor(shape.colours, TINYGLTF_TYPE_VEC3, TINYGLTF_TARGET_ARRAY_BUFFER);
        std::size_t begin = 0;
        const auto addFaces = [&](std::size_t end, const auto& material) {
            if (end == begin)
                return;
            const std::uint32_t* corners = shape.triangles[begin].data();
            primitive.indices = addAccessor(std::vector(corners, corners + 3 * (end - begin)),
                                            TINYGLTF_TYPE_SCALAR, TINYGLTF_TARGET_ELEMENT_ARRAY_BUFFER);
            primitive.material = materialFor(material, !shape.uvs.empty());
            mesh.primitives.push_back(primitive);
            begin = end;
        };
        const SurfaceLook plain =
            shape.colours.empty() ? looks[0] : SurfaceLook{"vertex colours", Vec3f::Ones()};
        for (const auto& [end, material] : shape.sections)
            material != nullptr ? addFaces(end, material) : addFaces(end, plain);
        addFaces(shape.outerCount, looks[0]);
        addFaces(shape.triangles.size(), looks[1]);
    }

    void addVisibility(const BodyShape& shape, int node) {
        std::vector<float> times;
        std::vector<Vec3f> scales;
        for (const auto& [frame, shown] : withinShot(shape.visibilityKeys(_bodies.shot->range))) {
            times.push_back(timeOf(frame));
            scales.emplace_back(Vec3f::Constant(shown ? 1 : 0));
        }
        if (times.size() > 1 || scales[0].isZero())
            _model.nodes[node].scale = numbersOf(scales[0]);
        if (times.size() == 1)
            return;
        const int input = addTimes(times);
        addChannel(node, "scale", "STEP", input, addAccessor(scales, TINYGLTF_TYPE_VEC3));
    }

    int materialFor(const SurfaceLook& look, bool /*hasUvs*/) {
        const auto [entry, isNew] = _materials.try_emplace(look.name, int(_model.materials.size()));
        if (isNew)
            addMaterial(look.material(), false);
        return entry->second;
    }

    int materialFor(const SurfaceMaterial* own, bool hasUvs) {
        const auto [entry, isNew] = _ownMaterials.try_emplace({own, hasUvs}, int(_model.materials.size()));
        if (isNew)
            addMaterial(*own, hasUvs);
        return entry->second;
    }

    void addMaterial(const SurfaceMaterial& source, bool hasUvs) {
        tinygltf::Material& material = _model.materials.emplace_back();
        material.name = asUtf8(source.name);
        material.doubleSided = true;
        material.alphaMode = source.opacity < 1 ? "BLEND" : "OPAQUE";
        material.emissiveFactor =
            numbersOf(Vec3f(source.emission / std::max(1.0F, source.emission.maxCoeff())));
        tinygltf::PbrMetallicRoughness& surface = material.pbrMetallicRoughness;
        surface.baseColorFactor = {source.colour[0], source.colour[1], source.colour[2], source.opacity};
        surface.metallicFactor = source.metal;
        surface.roughnessFactor = source.roughness;
        if (!hasUvs)
            return;
        surface.baseColorTexture.index = textureFor(source.maps[SurfaceMaterial::kColourMap]);
        surface.metallicRoughnessTexture.index = textureFor(source.maps[SurfaceMaterial::kMetalRoughMap]);
        material.emissiveTexture.index = textureFor(source.maps[SurfaceMaterial::kEmissionMap]);
        material.normalTexture.index = textureFor(source.maps[SurfaceMaterial::kNormalMap]);
    }

    /// −1 for none.
    int textureFor(const Texture& map) {
        const ShotTextures& textures = _bodies.shot->textures;
        const std::optional<std::size_t> place = textures.find(map);
        if (!place)
            return -1;
        const ShotTextures::File& file = textures.files()[*place];
        const auto [image, isNew] = _images.try_emplace(&file, int(_model.images.size()));
        if (isNew) {
            _model.images.emplace_back().mimeType = file.isPng() ? "image/png" : "image/jpeg";
            _model.images.back().bufferView = addView(file.bytes, 0);
        }
        tinygltf::Sampler& sampler = _model.samplers.emplace_back();
        sampler.wrapS = sampler.wrapT =
            map.clamps ? TINYGLTF_TEXTURE_WRAP_CLAMP_TO_EDGE : TINYGLTF_TEXTURE_WRAP_REPEAT;
        tinygltf::Texture& texture = _model.textures.emplace_back();
        texture.source = image->second;
        texture.sampler = int(_model.samplers.size()) - 1;
        return int(_model.textures.size()) - 1;
    }

    void addChannel(int node, const char* path, const char* interpolation, int input, int output) {
        tinygltf::AnimationChannel& channel = _animation.channels.emplace_back();
        channel.sampler = int(_animation.samplers.size());
        channel.target_node = node;
        channel.target_path = path;
        tinygltf::AnimationSampler& sampler = _animation.samplers.emplace_back();
        sampler.input = input;
        sampler.output = output;
        sampler.interpolation = interpolation;
    }

    float timeOf(double frame) const {
        return float((frame - _shot.frameAtTimeZero()) / _shot.scene.time.fps);
    }

    int addTimes(const std::vector<float>& times) {
        const int accessor = addAccessor(times, TINYGLTF_TYPE_SCALAR);
        _model.accessors.back().minValues = {times.front()};
        _model.accessors.back().maxValues = {times.back()};
        return accessor;
    }

    int addVertexVectors(std::vector<Vec3f> vectors) {
        Eigen::AlignedBox3f bounds;
        for (Vec3f& vector : vectors)
            bounds.extend(vector = yUpFromZUp(vector));
        const int accessor = addAccessor(vectors, TINYGLTF_TYPE_VEC3, TINYGLTF_TARGET_ARRAY_BUFFER);
        _model.accessors.back().minValues = numbersOf(bounds.min());
        _model.accessors.back().maxValues = numbersOf(bounds.max());
        return accessor;
    }

    int addView(std::string_view bytes, int target) {
        _model.buffers.resize(1);
        std::vector<unsigned char>& data = _model.buffers[0].data;
        // Numbers must start on a multiple of their size.
        data.resize((data.size() + 3) / 4 * 4);
        if (data.size() + bytes.size() > kMaxGltfBytes)
            throw InputError("The bodies take more than the " + formatBytes(kMaxGltfBytes) +
                             " that a glTF holds. Export fewer frames at once.");
        tinygltf::BufferView& view = _model.bufferViews.emplace_back();
        view.buffer = 0;
        view.byteOffset = data.size();
        view.byteLength = bytes.size();
        view.target = target;
        data.insert(data.end(), bytes.begin(), bytes.end());
        return int(_model.bufferViews.size()) - 1;
    }

    template <class Element>
    int addAccessor(const std::vector<Element>& elements, int type, int target = 0) {
        tinygltf::Accessor& accessor = _model.accessors.emplace_back();
        accessor.bufferView = addView(bytesOf(elements.data(), elements.size()), target);
        accessor.componentType = std::is_integral_v<Element> ? TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT
                                                             : TINYGLTF_COMPONENT_TYPE_FLOAT;
        accessor.count = elements.size();
        accessor.type = type;
        return int(_model.accessors.size()) - 1;
    }

    const Shot& _shot;
    Bodies _bodies;
    tinygltf::Model _model;
    tinygltf::Animation _animation;
    std::map<std::string, int> _materials;
    std::map<std::pair<const SurfaceMaterial*, bool>, int> _ownMaterials;
    std::map<const ShotTextures::File*, int> _images;
    std::map<const BodyShape*, int> _meshes; ///< The copies of an effect share theirs.
};

void writeBinary(std::ostream& out, const GltfBuilder& built) {
    tinygltf::TinyGLTF writer;
    // The images are in the buffer already.
    writer.SetImageWriter(nullptr, nullptr);
    if (!writer.WriteGltfSceneToStream(&built.model(), out, false, true))
        out.setstate(std::ios::failbit);
}

} // namespace

void writeGltf(std::ostream& out, const Shot& shot) {
    writeBinary(out, {shot, GltfBuilder::Contents::All});
}

void writeGltfMotion(std::ostream& out, const Shot& shot) {
    writeBinary(out, {shot, GltfBuilder::Contents::Motion});
}

FormatDefinition gltfFormat() {
    return {.label = "Bodies and cameras (glTF)",
            .shotFiles = {{kBodiesFile, writeGltf}, {kMotionFile, writeGltfMotion}},
            .needsBodies = true};
}

} // namespace brisance
