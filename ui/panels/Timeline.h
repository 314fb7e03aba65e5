#pragma once

#include "ui/document/Workspace.h"

#include <QWidget>

namespace brisance {

/// The transport buttons, the ruler and the simulated time. Its actions are the buttons'.
class Timeline : public QWidget {
    Q_OBJECT
public:
    explicit Timeline(Workspace& workspace);
};

} // namespace brisance
