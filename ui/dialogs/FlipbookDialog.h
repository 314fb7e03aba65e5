#pragma once // Internal: see app/api.

#include "render/flipbook/FlipbookSettings.h"
#include "ui/common/Delay.h"
#include "ui/dialogs/OutputDialog.h"

class QCheckBox;
class QComboBox;

namespace brisance {

class FlipbookPreview;

/// Writes sprite sheets for a game, beside a preview that plays them. It stays open, for another view or
/// size.
class FlipbookDialog : public OutputDialog {
    Q_OBJECT
public:
    FlipbookDialog(Workspace& workspace, QWidget* parent);

private:
    Work plannedWork() override;
    void onWritten() override {}
    void addTileRows(const Scene& scene);
    void addFileRows();
    void placePreview();
    FlipbookSettings settings() const;

    QSpinBox* _columns = nullptr;
    QSpinBox* _rows = nullptr;
    QComboBox* _sheetWidth = nullptr;
    QComboBox* _sheetHeight = nullptr;
    QSpinBox* _azimuth = nullptr;
    QSpinBox* _elevation = nullptr;
    QCheckBox* _follow = nullptr;
    QSpinBox* _fade = nullptr;
    QComboBox* _format = nullptr;
    QComboBox* _alpha = nullptr;
    QComboBox* _green = nullptr;
    QList<QComboBox*> _packing;
    FlipbookPreview* _preview;
    Delay _untilSettled{300};
};

} // namespace brisance
