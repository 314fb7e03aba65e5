#pragma once // Internal: see app/api.

#include "core/import/reader/Rewrite.h"
#include "core/support/Error.h"

#include <nlohmann/json.hpp>

namespace brisance {

/// The elements of a glTF accessor, as plain numbers.
struct GltfArray {
    std::size_t width = 1; ///< Numbers in an element.
    std::vector<float> numbers;

    std::size_t count() const { return numbers.size() / width; }
    std::span<const float> operator[](std::size_t i) const {
        return std::span(numbers).subspan(i * width, width);
    }
};

/// A glTF 2 file's JSON and buffers, for editing. It is edited as JSON so that all that we do not touch
/// reaches Assimp as it was. Its methods throw InputError, or the JSON library's errors, for a damaged file.
class GltfDocument {
public:
    // The component types.
    static constexpr int kByte = 5120;
    static constexpr int kUnsignedByte = 5121;
    static constexpr int kShort = 5122;
    static constexpr int kUnsignedShort = 5123;
    static constexpr int kUnsignedInt = 5125;
    static constexpr int kFloat = 5126;

    explicit GltfDocument(Rewrite& rewrite);

    /// False for glTF 1, and for what is not JSON. Those are left to Assimp.
    bool isVersion2() const;
    /// The JSON, which has not been checked in any way.
    nlohmann::json& json() { return _json; }
    /// A list at the top of the JSON, such as "nodes". It is made if it is missing.
    nlohmann::json& list(const char* name);

    std::string_view bytesOfView(const nlohmann::json& view);
    /// The numbers in each of an accessor's elements; 0 for a type that meshes and animations do not use.
    static std::size_t widthOf(const nlohmann::json& accessor);
    /// Decodes any component type, normalised or not, with its sparse substitutions.
    GltfArray readAccessor(std::size_t index);
    /// Stores the numbers as floats, and returns an accessor of them that is not yet in the list.
    nlohmann::json makeAccessor(const GltfArray& array);
    std::size_t addAccessor(const GltfArray& array);
    /// Stores packed elements of the type and count that `accessor` states.
    std::size_t addAccessor(nlohmann::json accessor, std::string_view bytes);
    /// Replaces each buffer view that meshoptimizer compressed by a plain one. Returns whether there was any.
    bool decompressBufferViews();
    /// Assimp takes a buffer's URI for a file name, with any %20 in it. Returns whether one was decoded.
    bool decodeBufferUris();

    /// Makes the edited document the file that Assimp opens.
    void commit();

private:
    std::string_view buffer(std::size_t index);
    /// Returns a buffer view of the bytes.
    nlohmann::json store(std::string_view bytes);

    Rewrite& _rewrite;
    nlohmann::json _json;
    std::string_view _binaryChunk;
    std::map<std::size_t, std::vector<unsigned char>> _embeddedBuffers;
    std::string _addedBuffer; ///< It follows the file's own buffers.
};

/// Calls visit with a zero of the C++ type that the component type stands for.
template <class Visit>
void withComponentType(int type, Visit visit) {
    // NOLINTBEGIN(bugprone-branch-clone): the branches differ in the type of their zero.
    switch (type) {
    case GltfDocument::kByte:
        return visit(std::int8_t());
    case GltfDocument::kUnsignedByte:
        return visit(std::uint8_t());
    case GltfDocument::kShort:
        return visit(std::int16_t());
    case GltfDocument::kUnsignedShort:
        return visit(std::uint16_t());
    case GltfDocument::kUnsignedInt:
        return visit(std::uint32_t());
    case GltfDocument::kFloat:
        return visit(float());
    default:
        throw InputError("it is damaged: " + std::to_string(type) + " is no component type; export it again");
    }
    // NOLINTEND(bugprone-branch-clone)
}

} // namespace brisance
