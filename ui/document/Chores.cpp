#include "ui/document/Chores.h"

#include <algorithm>

namespace brisance {

void Chores::start(const Chore& chore) {
    const auto idle = std::ranges::find_if(_running, [](const Running& slot) { return !slot.job.isBusy(); });
    Running& slot = idle != _running.end() ? *idle : _running.emplace_back();
    slot.label = chore.label;
    slot.stop = chore.cancellable ? _stop.get_token() : std::stop_token();
    slot.job.start([this, chore, stop = slot.stop] {
        std::function<void()> conclude;
        try {
            conclude = chore.work(stop);
        } catch (const std::exception& error) {
            conclude = [this, chore, cause = QString::fromUtf8(error.what())] {
                Q_EMIT failed(chore.failure, cause);
            };
        }
        return [this, conclude, stop] {
            Q_EMIT changed();
            if (!stop.stop_requested())
                conclude();
        };
    });
    Q_EMIT changed();
}

void Chores::cancel() {
    std::exchange(_stop, {}).request_stop();
    Q_EMIT changed();
}

QString Chores::label() const {
    const auto latest = std::find_if(_running.rbegin(), _running.rend(), std::mem_fn(&Running::isWanted));
    return latest != _running.rend() ? latest->label : QString();
}

bool Chores::canCancel() const {
    return std::ranges::any_of(
        _running, [](const Running& slot) { return slot.isWanted() && slot.stop.stop_possible(); });
}

} // namespace brisance
