#pragma once // Internal: see app/api.

#include "ui/dialogs/OutputDialog.h"

class QCheckBox;
class QComboBox;

namespace brisance {

struct ExportSettings;

class ExportDialog : public OutputDialog {
    Q_OBJECT
public:
    ExportDialog(Workspace& workspace, QWidget* parent);
    ~ExportDialog() override { _estimating.request_stop(); }

private:
    Work plannedWork() override;
    ExportSettings settings() const;
    void estimateSize(const Workspace& workspace);

    QComboBox* _preset;
    QSpinBox* _firstNumber;
    QList<QCheckBox*> _formats; ///< In the order of ExportFormat.
    QList<QCheckBox*> _grids;   ///< In the order of VolumeGrid.
    QCheckBox* _half;
    QCheckBox* _playback;
    QCheckBox* _normalised;
    QLabel* _size;
    std::stop_source _estimating;
    LatestJob _estimate;
};

} // namespace brisance
