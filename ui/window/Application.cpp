#include "ui/window/Application.h"

#include "core/support/Error.h"
#include "ui/window/MainWindow.h"
#include "ui/window/StartPage.h"
#include "ui/window/Theme.h"

#include <QApplication>
#include <QMessageBox>
#include <QOpenGLContext>

namespace brisance {

int runWindow(char* program, const std::optional<OpenedScene>& opened, const std::string& version) {
    if (std::ranges::all_of(std::array{"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"},
                            qEnvironmentVariableIsEmpty))
        throw Error(
            "There is no display to open the window on. The subcommands need none: see brisance --help.");
    QSurfaceFormat::setDefaultFormat(ViewportWidget::requiredFormat());
    int argumentCount = 1;
    QApplication application(argumentCount, &program);
    QApplication::setApplicationName("Brisance");
    QApplication::setApplicationVersion(QString::fromStdString(version));
    applyTheme(application);

    if (QOpenGLContext trial;
        !trial.create() || trial.format().version() < ViewportWidget::requiredFormat().version()) {
        const char* cause = "The viewport needs OpenGL 3.2, which this display does not offer. Install your "
                            "graphics driver, or Mesa's "
                            "software one (libgl1-mesa-dri).";
        QMessageBox::critical(nullptr, "Brisance", cause);
        throw Error(cause);
    }

    MainWindow window;
    if (opened) {
        Document& document = window.workspace().document;
        document.reset(opened->saved, opened->file);
        document.edit(MainWindow::tr("Apply --set"), [&](Scene& scene) { scene = opened->wanted; });
    } else {
        window.startPage().open();
    }
    window.show();
    const std::jthread sweeping(Scratch::sweep);
    QTimer::singleShot(0, &window, &MainWindow::offerRecovery);
    return QApplication::exec();
}

} // namespace brisance
