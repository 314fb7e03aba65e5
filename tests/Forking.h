#pragma once

#include "core/support/Error.h"
#include "core/support/SandboxChild.h"

#include <unistd.h>

namespace brisance {

/// Does `work` under the sandbox's limits, in a fork of the test. It throws as runInSandbox does.
inline std::string inSandboxedFork(const std::function<std::string(ResourceLimits&)>& work, double seconds,
                                   double bytes) {
    const MessageFile message;
    const pid_t child = ::fork();
    if (child < 0)
        throw Error("Cannot fork.");
    if (child == 0)
        runChild(message, work, seconds, bytes);
    return awaitReply(child, message, {});
}

} // namespace brisance
