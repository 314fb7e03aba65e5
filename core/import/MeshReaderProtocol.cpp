#include "core/import/MeshReaderProtocol.h"

#include "core/support/Bytes.h"

namespace brisance {

namespace {

/// Raise it whenever either message changes: a program may find a reader that was built apart from it.
constexpr std::uint32_t kMeshProtocolVersion = 3;

/// Calls transfer(field) for each field of a reply, and transfer.list(list, each) for each list of records.
template <class File, class Transfer>
void walkReply(File& file, Transfer& transfer) {
    const auto each = [&](auto& item) { transfer(item); };
    transfer.list(file.companions, each);
    transfer.list(file.textureFiles, each);
    transfer.list(file.warnings, each);
    transfer.list(file.partNames, each);
    transfer.list(file.partTree.nodes, [&](auto& n) { transfer(n.name, n.parent, n.isListed); });
    transfer(file.partTree.partCount);
    transfer.list(file.materials, [&](auto& m) {
        transfer(m.name, m.colour, m.emission, m.roughness, m.metal, m.opacity);
        for (auto& map : m.maps)
            transfer(map.file, map.bytes, map.clamps);
    });
    transfer.list(file.cameras, [&](auto& c) {
        transfer(c.name, c.eye, c.forward, c.up, c.halfWidth, c.animation, c.zoom);
        transfer.list(c.warnings, each);
    });
    transfer.list(file.parts, [&](auto& p) {
        transfer(p.name, p.mesh.vertices, p.mesh.triangles, p.animation, p.attributes.normals,
                 p.attributes.uvs, p.attributes.colours, p.sections, p.deformation.interval,
                 p.deformation.offsets);
    });
}

struct ReplyWriter {
    void operator()(const auto&... fields) { (put(fields), ...); }
    void list(const auto& items, const auto& each) {
        out.put(items.size());
        std::ranges::for_each(items, each);
    }

    void put(const PlainData auto& value) { out.put(value); }
    void put(const std::string& text) { out.putBlock(text); }
    void put(const Path& path) { out.putBlock(path.string()); }
    template <class T>
    void put(const std::vector<T>& values) {
        out.putList(values);
    }

    ByteWriter out;
};

struct ReplyReader {
    void operator()(auto&... fields) { (get(fields), ...); }
    void list(auto& items, const auto& each) {
        for (auto left = in.get<std::size_t>(); left > 0; --left)
            each(items.emplace_back());
    }

    template <PlainData T>
    void get(T& value) {
        value = in.get<T>();
    }
    /// A damaged byte would make a bool that is neither true nor false.
    void get(bool& flag) { flag = in.get<std::uint8_t>() != 0; }
    void get(std::string& text) { text = in.getBlock(); }
    void get(Path& path) { path = in.getBlock(); }
    template <class T>
    void get(std::vector<T>& values) {
        values = in.getList<T>();
    }

    ByteReader in;
};

} // namespace

std::string encodeMeshRequest(const Shape& shape, Wanted wanted) {
    ByteWriter out;
    out.put(kMeshProtocolVersion);
    out.putBlock(shape.file);
    out.put(shape.unit);
    out.put(shape.up);
    out.put(wanted);
    return std::move(out.bytes());
}

std::pair<Shape, Wanted> decodeMeshRequest(std::string_view bytes) {
    ByteReader in(bytes);
    if (in.get<std::uint32_t>() != kMeshProtocolVersion)
        throw Error("the program brisance-mesh-reader belongs to another version; install Brisance again");
    Shape shape;
    shape.type = ShapeType::Mesh;
    shape.file = in.getBlock();
    shape.unit = in.get<double>();
    shape.up = in.get<UpAxis>();
    return {shape, in.get<Wanted>()};
}

std::string encodeMeshReply(const MeshFile& file) {
    ReplyWriter writer;
    walkReply(file, writer);
    return std::move(writer.out.bytes());
}

MeshFile decodeMeshReply(std::string_view bytes) {
    ReplyReader reader{ByteReader(bytes)};
    MeshFile file;
    walkReply(file, reader);
    return file;
}

} // namespace brisance
