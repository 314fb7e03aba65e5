#pragma once

#include "ui/document/Workspace.h"

#include <QDialog>

class QComboBox;
class QLabel;
class QLineEdit;
class QProgressBar;
class QPushButton;
class QSpinBox;

namespace brisance {

/// Asks where and for whom, then exports on a worker thread. It is accepted when the files are written.
class ExportDialog : public QDialog {
    Q_OBJECT
public:
    /// There must be a stage, and frames of it.
    ExportDialog(Workspace& workspace, QWidget* parent);

    /// Cancels a running export, after the frames it is on.
    void reject() override;

Q_SIGNALS:
    void exported(const QString& summary);

private:
    void start();
    void finish(int frames, const QString& error);

    std::shared_ptr<const Stage> _stage;
    Path _cache;
    QLineEdit* _folder;
    QComboBox* _preset;
    QSpinBox* _first;
    QSpinBox* _last;
    QProgressBar* _progress;
    QLabel* _problem;
    QPushButton* _start = nullptr;
    std::jthread _worker;
};

} // namespace brisance
