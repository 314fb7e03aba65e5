#pragma once

#include <sys/mman.h>

#include <memory>

namespace brisance {

/// Uninitialised memory in huge pages. A sweep along Z would otherwise miss the TLB on every row.
class HugePages {
public:
    static constexpr std::size_t kPageBytes = std::size_t(2) << 20;

    explicit HugePages(std::size_t bytes) : _memory(::operator new(bytes, std::align_val_t(kPageBytes))) {
        ::madvise(_memory.get(), bytes, MADV_HUGEPAGE);
    }

    template <class T>
    T* at(std::size_t byte) const {
        return static_cast<T*>(static_cast<void*>(static_cast<std::byte*>(_memory.get()) + byte));
    }

private:
    struct Free {
        void operator()(void* memory) const { ::operator delete(memory, std::align_val_t(kPageBytes)); }
    };
    std::unique_ptr<void, Free> _memory;
};

} // namespace brisance
