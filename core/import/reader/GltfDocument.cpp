#include "core/import/reader/GltfDocument.h"

#include "core/support/Bytes.h"
#include "core/support/Text.h"

#include <charconv>
#include <meshoptimizer.h>
#define TINYGLTF_NO_STB_IMAGE
#define TINYGLTF_NO_STB_IMAGE_WRITE
#include <tiny_gltf.h>

namespace brisance {

namespace {

using GltfJson = nlohmann::json;

// A GLB is a signature, a version and a length, and then chunks: each a length, a type and its bytes.
constexpr std::size_t kGlbHeaderBytes = 12;
constexpr std::size_t kGlbChunkHeaderBytes = 8;
/// Accessors' offsets must be multiples of their components' size.
constexpr std::size_t kGltfAlignment = 4;

const std::map<std::string, std::size_t>& gltfWidths() {
    static const std::map<std::string, std::size_t> widths{
        {"SCALAR", 1}, {"VEC2", 2}, {"VEC3", 3}, {"VEC4", 4}, {"MAT4", 16}};
    return widths;
}

std::string_view gltfSlice(std::string_view bytes, std::size_t offset, std::size_t size) {
    if (offset > bytes.size() || size > bytes.size() - offset)
        throw InputError("it is damaged: it refers to data beyond the end of a buffer; export it again");
    return bytes.substr(offset, size);
}

std::size_t gltfSize(const GltfJson& object, const char* key) {
    return object.value(key, std::size_t(0));
}

struct ElementLayout {
    int componentType;
    bool normalised;
    std::size_t width;
    std::size_t stride; ///< 0 if the elements are packed.
};

template <class Number>
std::vector<Number> decodeElements(std::string_view view, std::size_t offset, std::size_t count,
                                   const ElementLayout& layout) {
    std::vector<Number> numbers;
    withComponentType(layout.componentType, [&]<class Component>(Component) {
        const std::size_t size = layout.width * sizeof(Component);
        for (std::size_t i = 0; i < count; ++i) {
            ByteReader element(gltfSlice(view, offset + i * std::max(layout.stride, size), size));
            while (!element.atEnd()) {
                const double value = element.get<Component>();
                numbers.push_back(Number(layout.normalised && std::is_integral_v<Component>
                                             ? std::max(value / std::numeric_limits<Component>::max(), -1.0)
                                             : value));
            }
        }
    });
    return numbers;
}

/// `stream` is the object that EXT_meshopt_compression adds to a buffer view.
std::string decodeMeshopt(const GltfJson& stream, std::string_view encoded) {
    const std::size_t count = gltfSize(stream, "count");
    const std::size_t stride = gltfSize(stream, "byteStride");
    const std::string mode = stream.at("mode");
    const std::string filter = stream.value("filter", "NONE");
    // The extension's own bounds. The decoders assert them.
    const bool isValid =
        count <= std::numeric_limits<std::uint32_t>::max() &&
        (mode == "ATTRIBUTES" ? stride > 0 && stride % 4 == 0 && stride <= 256
                              : (stride == 2 || stride == 4) && (mode != "TRIANGLES" || count % 3 == 0));
    std::string decoded(isValid ? count * stride : 0, '\0');
    const auto* source = reinterpret_cast<const unsigned char*>(encoded.data());
    int failure = -1;
    if (isValid && mode == "ATTRIBUTES")
        failure = meshopt_decodeVertexBuffer(decoded.data(), count, stride, source, encoded.size());
    else if (isValid && mode == "TRIANGLES")
        failure = meshopt_decodeIndexBuffer(decoded.data(), count, stride, source, encoded.size());
    else if (isValid && mode == "INDICES")
        failure = meshopt_decodeIndexSequence(decoded.data(), count, stride, source, encoded.size());

    if (failure == 0 && filter == "OCTAHEDRAL" && (stride == 4 || stride == 8))
        meshopt_decodeFilterOct(decoded.data(), count, stride);
    else if (failure == 0 && filter == "QUATERNION" && stride == 8)
        meshopt_decodeFilterQuat(decoded.data(), count, stride);
    else if (failure == 0 && filter == "EXPONENTIAL" && stride % 4 == 0)
        meshopt_decodeFilterExp(decoded.data(), count, stride);
    else if (failure != 0 || filter != "NONE")
        throw InputError("its EXT_meshopt_compression data is damaged, or of a newer kind; export it again "
                         "without compression");
    return decoded;
}

std::string percentDecoded(std::string_view uri) {
    std::string path;
    for (std::size_t i = 0; i < uri.size(); ++i) {
        unsigned char byte = 0;
        const char* digits = uri.data() + i + 1;
        const bool isEscape = uri[i] == '%' && i + 2 < uri.size() &&
                              std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
        path += isEscape ? char(byte) : uri[i];
        i += isEscape ? 2 : 0;
    }
    return path;
}

} // namespace

GltfDocument::GltfDocument(Rewrite& rewrite) : _rewrite(rewrite) {
    std::string_view text = rewrite.disk.contents(rewrite.file);
    if (text.starts_with("glTF")) {
        std::string_view rest = text.substr(std::min(kGlbHeaderBytes, text.size()));
        const auto takeChunk = [&] {
            if (rest.size() < kGlbChunkHeaderBytes)
                return std::string_view();
            const std::string_view chunk =
                rest.substr(kGlbChunkHeaderBytes, ByteReader(rest).get<std::uint32_t>());
            const std::size_t padded = (chunk.size() + kGltfAlignment - 1) / kGltfAlignment * kGltfAlignment;
            rest.remove_prefix(std::min(kGlbChunkHeaderBytes + padded, rest.size()));
            return chunk;
        };
        text = takeChunk();
        _binaryChunk = takeChunk();
    }
    _json = GltfJson::parse(text, nullptr, false);
}

bool GltfDocument::isVersion2() const {
    const GltfJson::json_pointer version("/asset/version");
    return _json.is_object() && _json.contains(version) && _json.at(version).is_string() &&
           _json.at(version).get<std::string>().starts_with('2');
}

GltfJson& GltfDocument::list(const char* name) {
    return *_json.emplace(name, GltfJson::array()).first;
}

std::size_t GltfDocument::widthOf(const GltfJson& accessor) {
    const auto found = gltfWidths().find(accessor.at("type").get<std::string>());
    return found == gltfWidths().end() ? 0 : found->second;
}

GltfArray GltfDocument::readAccessor(std::size_t index) {
    const GltfJson& accessor = list("accessors").at(index);
    const std::size_t width = widthOf(accessor);
    const std::size_t count = gltfSize(accessor, "count");
    if (width == 0 || count > std::numeric_limits<std::uint32_t>::max())
        throw InputError("it is damaged: accessor " + std::to_string(index) + " is invalid; export it again");
    const ElementLayout packed{accessor.at("componentType"), accessor.value("normalized", false), width, 0};
    const auto viewOf = [&](const GltfJson& user) -> const GltfJson& {
        return list("bufferViews").at(user.at("bufferView").get<std::size_t>());
    };

    GltfArray array{packed.width, {}};
    if (accessor.contains("bufferView")) {
        ElementLayout strided = packed;
        strided.stride = gltfSize(viewOf(accessor), "byteStride");
        array.numbers = decodeElements<float>(bytesOfView(viewOf(accessor)), gltfSize(accessor, "byteOffset"),
                                              count, strided);
    } else {
        array.numbers.resize(count * array.width);
    }
    if (accessor.contains("sparse")) {
        const GltfJson& indices = accessor.at("sparse").at("indices");
        const GltfJson& values = accessor.at("sparse").at("values");
        const std::size_t changes = gltfSize(accessor.at("sparse"), "count");
        const auto places =
            decodeElements<double>(bytesOfView(viewOf(indices)), gltfSize(indices, "byteOffset"), changes,
                                   {indices.at("componentType"), false, 1, 0});
        const auto numbers = decodeElements<float>(bytesOfView(viewOf(values)),
                                                   gltfSize(values, "byteOffset"), changes, packed);
        for (std::size_t i = 0; i < changes; ++i) {
            if (!(places[i] >= 0 && places[i] < double(count)))
                throw InputError("it is damaged: a sparse accessor is out of range; export it again");
            std::copy_n(&numbers[i * array.width], array.width,
                        &array.numbers[std::size_t(places[i]) * array.width]);
        }
    }
    return array;
}

GltfJson GltfDocument::makeAccessor(const GltfArray& array) {
    const auto type =
        std::ranges::find_if(gltfWidths(), [&](const auto& entry) { return entry.second == array.width; });
    list("bufferViews").push_back(store(bytesOf(array.numbers.data(), array.numbers.size())));
    return {{"bufferView", list("bufferViews").size() - 1},
            {"componentType", kFloat},
            {"count", array.count()},
            {"type", type->first}};
}

std::size_t GltfDocument::addAccessor(const GltfArray& array) {
    list("accessors").push_back(makeAccessor(array));
    return list("accessors").size() - 1;
}

std::size_t GltfDocument::addAccessor(GltfJson accessor, std::string_view bytes) {
    list("bufferViews").push_back(store(bytes));
    accessor["bufferView"] = list("bufferViews").size() - 1;
    accessor.erase("byteOffset");
    list("accessors").push_back(std::move(accessor));
    return list("accessors").size() - 1;
}

bool GltfDocument::decompressBufferViews() {
    const GltfJson::json_pointer extension("/extensions/EXT_meshopt_compression");
    bool found = false;
    for (GltfJson& view : list("bufferViews")) {
        if (!view.contains(extension))
            continue;
        GltfJson plain = store(decodeMeshopt(view.at(extension), bytesOfView(view.at(extension))));
        if (view.contains("byteStride"))
            plain["byteStride"] = view.at("byteStride");
        view = std::move(plain);
        found = true;
    }
    return found;
}

bool GltfDocument::decodeBufferUris() {
    bool changed = false;
    for (GltfJson& entry : list("buffers")) {
        const std::string uri = entry.value("uri", "");
        std::error_code unreadable;
        if (!uri.starts_with("data:") && percentDecoded(uri) != uri &&
            !std::filesystem::exists(_rewrite.file.parent_path() / uri, unreadable)) {
            entry["uri"] = percentDecoded(uri);
            changed = true;
        }
    }
    return changed;
}

void GltfDocument::commit() {
    const Path folder = _rewrite.file.parent_path();
    // These files exist only in memory. They are beside the real one, so that its relative URIs still hold.
    const auto serve = [&](GltfJson& entry, const char* name, std::string bytes) {
        entry["uri"] = name;
        entry["byteLength"] = bytes.size();
        _rewrite.disk.replace(folder / name, std::move(bytes));
    };
    GltfJson& buffers = list("buffers");
    if (!_binaryChunk.empty() && !buffers.empty() && !buffers[0].contains("uri"))
        serve(buffers[0], "brisance-binary-chunk.bin", std::string(_binaryChunk));
    if (!_addedBuffer.empty())
        serve(buffers.emplace_back(), "brisance-decoded.bin", std::move(_addedBuffer));
    _rewrite.file = folder / "brisance-rewritten.gltf";
    _rewrite.disk.replace(_rewrite.file, _json.dump(-1, ' ', false, GltfJson::error_handler_t::replace));
}

std::string_view GltfDocument::buffer(std::size_t index) {
    if (index == list("buffers").size())
        return _addedBuffer;
    const GltfJson& entry = list("buffers").at(index);
    if (!entry.contains("uri"))
        return index == 0 ? _binaryChunk : std::string_view();
    const auto& uri = entry.at("uri").get_ref<const std::string&>();
    if (!uri.starts_with("data:"))
        return _rewrite.disk.contents(_rewrite.file.parent_path() / uri);
    const auto [decoded, isNew] = _embeddedBuffers.try_emplace(index);
    // tinygltf knows few media types, and a buffer's says nothing.
    if (std::string mediaType; isNew && !tinygltf::DecodeDataURI(&decoded->second, mediaType,
                                                                 "data:application/octet-stream;base64," +
                                                                     uri.substr(uri.find(',') + 1),
                                                                 0, false))
        throw InputError("it is damaged: an embedded buffer cannot be decoded; export it again");
    return bytesOf(decoded->second.data(), decoded->second.size());
}

std::string_view GltfDocument::bytesOfView(const GltfJson& view) {
    return gltfSlice(buffer(view.at("buffer")), gltfSize(view, "byteOffset"), gltfSize(view, "byteLength"));
}

GltfJson GltfDocument::store(std::string_view bytes) {
    const std::size_t offset = (_addedBuffer.size() + kGltfAlignment - 1) / kGltfAlignment * kGltfAlignment;
    _addedBuffer.resize(offset);
    _addedBuffer += bytes;
    return {{"buffer", list("buffers").size()}, {"byteOffset", offset}, {"byteLength", bytes.size()}};
}

} // namespace brisance
