#pragma once // Internal: see app/api.

#include "ui/common/Delay.h"
#include "ui/document/Workspace.h"
#include <QStatusBar>

class QLabel;
class QProgressBar;
class QToolButton;

namespace brisance {

/// Messages, and the progress of whatever is under way with a button to stop it.
class StatusLine : public QStatusBar {
    Q_OBJECT
public:
    explicit StatusLine(Workspace& workspace);

    void report(const QString& message) { showMessage(message, kMessageMilliseconds); }

private:
    static constexpr int kMessageMilliseconds = 15000; ///< Long enough to read a warning of two sentences.

    void refresh();
    bool isLoading() const;
    void watchBakes();

    Workspace& _workspace;
    QLabel* _hint;
    QLabel* _activity;
    QProgressBar* _progress;
    QToolButton* _cancel;
    Delay _loadingDelay{600}; ///< Loading is not worth a mention unless it takes a while.
};

} // namespace brisance
