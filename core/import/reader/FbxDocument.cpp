#include "core/import/reader/FbxDocument.h"

#include "core/import/reader/Rewrite.h"
#include "core/support/Bytes.h"
#include "core/support/Text.h"

#include <zlib.h>

namespace brisance {

namespace {

constexpr std::string_view kFbxSignature = "Kaydara FBX Binary";
/// The binary header ends with the version.
constexpr std::size_t kFbxVersionOffset = 23;
constexpr std::size_t kFbxHeaderBytes = kFbxVersionOffset + sizeof(std::uint32_t);
/// From this version on, a record's three sizes have 64 bits.
constexpr std::uint32_t kFbxWideVersion = 7500;
/// A binary array starts with its type, count, encoding and size.
constexpr std::size_t kFbxArrayHeaderBytes = 13;
/// Real files nest about five deep.
constexpr int kFbxMostDepth = 64;
// How a Model's name is joined to its class.
constexpr std::string_view kBinaryModelSuffix("\0\1Model", 7);
constexpr std::string_view kTextModelPrefix = "Model::";

[[noreturn]] void refuseFbx() {
    throw InputError("its FBX records are damaged; export it again");
}

template <class T>
T fbxValueAt(std::string_view bytes, std::size_t offset) {
    if (offset > bytes.size() || bytes.size() - offset < sizeof(T))
        refuseFbx();
    return ByteReader(bytes.substr(offset)).get<T>();
}

/// A binary number of the type with that code; an array's code is its elements' in lower case.
std::size_t fbxTypeSize(char code) {
    switch (code) {
    case 'C':
    case 'B':
        return 1;
    case 'Y':
        return 2;
    case 'I':
    case 'F':
        return 4;
    case 'L':
    case 'D':
        return 8;
    default:
        refuseFbx();
    }
}

double fbxNumberAt(std::string_view bytes, std::size_t offset, char code) {
    switch (code) {
    case 'I':
        return fbxValueAt<std::int32_t>(bytes, offset);
    case 'L':
        return double(fbxValueAt<std::int64_t>(bytes, offset));
    case 'F':
        return fbxValueAt<float>(bytes, offset);
    case 'D':
        return fbxValueAt<double>(bytes, offset);
    default:
        refuseFbx();
    }
}

/// A binary record is the offset of its end, the count and size of its properties, its name, the properties,
/// and then any children, which end with a record of zeros.
class BinaryFbxLayout {
public:
    explicit BinaryFbxLayout(std::string_view header)
        : _width(fbxValueAt<std::uint32_t>(header, kFbxVersionOffset) >= kFbxWideVersion ? 8 : 4) {}

    void readChildren(std::string_view bytes, std::size_t at, FbxRecord& parent, int depth) const {
        if (depth > kFbxMostDepth)
            refuseFbx();
        while (at < bytes.size()) {
            const std::uint64_t end = sizeAt(bytes, at);
            if (end == 0)
                return;
            const std::uint64_t propertyCount = sizeAt(bytes, at + _width);
            const std::size_t nameSize = fbxValueAt<std::uint8_t>(bytes, at + 3 * _width);
            at += 3 * _width + 1;
            if (end > bytes.size() || end < at + nameSize)
                refuseFbx();
            const std::string_view within = bytes.substr(0, end);
            FbxRecord& record = parent.children.emplace_back();
            record.name = within.substr(at, nameSize);
            at += nameSize;
            for (std::uint64_t i = 0; i < propertyCount; ++i) {
                const std::size_t size = propertySize(within, at);
                at += record.properties.emplace_back(within.substr(at, size)).size();
            }
            record.hasBlock = at < end;
            readChildren(within, at, record, depth + 1);
            at = end;
        }
    }

    void writeChildren(const FbxRecord& parent, std::string& out) const {
        for (const FbxRecord& record : parent.children) {
            const std::size_t start = out.size();
            out.append(3 * _width, '\0').append(1, char(record.name.size())).append(record.name);
            const std::size_t propertiesStart = out.size();
            for (const std::string& property : record.properties)
                out += property;
            putSize(out, start + _width, record.properties.size());
            putSize(out, start + 2 * _width, out.size() - propertiesStart);
            if (record.hasBlock)
                writeChildren(record, out);
            putSize(out, start, out.size());
        }
        out.append(3 * _width + 1, '\0');
    }

private:
    std::uint64_t sizeAt(std::string_view bytes, std::size_t at) const {
        return _width == 8 ? fbxValueAt<std::uint64_t>(bytes, at) : fbxValueAt<std::uint32_t>(bytes, at);
    }
    void putSize(std::string& out, std::size_t at, std::uint64_t size) const {
        std::memcpy(&out[at], &size, _width);
    }
    static std::size_t propertySize(std::string_view bytes, std::size_t at) {
        const char code = fbxValueAt<char>(bytes, at);
        if (code == 'S' || code == 'R')
            return 1 + sizeof(std::uint32_t) + fbxValueAt<std::uint32_t>(bytes, at + 1);
        if (code >= 'a')
            return kFbxArrayHeaderBytes +
                   fbxValueAt<std::uint32_t>(bytes, at + kFbxArrayHeaderBytes - sizeof(std::uint32_t));
        return 1 + fbxTypeSize(code);
    }

    std::size_t _width;
};

/// Text records are `Name: property, property { children }`, and comments start with a semicolon.
void readTextFbx(std::string_view& text, FbxRecord& parent, int depth) {
    if (depth > kFbxMostDepth)
        refuseFbx();
    const auto take = [&](std::size_t count) {
        const std::string_view taken = text.substr(0, count);
        text.remove_prefix(taken.size());
        return taken;
    };
    for (take(text.find_first_not_of(" \t\r\n,")); !text.empty(); take(text.find_first_not_of(" \t\r\n,"))) {
        if (text[0] == ';') {
            take(text.find_first_of("\r\n"));
            continue;
        }
        const std::size_t size = text[0] == '"' ? text.find('"', 1) + 1 : text.find_first_of(" \t\r\n,:;{}");
        const std::string_view token = take(std::max<std::size_t>(size, 1));
        take(text.find_first_not_of(" \t"));
        if (token == "}")
            return;
        if (text.starts_with(':')) {
            take(1);
            FbxRecord& record = parent.children.emplace_back();
            record.name = token;
            // An array's numbers stay one property, since few arrays are ever decoded.
            if (token == "a")
                record.properties.emplace_back(take(text.find('}')));
        } else if (parent.children.empty()) {
            refuseFbx();
        } else if (token == "{") {
            parent.children.back().hasBlock = true;
            readTextFbx(text, parent.children.back(), depth + 1);
        } else {
            parent.children.back().properties.emplace_back(token);
        }
    }
}

void writeTextFbx(const FbxRecord& parent, std::string& out) {
    for (const FbxRecord& record : parent.children) {
        out.append(record.name).append(": ").append(joined(record.properties, ", "));
        if (record.hasBlock) {
            out += " {\n";
            writeTextFbx(record, out);
            out += '}';
        }
        out += '\n';
    }
}

} // namespace

FbxRecord* FbxRecord::child(std::string_view childName) {
    const auto found = std::ranges::find(children, childName, &FbxRecord::name);
    return found == children.end() ? nullptr : &*found;
}

std::vector<FbxRecord*> childrenNamed(FbxRecord* parent, std::string_view name) {
    std::vector<FbxRecord*> found;
    if (parent != nullptr)
        for (FbxRecord& record : parent->children)
            if (record.name == name)
                found.push_back(&record);
    return found;
}

FbxDocument::FbxDocument(std::string_view bytes) {
    if (bytes.starts_with(kFbxSignature)) {
        _binaryHeader = bytes.substr(0, kFbxHeaderBytes);
        BinaryFbxLayout(_binaryHeader).readChildren(bytes, kFbxHeaderBytes, _root, 0);
    } else {
        readTextFbx(bytes, _root, 0);
    }
}

std::string FbxDocument::serialise() const {
    std::string out = _binaryHeader;
    if (isBinary())
        BinaryFbxLayout(_binaryHeader).writeChildren(_root, out);
    else
        writeTextFbx(_root, out);
    return out;
}

std::vector<FbxRecord*> FbxDocument::objects(std::string_view kind) {
    return childrenNamed(_root.child("Objects"), kind);
}

FbxRecord* FbxDocument::property(FbxRecord& object, std::string_view name) const {
    for (FbxRecord* record : childrenNamed(object.child("Properties70"), "P"))
        if (text(*record, 0) == name)
            return record;
    return nullptr;
}

const std::string& FbxDocument::id(const FbxRecord& record, std::size_t property) {
    if (property >= record.properties.size())
        refuseFbx();
    return record.properties[property];
}

std::string FbxDocument::text(const FbxRecord& record, std::size_t property) const {
    const std::string& raw = id(record, property);
    const std::size_t headerSize = isBinary() ? 1 + sizeof(std::uint32_t) : 1;
    if (raw.size() < (isBinary() ? headerSize : 2) || raw[0] != (isBinary() ? 'S' : '"'))
        refuseFbx();
    return raw.substr(headerSize, raw.size() - headerSize - (isBinary() ? 0 : 1));
}

double FbxDocument::number(const FbxRecord& record, std::size_t property) const {
    const std::string& raw = id(record, property);
    return isBinary() ? fbxNumberAt(raw, 1, raw[0]) : parseDouble(raw);
}

std::vector<double> FbxDocument::numbers(const FbxRecord& record) const {
    std::vector<double> values;
    if (!isBinary()) {
        std::string list = record.children.empty() ? "" : id(record.children[0], 0);
        std::ranges::replace(list, ',', ' ');
        for (const std::string_view word : wordsOf(list))
            values.push_back(parseDouble(word));
        return values;
    }
    const std::string_view raw = id(record, 0);
    const char code = char(raw[0] - 'a' + 'A');
    const std::size_t count = fbxValueAt<std::uint32_t>(raw, 1);
    const bool isDeflated = fbxValueAt<std::uint32_t>(raw, 1 + sizeof(std::uint32_t)) != 0;
    std::string_view elements = raw.substr(std::min(kFbxArrayHeaderBytes, raw.size()));
    std::string inflated(isDeflated ? count * fbxTypeSize(code) : 0, '\0');
    if (isDeflated && count > 0) {
        uLongf size = inflated.size();
        if (::uncompress(reinterpret_cast<Bytef*>(inflated.data()), &size,
                         reinterpret_cast<const Bytef*>(elements.data()), elements.size()) != Z_OK)
            refuseFbx();
        elements = inflated;
    }
    for (std::size_t i = 0; i < count; ++i)
        values.push_back(fbxNumberAt(elements, i * fbxTypeSize(code), code));
    return values;
}

std::vector<double> FbxDocument::arrayOf(FbxRecord& record, std::string_view name) const {
    const FbxRecord* array = record.child(name);
    return array == nullptr ? std::vector<double>() : numbers(*array);
}

std::string FbxDocument::modelName(const FbxRecord& model) const {
    const std::string name = text(model, 1);
    if (name.ends_with(kBinaryModelSuffix))
        return name.substr(0, name.size() - kBinaryModelSuffix.size());
    return name.substr(name.starts_with(kTextModelPrefix) ? kTextModelPrefix.size() : 0);
}

void FbxDocument::setNumber(FbxRecord& record, std::size_t property, double value) const {
    record.properties.at(property) = isBinary()
                                         ? std::string("D").append(bytesOf(&value))
                                         : formatNumber(value, std::numeric_limits<double>::max_digits10);
}

void FbxDocument::setNumbers(FbxRecord& record, const std::vector<double>& values) const {
    if (isBinary()) {
        const std::array<std::uint32_t, 3> header{std::uint32_t(values.size()), 0,
                                                  std::uint32_t(values.size() * sizeof(double))};
        record.properties = {
            std::string("d").append(bytesOf(&header)).append(bytesOf(values.data(), values.size()))};
        return;
    }
    std::string list;
    for (const double value : values)
        list.append(list.empty() ? "" : ",")
            .append(formatNumber(value, std::numeric_limits<double>::max_digits10));
    record.properties = {std::string("*").append(std::to_string(values.size()))};
    record.children = {{"a", {list}, {}, false}};
}

void FbxDocument::setModelName(FbxRecord& model, const std::string& name) const {
    const auto size = std::uint32_t(name.size() + kBinaryModelSuffix.size());
    model.properties.at(1) =
        isBinary() ? std::string("S").append(bytesOf(&size)).append(name).append(kBinaryModelSuffix)
                   : inQuotes(std::string(kTextModelPrefix).append(name));
}

} // namespace brisance
