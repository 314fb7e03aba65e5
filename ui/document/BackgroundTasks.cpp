#include "ui/document/BackgroundTasks.h"

#include "core/support/OutOfMemory.h"

#include <algorithm>

namespace brisance {

void BackgroundTasks::start(const Task& task) {
    const auto idle = std::ranges::find_if(_running, [](const Running& slot) { return !slot.job.isBusy(); });
    Running& slot = idle != _running.end() ? *idle : _running.emplace_back();
    slot.label = task.label;
    slot.stop = task.cancellable ? _stop.get_token() : std::stop_token();
    slot.job.start([this, task, stop = slot.stop] {
        std::function<void()> onDone;
        try {
            onDone = task.work(stop);
        } catch (const std::exception& error) {
            onDone = [this, task, cause = QString::fromStdString(messageOf(error))] {
                Q_EMIT failed(task.failure, cause);
            };
        }
        return [this, onDone, stop] {
            Q_EMIT changed();
            if (!stop.stop_requested())
                onDone();
        };
    });
    Q_EMIT changed();
}

void BackgroundTasks::cancel() {
    std::exchange(_stop, {}).request_stop();
    Q_EMIT changed();
}

QString BackgroundTasks::label() const {
    const auto latest = std::find_if(_running.rbegin(), _running.rend(), std::mem_fn(&Running::isWanted));
    return latest != _running.rend() ? latest->label : QString();
}

bool BackgroundTasks::canCancel() const {
    return std::ranges::any_of(
        _running, [](const Running& slot) { return slot.isWanted() && slot.stop.stop_possible(); });
}

} // namespace brisance
