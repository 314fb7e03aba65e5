#include "core/support/Sandbox.h"

#include "core/support/Error.h"
#include "core/support/OutOfMemory.h"
#include "core/support/SandboxChild.h"
#include "core/support/Text.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <csignal>
#include <cstring>
#include <fcntl.h>
#include <fstream>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace brisance {

namespace {

/// Where a spawned child finds its request, and leaves its reply in its place.
constexpr int kChildDescriptor = STDERR_FILENO + 1;
/// A child that is blocked uses no processor time, so wall time is limited too, at this multiple.
constexpr double kWallSecondsPerProcessorSecond = 12;

template <class Call, class Bytes>
bool transferBody(Call call, int descriptor, Bytes& bytes) {
    for (std::size_t done = 0; done < bytes.size();) {
        const ssize_t count = call(descriptor, &bytes[done], bytes.size() - done, off_t(done + 1));
        if (count <= 0)
            return false;
        done += count;
    }
    return true;
}

void limitResource(int resource, double amount) {
    rlimit limit{};
    ::getrlimit(resource, &limit);
    limit.rlim_cur = std::min(rlim_t(std::ceil(amount)), limit.rlim_max);
    ::setrlimit(resource, &limit);
}

void limitWallTime(double processorSeconds) {
    ::alarm(unsigned(kWallSecondsPerProcessorSecond * processorSeconds));
}

double mappedBytes() {
    double pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    return pages * double(::sysconf(_SC_PAGESIZE));
}

/// The child must not outlive its parent, hold the parent's locks on caches, leave a core file, or inherit
/// the handling of the signals that enforce its limits.
void isolateChild(int keptDescriptor) {
    ::prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (keptDescriptor > STDERR_FILENO + 1)
        ::close_range(STDERR_FILENO + 1, keptDescriptor - 1, 0);
    ::close_range(keptDescriptor + 1, ~0U, 0);
    limitResource(RLIMIT_CORE, 0);
    for (int signal = 1; signal < SIGRTMIN; ++signal)
        std::signal(signal, SIG_DFL);
    sigset_t none;
    ::sigemptyset(&none);
    ::sigprocmask(SIG_SETMASK, &none, nullptr);
}

/// The child's own limit is reached only by a damaged file, unless the one that it was started under is
/// lower.
const char* causeOfNoMemory() {
    rlimit limit{};
    ::getrlimit(RLIMIT_AS, &limit);
    return limit.rlim_cur == limit.rlim_max
               ? "out of memory while reading it; decimate it, or raise the limit on memory"
               : "reading it takes far more memory than a file of its size should";
}

std::string describeExit(int status) {
    if (!WIFSIGNALED(status))
        return "the reader gave no answer";
    if (WTERMSIG(status) == SIGXCPU || WTERMSIG(status) == SIGALRM)
        return "reading it never ended, so it is probably damaged; export it again";
    return std::string("it crashed the reader (") + ::strsignal(WTERMSIG(status)) +
           "), so it is probably damaged; export it again";
}

} // namespace

MessageFile::MessageFile() {
    const int created = ::memfd_create("brisance", MFD_CLOEXEC);
    // Above the standard streams, even in a program that has closed them.
    _descriptor = created < 0 ? created : ::fcntl(created, F_DUPFD_CLOEXEC, kChildDescriptor + 1);
    const int code = errno;
    if (created >= 0)
        ::close(created);
    if (_descriptor < 0)
        throw Error("Cannot make a temporary file: " + std::generic_category().message(code) + ".");
}

MessageFile::~MessageFile() {
    ::close(_descriptor);
}

bool MessageFile::write(MessageKind kind, std::string_view body) const {
    return ::ftruncate(_descriptor, 0) == 0 && transferBody(::pwrite, _descriptor, body) &&
           ::pwrite(_descriptor, &kind, 1, 0) == 1;
}

std::pair<MessageKind, std::string> MessageFile::read() const {
    MessageKind kind = MessageKind::Incomplete;
    std::string body(std::max<off_t>(::lseek(_descriptor, 0, SEEK_END) - 1, 0), '\0');
    if (::pread(_descriptor, &kind, 1, 0) != 1 || !transferBody(::pread, _descriptor, body))
        return {MessageKind::Incomplete, ""};
    return {kind, std::move(body)};
}

void runChild(const MessageFile& message, const std::function<std::string(ResourceLimits&)>& work,
              double seconds, double bytes) {
    isolateChild(message.descriptor());
    // Before the first allocation, which in a forked child may wait for ever on the allocator's lock.
    limitWallTime(seconds);
    static const MessageFile* reply = nullptr;
    reply = &message;
    reportDeathFromMemory([](const char* /*advice*/) {
        reply->write(MessageKind::Failure, causeOfNoMemory());
        ::_exit(0);
    });
    try {
        ResourceLimits limits(seconds, bytes);
        message.write(MessageKind::Reply, work(limits));
    } catch (const std::exception& error) {
        message.write(MessageKind::Failure, isOutOfMemory(error) ? causeOfNoMemory() : error.what());
    } catch (...) {
        message.write(MessageKind::Failure, "the reader failed");
    }
    ::_exit(0);
}

std::string awaitReply(pid_t child, const MessageFile& message, const std::stop_token& stop) {
    {
        // The child is not reaped while a stop can still kill it, or its id might be another process's.
        const std::stop_callback killer(stop, [child] { ::kill(child, SIGKILL); });
        siginfo_t ended{};
        while (::waitid(P_PID, child, &ended, WEXITED | WNOWAIT) < 0 && errno == EINTR) {
        }
    }
    int status = 0;
    ::waitpid(child, &status, 0);
    if (stop.stop_requested())
        throw Error("Reading was cancelled.");
    auto [kind, body] = message.read();
    if (kind != MessageKind::Reply)
        throw InputError(kind == MessageKind::Failure ? body : describeExit(status));
    return std::move(body);
}

ResourceLimits::ResourceLimits(double seconds, double bytes) : _bytes(mappedBytes()) {
    add(seconds, bytes);
}

void ResourceLimits::add(double seconds, double bytes) {
    limitResource(RLIMIT_CPU, _seconds += seconds);
    limitResource(RLIMIT_AS, _bytes += bytes);
    limitWallTime(_seconds);
}

std::string runInSandbox(const Path& program, std::string_view request, const std::stop_token& stop) {
    const MessageFile message;
    if (!message.write(MessageKind::Request, request))
        throw Error("Cannot write a temporary file: " + std::generic_category().message(errno) + ".");
    std::string name = program.string();
    const std::array<char*, 2> arguments{name.data(), nullptr};
    posix_spawn_file_actions_t actions;
    ::posix_spawn_file_actions_init(&actions);
    pid_t child = 0;
    int code = ::posix_spawn_file_actions_adddup2(&actions, message.descriptor(), kChildDescriptor);
    if (code == 0)
        code = ::posix_spawn(&child, name.c_str(), &actions, nullptr, arguments.data(), environ);
    ::posix_spawn_file_actions_destroy(&actions);
    if (code != 0)
        throw Error("Cannot start " + inQuotes(name) + ": " + std::generic_category().message(code) + ".");
    return awaitReply(child, message, stop);
}

void serveSandboxRequest(const SandboxWork& work, double seconds, double bytes) {
    const MessageFile message(kChildDescriptor);
    const std::pair<MessageKind, std::string> request = message.read();
    if (request.first != MessageKind::Request) {
        std::fputs("Brisance starts this program itself. It has no use on its own.\n", stderr);
        ::_exit(2);
    }
    runChild(
        message, [&](ResourceLimits& limits) { return work(request.second, limits); }, seconds, bytes);
}

} // namespace brisance
