#pragma once // Internal: see app/api.

struct RTCDeviceTy;

namespace brisance {

/// The one that every BVH is built on. Throws Error, or std::bad_alloc.
RTCDeviceTy* embreeDevice();

/// Embree only notes a failure, and goes on with a scene that is empty or half built. This throws what it
/// has noted on this thread: std::bad_alloc, or Error.
void checkEmbree();

} // namespace brisance
