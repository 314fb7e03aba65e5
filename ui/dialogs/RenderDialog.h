#pragma once // Internal: see app/api.

#include "ui/dialogs/OutputDialog.h"

class QCheckBox;
class QComboBox;

namespace brisance {

/// Shows each frame as it is finished, and stays open on the last.
class RenderDialog : public OutputDialog {
    Q_OBJECT
public:
    RenderDialog(Workspace& workspace, QWidget* parent);

private:
    Work plannedWork() override;
    void onWritten() override {}
    FrameRange frames() const override;
    void recall();
    void remember();

    Workspace& _owner;
    QComboBox* _camera;
    QSpinBox* _width;
    QSpinBox* _height;
    QSpinBox* _step;
    QCheckBox* _exr;
    QCheckBox* _mp4;
    QLabel* _picture;
};

} // namespace brisance
