#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace brisance {

struct FbxRecord {
    std::string name;
    std::vector<std::string> properties; ///< As the file encodes them. FbxDocument decodes them.
    std::vector<FbxRecord> children;
    bool hasBlock = false; ///< Whether it has a list of children, even an empty one.

    /// Null if there is none.
    FbxRecord* child(std::string_view childName);
};

/// The tree of records in an FBX file, binary or text, for editing a few of them. What is not edited is
/// written back as it was read. Everything here throws InputError for what it cannot decode.
class FbxDocument {
public:
    explicit FbxDocument(std::string_view bytes);
    std::string serialise() const;

    FbxRecord& root() { return _root; }

    std::string text(const FbxRecord& record, std::size_t property) const;
    double number(const FbxRecord& record, std::size_t property) const;
    /// An object's id, as an opaque key.
    static const std::string& id(const FbxRecord& record, std::size_t property);
    /// The array that a record such as Vertices holds.
    std::vector<double> numbers(const FbxRecord& record) const;
    /// The name of a Model, without its class.
    std::string modelName(const FbxRecord& model) const;

    void setNumber(FbxRecord& record, std::size_t property, double value) const;
    void setNumbers(FbxRecord& record, const std::vector<double>& values) const;
    void setModelName(FbxRecord& model, const std::string& name) const;

private:
    bool isBinary() const { return !_binaryHeader.empty(); }

    std::string _binaryHeader;
    FbxRecord _root;
};

} // namespace brisance
