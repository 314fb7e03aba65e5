#include "core/support/OutOfMemory.h"

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <new>
#include <string_view>
#include <system_error>

namespace brisance {

namespace {

constexpr const char* kNoMemory =
    "Out of memory. Use larger voxels, a smaller domain or lighter models, or raise the limit on memory.";
constexpr const char* kNoThread = "Out of memory, or of processes, for another thread. Use fewer threads, "
                                  "or raise the limit on memory.";

/// Null if it is about something else. It allocates nothing.
const char* memoryMessageOf(const std::exception& error) {
    if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr)
        return kNoMemory;
    // As the standard library says it, and as TBB does.
    const auto* system = dynamic_cast<const std::system_error*>(&error);
    if ((system != nullptr && system->code() == std::errc::resource_unavailable_try_again) ||
        std::string_view(error.what()).starts_with("pthread_create has failed"))
        return kNoThread;
    return system != nullptr && system->code() == std::errc::not_enough_memory ? kNoMemory : nullptr;
}

/// A handler can be given no context.
struct LastResort {
    void (*report)(const char*) = nullptr;
    std::terminate_handler formerTerminate = nullptr;
    std::array<struct sigaction, NSIG> formerActions{};
};
/// It may be set before any constructor has run.
constinit LastResort lastResort;

void onFatalSignal(int signal) {
    // The allocator leaves this in the thread that it refused.
    if (errno == ENOMEM)
        lastResort.report(kNoMemory);
    ::sigaction(signal, &lastResort.formerActions[signal], nullptr);
    ::raise(signal);
}

[[noreturn]] void onTerminate() {
    try {
        if (const std::exception_ptr thrown = std::current_exception())
            std::rethrow_exception(thrown);
    } catch (const std::exception& error) {
        if (const char* message = memoryMessageOf(error))
            lastResort.report(message);
    } catch (...) {
        // The former handler names its type.
    }
    lastResort.formerTerminate();
    std::abort();
}

} // namespace

bool isOutOfMemory(const std::exception& error) {
    return memoryMessageOf(error) != nullptr;
}

std::string messageOf(const std::exception& error) {
    const char* message = memoryMessageOf(error);
    return message != nullptr ? message : error.what();
}

AllocationWatch::AllocationWatch() {
    errno = 0;
}

void AllocationWatch::throwIfRefused() const {
    if (errno == ENOMEM)
        throw std::bad_alloc();
}

void reportDeathFromMemory(void (*report)(const char* message)) {
    if (lastResort.report == nullptr)
        lastResort.formerTerminate = std::set_terminate(onTerminate);
    lastResort.report = report;
    struct sigaction action {};
    action.sa_handler = onFatalSignal;
    for (const int signal : {SIGABRT, SIGBUS, SIGSEGV})
        if (struct sigaction former{};
            ::sigaction(signal, &action, &former) == 0 && former.sa_handler != onFatalSignal)
            lastResort.formerActions[signal] = former;
}

} // namespace brisance
