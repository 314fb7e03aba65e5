#pragma once // Internal: see app/api.

#include "core/support/Released.h"
#include "ui/document/LatestJob.h"
#include <QString>
#include <list>
#include <stop_token>

namespace brisance {

/// Long work besides the bake, such as an import. Each task runs on a thread of its own.
class BackgroundTasks : public QObject {
    Q_OBJECT
public:
    struct Task {
        QString label;   ///< What it is doing.
        QString failure; ///< The headline for an error that it throws.
        /// Returns what is then run on the window's thread, unless it has been cancelled.
        std::function<std::function<void()>(const std::stop_token&)> work;
        bool cancellable = true;
    };
    using Chore BRISANCE_RELEASED = Task;

    ~BackgroundTasks() override { _stop.request_stop(); }

    void start(const Task& task);
    /// Returns at once. A task that cannot be interrupted runs to its end, and its result is dropped.
    void cancel();
    /// The label of the newest running task; empty if there is none.
    QString label() const;
    bool canCancel() const;

Q_SIGNALS:
    void changed();
    void failed(const QString& headline, const QString& cause);

private:
    struct Running {
        QString label;
        std::stop_token stop;
        LatestJob job;
        bool isWanted() const { return job.isBusy() && !stop.stop_requested(); }
    };

    std::stop_source _stop;
    std::list<Running> _running;
};

} // namespace brisance
