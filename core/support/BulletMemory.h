#pragma once // Internal: see app/api.

#include <LinearMath/btAlignedAllocator.h>

#include <cstdlib>
#include <mutex>
#include <new>

namespace brisance {

/// Call it before Bullet allocates. Left to itself, Bullet goes on with a null pointer when memory runs out;
/// after this it throws std::bad_alloc, as all else does.
inline void makeBulletThrow() {
    static std::once_flag done;
    std::call_once(done, [] {
        const auto allocate = [](std::size_t size) {
            if (void* memory = std::malloc(size))
                return memory;
            throw std::bad_alloc();
        };
        // The null keeps its own call of free.
        btAlignedAllocSetCustom(allocate, nullptr);
    });
}

} // namespace brisance
