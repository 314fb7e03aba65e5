#include "core/geometry/EmbreeDevice.h"

#include "core/support/Error.h"

#include <embree3/rtcore.h>

#include <string>

namespace brisance {
namespace {

void throwEmbreeError(RTCError code) {
    // It calls an error unknown if it is another library's exception, and TBB's say that no thread can start.
    if (code == RTC_ERROR_OUT_OF_MEMORY || code == RTC_ERROR_UNKNOWN)
        throw std::bad_alloc();
    if (code == RTC_ERROR_UNSUPPORTED_CPU)
        throw Error("Embree cannot run on this processor.");
    if (code != RTC_ERROR_NONE)
        throw Error("Embree cannot prepare a mesh for rays: its error is number " + std::to_string(code) +
                    ".");
}

} // namespace

RTCDevice embreeDevice() {
    static RTCDevice device = [] {
        RTCDevice made = rtcNewDevice(nullptr);
        if (made == nullptr)
            throwEmbreeError(rtcGetDeviceError(nullptr));
        return made;
    }();
    return device;
}

void checkEmbree() {
    throwEmbreeError(rtcGetDeviceError(embreeDevice()));
}

} // namespace brisance
