#pragma once // Internal: see app/api.

#include "core/support/Bytes.h"

#include <array>
#include <memory>
#include <optional>
#include <tuple>

/// Lists a struct's fields, in their order, for saving, loading and hashing. The list is a structured
/// binding, so one that leaves a field out does not compile.
#define BRISANCE_FIELDS(Type, ...)                                                                           \
    template <SameButForConst<Type> Self>                                                                    \
    auto fieldsOf(Self& self) {                                                                              \
        auto& [__VA_ARGS__] = self;                                                                          \
        return std::tie(__VA_ARGS__);                                                                        \
    }

// A field may be a number, an array of numbers, a fixed-size Eigen type, a struct with a list of its own, or
// a vector, an optional or a shared pointer of any of these. Padding is never written or hashed.
namespace brisance {

template <class Self, class Type>
concept SameButForConst = std::is_same_v<std::remove_const_t<Self>, Type>;

namespace fields {

template <class T>
concept Listed = requires(T& value) { fieldsOf(value); };
template <class T>
concept List = requires(T& list) { list.emplace_back(); };
template <class T>
concept Optional = requires(T& value) { value.has_value(); };
template <class T>
concept Shared = requires(T& pointer) { pointer.use_count(); };
template <class T>
concept Number = std::is_arithmetic_v<T> || std::is_enum_v<T>;
template <class T>
concept Numbers = PlainData<T> && (Number<std::remove_all_extents_t<T>> || Number<typename T::Scalar> ||
                                   Number<typename T::value_type>);

/// The types of a listed struct's fields, to be deduced from a null pointer.
template <Listed T>
constexpr decltype(fieldsOf(std::declval<T&>()))* kFieldTypes = nullptr;

/// Whether every byte of it belongs to a number, so that it can be copied whole.
template <class T>
constexpr bool isPacked() {
    if constexpr (Listed<T>)
        return []<class... Field>(std::tuple<Field&...>*) {
            return (isPacked<Field>() && ...) && (sizeof(Field) + ...) == sizeof(T);
        }(kFieldTypes<T>);
    else
        return Numbers<T>;
}

} // namespace fields

/// Hands the value's bytes to `put`, in pieces.
template <class T, class Put>
void putFields(const T& value, const Put& put) {
    using namespace fields;
    if constexpr (isPacked<T>()) {
        put(bytesOf(&value));
    } else if constexpr (List<T>) {
        constexpr bool packed = isPacked<typename T::value_type>();
        putFields(std::uint64_t(value.size() * (packed ? sizeof(typename T::value_type) : 1)), put);
        if constexpr (packed)
            put(bytesOf(value.data(), value.size()));
        else
            for (const auto& item : value)
                putFields(item, put);
    } else if constexpr (Optional<T> || Shared<T>) {
        putFields(bool(value), put);
        if (value)
            putFields(*value, put);
    } else {
        static_assert(Listed<T>, "List this struct's fields with BRISANCE_FIELDS");
        std::apply([&](const auto&... field) { (putFields(field, put), ...); }, fieldsOf(value));
    }
}

template <class T>
void saveFields(ByteWriter& out, const T& value) {
    putFields(value, [&](std::string_view bytes) { out.bytes() += bytes; });
}

template <class... T>
std::uint64_t hashFields(std::uint64_t seed, const T&... values) {
    (putFields(values, [&](std::string_view bytes) { seed = hashBytes(bytes, seed); }), ...);
    return seed;
}

/// Reads what saveFields wrote. Throws Error if the bytes end too soon.
template <class T>
void loadFields(ByteReader& in, T& value) {
    using namespace fields;
    if constexpr (std::is_array_v<T>) {
        for (auto& item : value)
            loadFields(in, item);
    } else if constexpr (isPacked<T>()) {
        value = in.get<T>();
    } else if constexpr (List<T>) {
        if constexpr (isPacked<typename T::value_type>()) {
            value = in.getList<typename T::value_type, T>();
        } else {
            value.clear();
            for (auto count = in.get<std::uint64_t>(); count > 0; --count)
                loadFields(in, value.emplace_back());
        }
    } else if constexpr (Optional<T> || Shared<T>) {
        value.reset();
        if (!in.get<bool>())
            return;
        std::remove_cvref_t<decltype(*value)> held{};
        loadFields(in, held);
        if constexpr (Shared<T>)
            value = std::make_shared<decltype(held)>(std::move(held));
        else
            value = std::move(held);
    } else {
        std::apply([&](auto&... field) { (loadFields(in, field), ...); }, fieldsOf(value));
    }
}

/// A hash of the number, order and sizes of the fields, by which bytes of another layout are recognised.
template <class T>
constexpr std::uint64_t layoutOf() {
    using namespace fields;
    constexpr std::uint64_t kFnvPrime = 0x100000001b3;
    if constexpr (Listed<T>)
        return []<class... Field>(std::tuple<Field&...>*) {
            std::uint64_t hash = sizeof...(Field);
            ((hash = hash * kFnvPrime ^ layoutOf<Field>()), ...);
            return hash * kFnvPrime;
        }(kFieldTypes<T>);
    else if constexpr (List<T>)
        return ~layoutOf<typename T::value_type>();
    else if constexpr (Optional<T> || Shared<T>)
        return layoutOf<std::remove_cvref_t<decltype(*std::declval<T>())>>() + 1;
    else
        return sizeof(T);
}

} // namespace brisance
