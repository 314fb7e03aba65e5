#include "core/import/reader/GltfDraco.h"

#include "core/support/Bytes.h"

#include <draco/compression/decode.h>

namespace brisance {

namespace {

constexpr const char* kDracoExtension = "KHR_draco_mesh_compression";

[[noreturn]] void refuseDraco() {
    throw InputError("its KHR_draco_mesh_compression data is damaged, or of a newer kind; export it again "
                     "without compression");
}

/// The accessor says how the values are to be stored, but only the decoded mesh knows how many there are.
std::size_t addDracoAttribute(GltfDocument& gltf, nlohmann::json accessor, const draco::Mesh& mesh,
                              const draco::PointAttribute* attribute) {
    const std::size_t width = GltfDocument::widthOf(accessor);
    if (attribute == nullptr || width == 0)
        refuseDraco();
    accessor["count"] = mesh.num_points();
    std::size_t index = 0;
    withComponentType(accessor.at("componentType"), [&]<class Component>(Component) {
        std::vector<Component> values(width * mesh.num_points());
        for (draco::PointIndex point(0); point < mesh.num_points(); ++point)
            if (!attribute->ConvertValue(attribute->mapped_index(point), std::int8_t(width),
                                         &values[width * point.value()]))
                refuseDraco();
        index = gltf.addAccessor(accessor, bytesOf(values.data(), values.size()));
    });
    return index;
}

std::size_t addDracoIndices(GltfDocument& gltf, const draco::Mesh& mesh) {
    std::vector<std::uint32_t> corners;
    for (draco::FaceIndex face(0); face < mesh.num_faces(); ++face)
        for (const draco::PointIndex& corner : mesh.face(face))
            corners.push_back(corner.value());
    return gltf.addAccessor(
        {{"componentType", GltfDocument::kUnsignedInt}, {"count", corners.size()}, {"type", "SCALAR"}},
        bytesOf(corners.data(), corners.size()));
}

} // namespace

bool decodeDraco(GltfDocument& gltf, nlohmann::json& primitive) {
    if (!primitive.contains("extensions") || !primitive["extensions"].contains(kDracoExtension))
        return false;
    const nlohmann::json stream = primitive["extensions"][kDracoExtension];
    primitive["extensions"].erase(kDracoExtension);

    const std::string_view bytes =
        gltf.bytesOfView(gltf.list("bufferViews").at(stream.at("bufferView").get<std::size_t>()));
    draco::DecoderBuffer buffer;
    buffer.Init(bytes.data(), bytes.size());
    draco::Mesh mesh;
    if (!draco::Decoder().DecodeBufferToGeometry(&buffer, &mesh).ok())
        refuseDraco();

    for (const auto& [name, id] : stream.at("attributes").items()) {
        nlohmann::json& accessor = primitive.at("attributes").at(name);
        accessor = addDracoAttribute(gltf, gltf.list("accessors").at(accessor.get<std::size_t>()), mesh,
                                     mesh.GetAttributeByUniqueId(id.get<std::uint32_t>()));
    }
    primitive["indices"] = addDracoIndices(gltf, mesh);
    // What was a strip is now a list of triangles, which is the default.
    primitive.erase("mode");
    return true;
}

} // namespace brisance
