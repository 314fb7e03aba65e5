#pragma once

#include "ui/window/OutputDialog.h"

class QComboBox;

namespace brisance {

class ExportDialog : public OutputDialog {
    Q_OBJECT
public:
    ExportDialog(Workspace& workspace, QWidget* parent);

private:
    Work plannedWork() override;

    QComboBox* _preset;
};

} // namespace brisance
