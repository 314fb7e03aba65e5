#pragma once // Internal: see app/api.

#include "ui/document/Workspace.h"
#include <QWidget>

class QBoxLayout;

namespace brisance {

class TimelineRuler;

/// The transport buttons, the frame and the simulated time, the ruler, and the graphs that fold out under it.
/// Its actions are the buttons'.
class Timeline : public QWidget {
    Q_OBJECT
public:
    explicit Timeline(Workspace& workspace);

private:
    QAction* addButton(QBoxLayout& row, const char* name, const QString& text, const QKeySequence& keys);
    QLayout* makeTransport();
    QLayout* makeClock();
    QWidget* makeSpeedButton(const TimelineRuler& ruler);
    QAction* addGraph(QBoxLayout& buttons, QWidget* graph, const char* name, const QString& text,
                      const QKeySequence& keys);

    Workspace& _workspace;
    std::size_t _probeCount = 0;
};

} // namespace brisance
