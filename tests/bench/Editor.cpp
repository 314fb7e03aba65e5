#include "core/scene/JsonText.h"
#include "tests/bench/Desktop.h"
#include "tests/bench/Measurements.h"
#include "tests/support/Scenes.h"
#include "ui/dialogs/ExportDialog.h"
#include "ui/window/MainWindow.h"
#include <QLineEdit>
#include <QOpenGLFunctions>
#include <QTest>
#include <iostream>
#include <nlohmann/json.hpp>

namespace brisance {

namespace {

double medianOf(std::vector<double> values) {
    std::ranges::sort(values);
    return values[values.size() / 2];
}

/// A closed, ribbed ring.
TriangleMesh ringOf(int triangles) {
    const auto side = std::uint32_t(std::sqrt(triangles / 2));
    TriangleMesh mesh;
    for (std::uint32_t i = 0; i < side; ++i) {
        for (std::uint32_t j = 0; j < side; ++j) {
            const double u = 2 * kPi * i / side;
            const double v = 2 * kPi * j / side;
            const double radius = 2 + (0.7 + 0.03 * std::sin(40 * u)) * std::cos(v);
            mesh.vertices.emplace_back(radius * std::cos(u) - 5, radius * std::sin(u) + 5,
                                       1 + 0.7 * std::sin(v));
            const std::uint32_t nextI = (i + 1) % side * side;
            const std::uint32_t nextJ = (j + 1) % side;
            mesh.triangles.push_back({i * side + j, nextI + j, nextI + nextJ});
            mesh.triangles.push_back({i * side + j, nextI + nextJ, i * side + nextJ});
        }
    }
    return mesh;
}

class EditorTimer {
public:
    EditorTimer() {
        _window.resize(1366, 768);
        _window.show();
        _workspace.document.reset(loadScene(sourcePath("examples/barrier.brisance")));
        for (const Layer layer : {Layer::Fire, Layer::Smoke, Layer::Dust})
            _window.options().show(layer, false);
        QTest::qWait(1500);
    }

    Json run() {
        const ScratchFolder folder;
        Json figures;
        // The first also has the driver compile the section's shader.
        for (const char* figure : {"first_bake_stall_ms", "second_bake_stall_ms"}) {
            _workspace.document.edit({}, [](Scene& scene) { scene.charges[0].temperature += 1; });
            figures[figure] = std::ranges::max(
                stalls([&] { _workspace.baker.start(); }, [&] { return !_workspace.baker.isRunning(); }));
        }
        timeScrubbing(figures);

        _window.files().exportShot();
        const QPointer dialog = _window.findChild<ExportDialog*>();
        auto* path = dialog->findChild<QLineEdit*>();
        path->setText((folder / "out").c_str());
        QTest::qWait(300);
        bool written = false;
        QObject::connect(dialog, &OutputDialog::written, [&] { written = true; });
        figures["export_stall_ms"] =
            std::ranges::max(stalls([&] { QTest::keyClick(path, Qt::Key_Return); }, [&] { return written; }));
        if (dialog)
            dialog->close();

        writeMesh(ringOf(1'000'000), folder / "ring.ply");
        const Stopwatch importing;
        std::vector<double> waits =
            stalls([&] { _window.files().importMesh(folder / "ring.ply", GroupId::Objects); },
                   [&] { return _workspace.document.scene().objects.size() == 2; });
        figures["import_s"] = importing.seconds();
        // From the turn of the loop in which the mesh arrives, it is being drawn.
        const double arrival = waits.back();
        waits.pop_back();
        figures["import_stall_ms"] = std::ranges::max(waits);
        figures["first_draw_of_import_ms"] =
            std::max(arrival, std::ranges::max(stalls([] {}, [&] { return _workspace.stages.isCurrent(); })));
        figures["redraw_with_import_ms"] = redraw();
        return figures;
    }

private:
    /// From the act until the screen shows its result.
    double untilShown(const std::function<void()>& act) {
        QTest::qWait(40);
        const Stopwatch watch;
        act();
        while (_window.feed().isBusy())
            QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
        QCoreApplication::sendPostedEvents();
        _window.viewport().makeCurrent();
        _window.viewport().context()->functions()->glFinish();
        return 1e3 * watch.seconds();
    }

    /// As for any move of the camera.
    double redraw() {
        std::vector<double> times(15);
        for (double& time : times)
            time = untilShown([&] { Q_EMIT _window.camera().changed(); });
        return medianOf(times);
    }

    void timeScrubbing(Json& figures) {
        const auto scrub = [&] {
            std::vector<double> times;
            for (int frame = 5; frame < 25; ++frame)
                times.push_back(untilShown([&] { _workspace.playhead.goTo(frame); }));
            return medianOf(times);
        };
        _window.feed().forget();
        figures["scrub_from_disk_ms"] = scrub();
        figures["scrub_from_memory_ms"] = scrub();
        figures["plain_redraw_ms"] = redraw();
    }

    /// The milliseconds between the ticks of a timer that asks for one.
    static std::vector<double> stalls(const std::function<void()>& begin,
                                      const std::function<bool()>& isDone) {
        std::vector<double> waits;
        Stopwatch sinceTick;
        QEventLoop loop;
        QTimer tick;
        QObject::connect(&tick, &QTimer::timeout, [&] {
            waits.push_back(1e3 * sinceTick.seconds());
            sinceTick.restart();
            if (isDone())
                loop.quit();
        });
        tick.start(1);
        begin();
        loop.exec();
        return waits;
    }

    MainWindow _window;
    Workspace& _workspace = _window.workspace();
};

} // namespace

/// In the real window, on the barrier example's 101³ voxels. It needs a display.
void measureEditor() {
    onDesktop([] { std::cout << formatJson(EditorTimer().run()); });
}

} // namespace brisance
