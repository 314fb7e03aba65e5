#include "tests/bench/Measurements.h"

#include "core/scene/JsonText.h"
#include "tests/bench/Desktop.h"
#include "tests/support/Scenes.h"
#include "ui/window/MainWindow.h"

#include <QOpenGLFunctions>
#include <QTest>
#include <nlohmann/json.hpp>

#include <iostream>

namespace brisance {

namespace {

void timePreview() {
    MainWindow window;
    Workspace& workspace = window.workspace();
    ViewportWidget& view = window.viewport();
    const auto settle = [&] {
        while (workspace.baker.isRunning() || view.contents().isBusy())
            QTest::qWait(20);
        QTest::qWait(200);
    };
    window.show();
    workspace.document.reset(loadScene(sourcePath("examples/refraction.brisance")));
    workspace.baker.start();
    settle();
    workspace.playhead.goTo(8);
    settle();

    const auto redraw = [&] {
        settle();
        std::array<double, 9> times{};
        for (double& time : times) {
            // Qt puts off a redraw that follows too soon on another.
            QTest::qWait(40);
            const Stopwatch watch;
            Q_EMIT window.camera().changed();
            QCoreApplication::sendPostedEvents();
            view.makeCurrent();
            view.context()->functions()->glFinish();
            time = watch.seconds();
        }
        std::ranges::sort(times);
        return times[times.size() / 2];
    };
    const double withFire = redraw();
    for (const Layer layer : {Layer::Fire, Layer::Smoke})
        window.options().show(layer, false);
    const double plain = redraw();

    double first = 1e30;
    for (int run = 0; run < 7; ++run) {
        QEventLoop untilPicture;
        QObject::connect(&view.contents().preview(), &LivePreview::changed, &untilPicture, &QEventLoop::quit);
        // Without the repaint that follows, which a redraw would cost too.
        view.setUpdatesEnabled(false);
        const Stopwatch watch;
        window.options().show(Layer::Refraction, true);
        untilPicture.exec();
        first = std::min(first, watch.seconds());
        window.options().show(Layer::Refraction, false);
        settle();
    }
    std::cout << formatJson({{"redraw_with_fire_ms", 1e3 * withFire},
                             {"plain_redraw_ms", 1e3 * plain},
                             {"first_picture_ms", 1e3 * first}});
}

} // namespace

/// In the real window, on the refraction example at 40 ms. It needs a display.
void measurePreview() {
    onDesktop(timePreview);
}

} // namespace brisance
