#pragma once // Internal: see app/api.

#include "core/cache/FrameJob.h"
#include "ui/document/Workspace.h"

#include <QDialog>

class QFormLayout;
class QLabel;
class QLineEdit;
class QProgressBar;
class QPushButton;
class QSpinBox;

namespace brisance {

/// Asks for a folder and frames, then writes them on a worker thread, with progress and Cancel.
class OutputDialog : public QDialog {
    Q_OBJECT
public:
    /// Cancels running work, and then closes.
    void reject() override;

Q_SIGNALS:
    void written(const QString& summary);
    void framesChanged();

protected:
    /// Runs on the worker thread, and returns how many frames it wrote.
    using Work = std::function<int(const Stage&, const FrameJob&)>;

    /// There must be a stage, and frames of it. `verb` titles the dialog and names its folder.
    OutputDialog(Workspace& workspace, const QString& verb, QWidget* parent);

    /// Takes what the subclass's own controls say.
    virtual Work plannedWork() = 0;
    virtual void onWritten() { accept(); }

    virtual FrameRange frames() const;
    /// As far as those are baked.
    void setFrames(const FrameRange& range);
    bool lacksRefinedFrames() const;
    /// The current stage's scene, which must exist, without its refining if these frames lack it.
    Scene sceneAsBaked() const;
    QFormLayout& form() { return *_form; }
    static QLayout* sideBySide(std::initializer_list<QWidget*> widgets);

private:
    void start(bool mayReplaceOthers);
    void askToReplace(const QString& cause);
    void finish(int frames, const QString& error);

    Workspace& _workspace;
    QFormLayout* _form;
    QLineEdit* _folder;
    QSpinBox* _first;
    QSpinBox* _last;
    QProgressBar* _progress;
    QLabel* _problem;
    QPushButton* _start = nullptr;
    QPushButton* _close = nullptr;
    std::jthread _worker;
};

} // namespace brisance
