#pragma once // Internal: see app/api.

#include <cstddef>
#include <memory>
#include <new>
#include <sys/mman.h>
#include <vector>

namespace brisance {

inline constexpr std::size_t kHugePageBytes = std::size_t(2) << 20;

/// Puts large lists in huge pages. A sweep along Z would otherwise miss the TLB on every row, and first
/// touching small pages can take longer than the work done in them. New items of plain types are not cleared.
template <class T>
struct HugeAllocator {
    using value_type = T; // NOLINT(readability-identifier-naming): the standard's name.

    HugeAllocator() = default;
    template <class Other>
    explicit HugeAllocator(const HugeAllocator<Other>& /*other*/) {}

    T* allocate(std::size_t count) {
        if (!isLarge(count))
            return std::allocator<T>().allocate(count);
        const std::size_t bytes = (count * sizeof(T) + kHugePageBytes - 1) / kHugePageBytes * kHugePageBytes;
        void* memory = ::operator new(bytes, std::align_val_t(kHugePageBytes));
        ::madvise(memory, bytes, MADV_HUGEPAGE);
        return static_cast<T*>(memory);
    }
    void deallocate(T* memory, std::size_t count) {
        if (isLarge(count))
            ::operator delete(memory, std::align_val_t(kHugePageBytes));
        else
            std::allocator<T>().deallocate(memory, count);
    }
    template <class Item>
    void construct(Item* place) {
        ::new (static_cast<void*>(place)) Item;
    }
    bool operator==(const HugeAllocator&) const = default;

private:
    /// From a quarter of a page on, fewer page faults are worth the unused rest of it.
    static bool isLarge(std::size_t count) { return count * sizeof(T) >= kHugePageBytes / 4; }
};

template <class T>
using HugeVector = std::vector<T, HugeAllocator<T>>;

} // namespace brisance
