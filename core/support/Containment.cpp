#include "core/support/Containment.h"

#include "core/support/Error.h"
#include <algorithm>
#include <clocale>
#include <cmath>
#include <csignal>
#include <cstring>
#include <fstream>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <tuple>
#include <unistd.h>

namespace brisance {

namespace {

enum class Ending : char { Unfinished, Done, Refused };

/// The copy's answer, in a file that lives in memory: how it ended, and then its bytes.
class Answer {
public:
    Answer() : _descriptor(::memfd_create("brisance", MFD_CLOEXEC)) {
        if (_descriptor < 0)
            throw Error("Cannot make a temporary file: " + std::generic_category().message(errno) + ".");
    }
    Answer(const Answer&) = delete;
    Answer& operator=(const Answer&) = delete;
    ~Answer() { ::close(_descriptor); }

    int descriptor() const { return _descriptor; }

    /// The ending goes in last, so that half an answer is none.
    void put(Ending ending, const std::string& bytes) const {
        if (transfer(::pwrite, bytes))
            std::ignore = ::pwrite(_descriptor, &ending, 1, 0);
    }

    std::pair<Ending, std::string> take() const {
        Ending ending = Ending::Unfinished;
        std::string bytes(std::max<off_t>(::lseek(_descriptor, 0, SEEK_END) - 1, 0), '\0');
        if (::pread(_descriptor, &ending, 1, 0) != 1 || !transfer(::pread, bytes))
            return {Ending::Unfinished, ""};
        return {ending, std::move(bytes)};
    }

private:
    template <class Call, class Bytes>
    bool transfer(Call call, Bytes& bytes) const {
        for (std::size_t done = 0; done < bytes.size();) {
            const ssize_t count = call(_descriptor, &bytes[done], bytes.size() - done, off_t(done + 1));
            if (count <= 0)
                return false;
            done += count;
        }
        return true;
    }

    int _descriptor;
};

void limitResource(int resource, double amount) {
    rlimit limit{};
    ::getrlimit(resource, &limit);
    limit.rlim_cur = std::min(rlim_t(std::ceil(amount)), limit.rlim_max);
    ::setrlimit(resource, &limit);
}

double mappedBytes() {
    double pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    return pages * double(::sysconf(_SC_PAGESIZE));
}

/// The copy must not outlive us, hold our locks on caches, leave a core file or run our signal handlers.
void detachCopy(int keptDescriptor) {
    ::prctl(PR_SET_PDEATHSIG, SIGKILL);
    ::close_range(STDERR_FILENO + 1, keptDescriptor - 1, 0);
    ::close_range(keptDescriptor + 1, ~0U, 0);
    limitResource(RLIMIT_CORE, 0);
    for (int signal = 1; signal < SIGRTMIN; ++signal)
        std::signal(signal, SIG_DFL);
}

/// For work that waits, and so uses no processor.
void limitWaiting(double processorSeconds) {
    ::alarm(unsigned(12 * processorSeconds));
}

std::string causeOfDeath(int status) {
    if (!WIFSIGNALED(status))
        return "the reader gave no answer";
    if (WTERMSIG(status) == SIGXCPU || WTERMSIG(status) == SIGALRM)
        return "reading it never ended, so it is probably damaged; export it again";
    return std::string("it crashed the reader (") + ::strsignal(WTERMSIG(status)) +
           "), so it is probably damaged; export it again";
}

} // namespace

Allowance::Allowance(double seconds, double bytes) : _bytes(mappedBytes()) {
    add(seconds, bytes);
}

void Allowance::add(double seconds, double bytes) {
    limitResource(RLIMIT_CPU, _seconds += seconds);
    limitResource(RLIMIT_AS, _bytes += bytes);
    limitWaiting(_seconds);
}

std::string runContained(const std::function<std::string(Allowance&)>& work, double seconds, double bytes) {
    // Made beforehand: in the copy, a lock that another of our threads held is held for ever.
    static const locale_t plainLocale = ::newlocale(LC_ALL_MASK, "C", nullptr);
    const Answer answer;
    const pid_t copy = ::fork();
    if (copy < 0)
        throw Error("Cannot start a process: " + std::generic_category().message(errno) + ".");
    if (copy == 0) {
        detachCopy(answer.descriptor());
        // Before the first allocation, which may itself wait on such a lock.
        limitWaiting(seconds);
        ::uselocale(plainLocale);
        try {
            Allowance allowance(seconds, bytes);
            answer.put(Ending::Done, work(allowance));
        } catch (const std::bad_alloc&) {
            answer.put(Ending::Refused, "reading it takes far more memory than a file of its size should");
        } catch (const std::exception& error) {
            answer.put(Ending::Refused, error.what());
        } catch (...) {
            answer.put(Ending::Refused, "the reader failed");
        }
        ::_exit(0);
    }
    int status = 0;
    while (::waitpid(copy, &status, 0) < 0 && errno == EINTR) {
    }
    auto [ending, result] = answer.take();
    if (ending != Ending::Done)
        throw InputError(ending == Ending::Refused ? result : causeOfDeath(status));
    return std::move(result);
}

} // namespace brisance
