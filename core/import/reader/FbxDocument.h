#pragma once // Internal: see app/api.

#include <string>
#include <string_view>
#include <vector>

namespace brisance {

inline constexpr double kFbxTicksPerSecond = 46'186'158'000;
/// A property of an object is its name, two names for its type, flags, and then its values.
inline constexpr std::size_t kFbxFirstValue = 4;

struct FbxRecord {
    std::string name;
    std::vector<std::string> properties; ///< As the file encodes them. FbxDocument decodes them.
    std::vector<FbxRecord> children;
    bool hasBlock = false; ///< Whether it has a list of children, even an empty one.

    /// Null if there is none.
    FbxRecord* child(std::string_view childName);
};

/// None if the parent is null.
std::vector<FbxRecord*> childrenNamed(FbxRecord* parent, std::string_view name);

/// The tree of records in an FBX file, binary or text, for editing a few of them. What is not edited is
/// written back as it was read. Everything here throws InputError for what it cannot decode.
class FbxDocument {
public:
    explicit FbxDocument(std::string_view bytes);
    std::string serialise() const;

    FbxRecord& root() { return _root; }
    /// Those of a kind, such as Model.
    std::vector<FbxRecord*> objects(std::string_view kind);
    /// The record of one of an object's properties, or null.
    FbxRecord* property(FbxRecord& object, std::string_view name) const;

    std::string text(const FbxRecord& record, std::size_t property) const;
    double number(const FbxRecord& record, std::size_t property) const;
    /// An object's id, as an opaque key.
    static const std::string& id(const FbxRecord& record, std::size_t property);
    /// The array that a record such as Vertices holds.
    std::vector<double> numbers(const FbxRecord& record) const;
    /// The same for the child of that name. Empty if there is none.
    std::vector<double> arrayOf(FbxRecord& record, std::string_view name) const;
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
