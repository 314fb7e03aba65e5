#pragma once

#include "ui/document/LatestJob.h"
#include <QString>
#include <list>
#include <stop_token>

namespace brisance {

/// Long work besides the bake, such as an import. Each piece runs on a thread of its own.
class Chores : public QObject {
    Q_OBJECT
public:
    struct Chore {
        QString label;   ///< What it is doing.
        QString failure; ///< The headline for an error that it throws.
        /// Returns what is then run on the window's thread, unless it has been cancelled.
        std::function<std::function<void()>(const std::stop_token&)> work;
        bool cancellable = true;
    };

    ~Chores() override { _stop.request_stop(); }

    void start(const Chore& chore);
    /// Returns at once. Work that cannot stop runs on unseen, and its result is dropped.
    void cancel();
    /// Of the latest that still runs; empty if none does.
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
