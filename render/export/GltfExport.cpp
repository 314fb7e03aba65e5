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
    explicit GltfBuilder(const Shot& shot) : _shot(shot) {
        _model.asset.generator = "Brisance";
        _model.scenes.resize(1);
        _model.defaultScene = 0;
        _animation.name = "shot";
        for (const ShotCamera& camera : shot.cameras)
            addCamera(camera);
        for (const BodyTrack& body : shot.bodies)
            addBody(body);
        if (!_animation.channels.empty())
            _model.animations.push_back(std::move(_animation));
    }

    const tinygltf::Model& model() const { return _model; }

private:
    int addNode(const std::string& name, int parent = -1) {
        const int node = int(_model.nodes.size());
        _model.nodes.emplace_back().name = name;
        (parent < 0 ? _model.scenes[0].nodes : _model.nodes[parent].children).push_back(node);
        return node;
    }

    void addCamera(const ShotCamera& source) {
        tinygltf::Node& node = _model.nodes[addNode(source.name)];
        if (_model.cameras.empty())
            node.extras =
                tinygltf::Value(tinygltf::Value::Object{{"brisance_renders", tinygltf::Value(true)}});
        node.camera = int(_model.cameras.size());
        node.translation = numbersOf(yUpFromZUp(source.pose.position));
        node.rotation =
            numbersOf((rotationFromEuler({-90, 0, 0}) * Quaternion(source.pose.rotation)).coeffs());
        tinygltf::Camera& camera = _model.cameras.emplace_back();
        camera.name = source.name;
        camera.type = "perspective";
        camera.perspective.aspectRatio = _shot.aspect();
        camera.perspective.yfov = 2 * std::atan(Camera::kSensorWidth / 2 / source.lens / _shot.aspect());
        camera.perspective.znear = _shot.depthRange(source)[0];
        camera.perspective.zfar = _shot.depthRange(source)[1];
    }

    void addBody(const BodyTrack& body) {
        std::vector<float> times;
        std::vector<Vec3f> positions;
        std::vector<Eigen::Vector4f> rotations;
        for (const auto& [frame, pose] : body.keys) {
            times.push_back(timeOf(frame));
            positions.emplace_back(yUpFromZUp(pose.position).cast<float>());
            const Vec3f axis = yUpFromZUp<Vec3>(pose.rotation.vec()).cast<float>();
            rotations.emplace_back(axis.x(), axis.y(), axis.z(), float(pose.rotation.w()));
        }
        const int node = addNode(body.name);
        _model.nodes[node].translation = numbersOf(positions[0]);
        _model.nodes[node].rotation = numbersOf(rotations[0]);
        if (times.size() > 1) {
            const int input = addTimes(times);
            addChannel(node, "translation", "LINEAR", input, addAccessor(positions, TINYGLTF_TYPE_VEC3));
            addChannel(node, "rotation", "LINEAR", input, addAccessor(rotations, TINYGLTF_TYPE_VEC4));
        }
        for (const BodyShape& shape : body.shapes)
            addShape(shape, _shot.looks[body.object],
                     body.shapes.size() == 1
                         ? node
                         : addNode(body.name + " @" + std::to_string(shape.shown[0].first), node));
    }

    void addShape(const BodyShape& shape, const ObjectLooks& looks, int node) {
        if (shape.triangles.empty())
            return;
        _model.nodes[node].mesh = int(_model.meshes.size());
        tinygltf::Mesh& mesh = _model.meshes.emplace_back();
        mesh.name = _model.nodes[node].name;
        tinygltf::Primitive primitive;
        primitive.mode = TINYGLTF_MODE_TRIANGLES;
        primitive.attributes["POSITION"] = addVertexVectors(shape.positions);
        if (!shape.normals.empty())
            primitive.attributes["NORMAL"] = addVertexVectors(shape.normals);
        const std::array ends{std::size_t(0), shape.outerCount, shape.triangles.size()};
        for (std::size_t side = 0; side < looks.size(); ++side) {
            std::vector<std::uint32_t> indices;
            for (std::size_t i = ends[side]; i < ends[side + 1]; ++i)
                indices.insert(indices.end(), shape.triangles[i].begin(), shape.triangles[i].end());
            if (indices.empty())
                continue;
            primitive.indices =
                addAccessor(indices, TINYGLTF_TYPE_SCALAR, TINYGLTF_TARGET_ELEMENT_ARRAY_BUFFER);
            primitive.material = materialFor(looks[side]);
            mesh.primitives.push_back(primitive);
        }
        addVisibility(shape, node);
    }

    void addVisibility(const BodyShape& shape, int node) {
        std::vector<float> times;
        std::vector<Vec3f> scales;
        for (const auto& [frame, shown] : shape.visibilityKeys(_shot.range)) {
            times.push_back(timeOf(frame));
            scales.emplace_back(Vec3f::Constant(shown ? 1 : 0));
        }
        if (times.size() == 1)
            return;
        _model.nodes[node].scale = numbersOf(scales[0]);
        const int input = addTimes(times);
        addChannel(node, "scale", "STEP", input, addAccessor(scales, TINYGLTF_TYPE_VEC3));
    }

    int materialFor(const SurfaceLook& look) {
        const auto [entry, isNew] = _materials.try_emplace(look.name, int(_model.materials.size()));
        if (isNew) {
            tinygltf::Material& material = _model.materials.emplace_back();
            material.name = look.name;
            material.doubleSided = true;
            material.alphaMode = look.opacity < 1 ? "BLEND" : "OPAQUE";
            material.pbrMetallicRoughness.baseColorFactor = {look.colour[0], look.colour[1], look.colour[2],
                                                             look.opacity};
            material.pbrMetallicRoughness.metallicFactor = 0;
            material.pbrMetallicRoughness.roughnessFactor = look.roughness();
        }
        return entry->second;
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

    template <class Element>
    int addAccessor(const std::vector<Element>& elements, int type, int target = 0) {
        _model.buffers.resize(1);
        std::vector<unsigned char>& data = _model.buffers[0].data;
        const std::string_view bytes = bytesOf(elements.data(), elements.size());
        if (data.size() + bytes.size() > kMaxGltfBytes)
            throw InputError("The bodies take more than the " + formatBytes(kMaxGltfBytes) +
                             " that a glTF holds. Export fewer frames at once.");
        tinygltf::BufferView& view = _model.bufferViews.emplace_back();
        view.buffer = 0;
        view.byteOffset = data.size();
        view.byteLength = bytes.size();
        view.target = target;
        data.insert(data.end(), bytes.begin(), bytes.end());
        tinygltf::Accessor& accessor = _model.accessors.emplace_back();
        accessor.bufferView = int(_model.bufferViews.size()) - 1;
        accessor.componentType = std::is_integral_v<Element> ? TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT
                                                             : TINYGLTF_COMPONENT_TYPE_FLOAT;
        accessor.count = elements.size();
        accessor.type = type;
        return int(_model.accessors.size()) - 1;
    }

    const Shot& _shot;
    tinygltf::Model _model;
    tinygltf::Animation _animation;
    std::map<std::string, int> _materials;
};

} // namespace

void writeGltf(std::ostream& out, const Shot& shot) {
    if (!tinygltf::TinyGLTF().WriteGltfSceneToStream(&GltfBuilder(shot).model(), out, false, true))
        out.setstate(std::ios::failbit);
}

FormatDefinition gltfFormat() {
    return {
        .label = "Bodies and cameras (glTF)", .shotFiles = {{kBodiesFile, writeGltf}}, .needsBodies = true};
}

} // namespace brisance
