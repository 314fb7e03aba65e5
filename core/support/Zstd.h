#pragma once // Internal: see app/api.

#include "core/support/Error.h"

#include <memory>
#include <span>
#include <string>
#include <zstd.h>
#include <zstd_errors.h>

// Zstandard, with a context for each thread. Both functions throw std::bad_alloc if it is refused memory.
namespace brisance::zstd {

template <class Context>
auto owned(Context* context, std::size_t (*release)(Context*)) {
    if (context == nullptr)
        throw std::bad_alloc();
    return std::unique_ptr<Context, decltype(release)>(context, release);
}

inline std::size_t unlessOutOfMemory(std::size_t result) {
    if (ZSTD_getErrorCode(result) == ZSTD_error_memory_allocation)
        throw std::bad_alloc();
    return result;
}

inline std::string compress(std::span<const std::uint8_t> bytes, int level) {
    thread_local const auto context = owned(ZSTD_createCCtx(), ZSTD_freeCCtx);
    thread_local std::string buffer;
    buffer.resize(std::max(buffer.size(), ZSTD_compressBound(bytes.size())));
    const std::size_t size = unlessOutOfMemory(
        ZSTD_compressCCtx(context.get(), buffer.data(), buffer.size(), bytes.data(), bytes.size(), level));
    if (ZSTD_isError(size) != 0)
        throw Error(std::string("Cannot compress a frame: ") + ZSTD_getErrorName(size) + ".");
    return buffer.substr(0, size);
}

/// False if `packed` is damaged, or does not fill `bytes` exactly.
inline bool decompress(std::string_view packed, std::span<std::uint8_t> bytes) {
    thread_local const auto context = owned(ZSTD_createDCtx(), ZSTD_freeDCtx);
    return unlessOutOfMemory(ZSTD_decompressDCtx(context.get(), bytes.data(), bytes.size(), packed.data(),
                                                 packed.size())) == bytes.size();
}

} // namespace brisance::zstd
