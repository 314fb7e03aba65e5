#pragma once // Internal: see app/api.

#include <QTimer>

namespace brisance {

/// A debounce timer: it times out once, that long after it was last started.
class Delay : public QTimer {
public:
    explicit Delay(int milliseconds) {
        setSingleShot(true);
        setInterval(milliseconds);
    }
};

} // namespace brisance
