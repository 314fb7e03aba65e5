#pragma once // Internal: see app/api.

#include "core/support/Error.h"

#include <bit>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace brisance {

static_assert(std::endian::native == std::endian::little, "Cache files are little-endian");

/// A type that can be copied byte for byte. Eigen's fixed-size types pass, though not trivially copyable.
template <class T>
concept PlainData = std::is_trivially_destructible_v<T> && !std::is_pointer_v<T>;

template <PlainData T>
std::string_view bytesOf(const T* values, std::size_t count = 1) {
    return {reinterpret_cast<const char*>(values), count * sizeof(T)};
}

/// Builds a binary record. Lists and blocks are preceded by their length.
class ByteWriter {
public:
    template <PlainData T>
    void put(const T& value) {
        _bytes.append(bytesOf(&value));
    }
    template <PlainData T, class Allocator>
    void putList(const std::vector<T, Allocator>& values) {
        putBlock(bytesOf(values.data(), values.size()));
    }
    void putBlock(std::string_view block) {
        put<std::uint64_t>(block.size());
        _bytes.append(block);
    }
    std::string& bytes() { return _bytes; }

private:
    std::string _bytes;
};

/// Reads what ByteWriter wrote, and throws rather than read past the end.
class ByteReader {
public:
    explicit ByteReader(std::string_view bytes) : _rest(bytes) {}

    template <PlainData T>
    T get() {
        T value;
        std::memcpy(static_cast<void*>(&value), take(sizeof(T)).data(), sizeof(T));
        return value;
    }
    template <PlainData T, class List = std::vector<T>>
    List getList() {
        const std::string_view block = getBlock();
        List values(block.size() / sizeof(T));
        if (!values.empty())
            std::memcpy(static_cast<void*>(values.data()), block.data(), values.size() * sizeof(T));
        return values;
    }
    std::string_view getBlock() { return take(get<std::uint64_t>()); }
    bool atEnd() const { return _rest.empty(); }

private:
    std::string_view take(std::size_t count) {
        if (count > _rest.size())
            throw Error("the data ends too soon");
        const std::string_view taken = _rest.substr(0, count);
        _rest.remove_prefix(count);
        return taken;
    }

    std::string_view _rest;
};

/// XXH3. Pass one hash as the next one's seed to cover several pieces.
std::uint64_t hashBytes(std::string_view bytes, std::uint64_t seed = 0);
template <PlainData T, class Allocator = std::allocator<T>>
std::uint64_t hashList(const std::vector<T, Allocator>& list, std::uint64_t seed = 0) {
    return hashBytes(bytesOf(list.data(), list.size()), seed);
}
std::string hexDigits(std::uint64_t value);
/// 0 if they are none.
std::uint64_t fromHexDigits(std::string_view digits);

} // namespace brisance
