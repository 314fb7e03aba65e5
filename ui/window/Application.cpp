#include "ui/window/Application.h"

#include "core/support/Error.h"
#include "ui/common/Theme.h"
#include "ui/window/MainWindow.h"
#include "ui/window/StartPage.h"

#include <QApplication>
#include <QMessageBox>
#include <QOffscreenSurface>
#include <QOpenGLContext>

namespace brisance {
namespace {

bool hasUsableOpenGl() {
    QOffscreenSurface surface;
    surface.create();
    QOpenGLContext trial;
    return trial.create() && trial.format().version() >= ViewportWidget::requiredFormat().version() &&
           trial.makeCurrent(&surface) && Viewport::canUseCurrentContext();
}

} // namespace

int runWindow(char* program, const std::optional<OpenedScene>& opened, const std::string& version) {
    if (std::ranges::all_of(std::array{"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"},
                            qEnvironmentVariableIsEmpty))
        throw Error(
            "There is no display to open the window on. The subcommands need none: see brisance --help.");
    // Under Wayland itself VTK finds no OpenGL.
    if (!qEnvironmentVariableIsEmpty("DISPLAY") && qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM"))
        qputenv("QT_QPA_PLATFORM", "xcb");
    QSurfaceFormat::setDefaultFormat(ViewportWidget::requiredFormat());
    int argumentCount = 1;
    QApplication application(argumentCount, &program);
    QApplication::setApplicationName("Brisance");
    QApplication::setApplicationVersion(QString::fromStdString(version));
    applyTheme(application);

    if (!hasUsableOpenGl()) {
        const char* cause = "The viewport needs OpenGL 3.2 through X11 or XWayland, which this display does "
                            "not offer. Install your graphics driver, or Mesa's software one "
                            "(libgl1-mesa-dri). The bake, export and render commands work without it.";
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
