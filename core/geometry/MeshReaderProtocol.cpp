#include "core/geometry/MeshReaderProtocol.h"

#include "core/support/Bytes.h"

namespace brisance {

namespace {

/// Raise it whenever either message changes: a program may find a reader that was built apart from it.
constexpr std::uint32_t kMeshProtocolVersion = 1;

} // namespace

std::string encodeMeshRequest(const Shape& shape) {
    ByteWriter out;
    out.put(kMeshProtocolVersion);
    out.putBlock(shape.file);
    out.put(shape.unit);
    out.put(shape.up);
    return std::move(out.bytes());
}

Shape decodeMeshRequest(std::string_view bytes) {
    ByteReader in(bytes);
    if (in.get<std::uint32_t>() != kMeshProtocolVersion)
        throw Error("the program brisance-mesh-reader belongs to another version; install Brisance again");
    Shape shape;
    shape.type = ShapeType::Mesh;
    shape.file = in.getBlock();
    shape.unit = in.get<double>();
    shape.up = in.get<UpAxis>();
    return shape;
}

std::string encodeMeshReply(const MeshFile& file) {
    ByteWriter out;
    out.put(file.companions.size());
    for (const Path& companion : file.companions)
        out.putBlock(companion.string());
    out.put(file.warnings.size());
    for (const std::string& warning : file.warnings)
        out.putBlock(warning);
    for (const ImportedPart& part : file.parts) {
        out.putBlock(part.name);
        out.putList(part.mesh.vertices);
        out.putList(part.mesh.triangles);
        out.putList(part.animation);
    }
    return std::move(out.bytes());
}

MeshFile decodeMeshReply(std::string_view bytes) {
    ByteReader in(bytes);
    MeshFile file;
    for (auto left = in.get<std::size_t>(); left > 0; --left)
        file.companions.emplace_back(in.getBlock());
    for (auto left = in.get<std::size_t>(); left > 0; --left)
        file.warnings.emplace_back(in.getBlock());
    while (!in.atEnd())
        file.parts.push_back({std::string(in.getBlock()),
                              {in.getList<Vec3>(), in.getList<Triangle>()},
                              in.getList<AnimationSample>()});
    return file;
}

} // namespace brisance
