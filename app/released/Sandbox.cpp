#include "core/support/Error.h"
#include "core/support/SandboxChild.h"

#include <clocale>
#include <unistd.h>

namespace brisance {

std::string runInForkedSandbox(const std::function<std::string(ResourceLimits&)>& work, double seconds,
                               double bytes) {
    // Made before the fork, since making one takes a lock.
    static const locale_t plainLocale = ::newlocale(LC_ALL_MASK, "C", nullptr);
    const MessageFile message;
    const pid_t child = ::fork();
    if (child < 0)
        throw Error("Cannot start a process: " + std::generic_category().message(errno) + ".");
    if (child == 0) {
        ::uselocale(plainLocale);
        runChild(message, work, seconds, bytes);
    }
    return awaitReply(child, message, {});
}

} // namespace brisance
