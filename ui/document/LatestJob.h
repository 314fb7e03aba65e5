#pragma once // Internal: see app/api.

#include <QObject>

#include <functional>
#include <future>

namespace brisance {

/// Runs work off the window's thread, one piece at a time. Of the pieces asked for meanwhile only the last is
/// run, so a fast drag never builds a queue.
class LatestJob : public QObject {
public:
    /// Runs on another thread, must not throw, and returns what is then run on this one.
    using Work = std::function<std::function<void()>()>;

    void start(Work work) {
        _next = std::move(work);
        if (!_running.valid())
            startNext();
    }

    bool isBusy() const { return _running.valid(); }

private:
    void startNext() {
        _running = std::async(std::launch::async, [this, work = std::exchange(_next, nullptr)] {
            QMetaObject::invokeMethod(
                this,
                [this, deliver = work()] {
                    _running.get();
                    if (_next)
                        startNext();
                    deliver();
                },
                Qt::QueuedConnection);
        });
    }

    Work _next;
    std::future<void> _running;
};

} // namespace brisance
