#include "tests/ui/Artist.h"

#include "core/scene/Playback.h"
#include "core/simulation/BakeEstimate.h"
#include "core/stage/Fireball.h"
#include "core/stage/Resize.h"
#include "tests/import/MeshFiles.h"
#include "ui/dialogs/RenderDialog.h"
#include "ui/document/Edits.h"
#include "ui/inspector/PartList.h"

#include <QSpinBox>
#include <QToolButton>

namespace brisance {

/// Sizing, timing, carrying and filming an effect in the window.
class EffectsTest : public QObject {
    Q_OBJECT

    static void typeInto(QLineEdit* line, const QString& text) {
        line->selectAll();
        QTest::keyClicks(line, text);
        QTest::keyClick(line, Qt::Key_Return);
    }

    static int countPixels(const QImage& image, const std::function<bool(const QColor&)>& test) {
        int count = 0;
        forEachIndex(Vec3i::Zero(), {image.width() - 1, image.height() - 1, 0},
                     [&](const Vec3i& at) { count += int(test(image.pixelColor(at.x(), at.y()))); });
        return count;
    }

private Q_SLOTS:
    void aFortyMetreFireballForSixSecondsTakesThreeEditsAndOneBake() {
        Artist artist;
        artist.workspace.document.reset(starterScene());
        QVERIFY(artist.settle());
        typeInto(artist.window.findChild<QWidget*>("effectSize")->findChild<QLineEdit*>(), "40");
        artist.type("duration", "6 s");
        artist.scrubTo(12);
        artist.trigger("speed.1");
        QCOMPARE(artist.workspace.document.undoStack().count(), 3);
        artist.trigger("simulate");
        QTRY_VERIFY_WITH_TIMEOUT(artist.workspace.baker.framesReady() == artist.scene().time.frames, 280000);
        QVERIFY(artist.settle() && artist.workspace.baker.cache().readReport()->warnings.empty());

        const Scene& scene = artist.scene();
        CHECK_NEAR(scene.time.duration, 6, 0.03);
        CHECK_NEAR(scene.time.frames, 13 + 6 * 24, 3);
        artist.scrubTo(60);
        QCOMPARE(artist.window.findChild<QToolButton*>("speed")->text(), "real time");
        const OrbitCamera camera = renderCamera(scene);
        double width = 0;
        const auto brick = std::make_unique<FrameBrick>();
        for (int index = 12; index < 72; index += 4) {
            const auto frame = artist.workspace.baker.cache().loadFrame(index);
            Box fire;
            for (const int stored : frame->storedBricks()) {
                frame->read(stored, *brick);
                frame->layout().forEachVoxel(stored, [&](const Vec3i& cell, int i) {
                    if (brick->temperature(i) > 1000)
                        fire.extend(frame->layout().centre(cell));
                });
            }
            if (fire.isEmpty())
                continue;
            width = std::max(width, fire.sizes().head<2>().mean() + frame->layout().voxel);
            QVERIFY(Eigen::AlignedBox2d(Pixel::Zero(), camera.size).contains(camera.project(fire.center())));
        }
        CHECK_CLOSE(width, 40, 0.25);

        double bytes = 0;
        for (const auto& entry : std::filesystem::directory_iterator(artist.workspace.baker.cache().folder()))
            bytes += entry.is_regular_file() ? double(entry.file_size()) : 0;
        CHECK_BETWEEN(estimateBake(scene, largestFireball(stageOf(scene))).diskBytes / bytes, 0.7, 1.5);
    }

    void fieldsSayWhenTheyDoNothingAndWhatAutoIs() {
        Artist artist;
        artist.selectInOutliner({GroupId::Fire});
        QVERIFY(artist.control<QLineEdit>("hot_gas")->isEnabled());
        artist.workspace.document.edit({}, [](Scene& scene) { scene.charges[0].fuel = 3; });
        QVERIFY(!artist.control<QLineEdit>("hot_gas")->isEnabled());

        artist.trigger("add.objects.box");
        Artist::choose(artist.control<QComboBox>("motion"), "rigid");
        artist.type("density", "500");
        QVERIFY(artist.settle());
        QCOMPARE(artist.control<QLineEdit>("mass")->text(), "auto (4000 kg)");
        artist.type("shell", "1 cm");
        QVERIFY(artist.settle());
        QCOMPARE(artist.control<QLineEdit>("mass")->text(), "auto (120 kg)");
    }

    void aChargeStaysPutAsItsParentIsChosenRenamedAndDeleted() {
        Artist artist;
        artist.trigger("add.objects.box");
        artist.type("rotation", "90", 2);
        artist.selectInOutliner({GroupId::Charges});
        Artist::choose(artist.control<QComboBox>("parent"), "box");
        const auto shownAt = [&] {
            return artist.window.viewport().contents().boundsOf({{GroupId::Charges}}).center().eval();
        };
        QVERIFY(artist.settle() && artist.scene().charges[0].parent == "box");
        CHECK_SAME_POINT(shownAt(), Vec3(0, 0, 1.5), 1e-6);
        artist.selectInOutliner({GroupId::Objects});
        artist.type("name", "truck");
        artist.type("position", "3", 2);
        QCOMPARE(artist.scene().charges[0].parent, "truck");
        artist.trigger("delete");
        QVERIFY(artist.settle() && artist.scene().charges[0].parent.empty());
        CHECK_SAME_POINT(shownAt(), Vec3(0, 0, 3.5), 1e-6);
    }

    void sparksAreDrawnAndTheRenderDialogRemembers() {
        Artist artist;
        artist.trigger("quality.draft");
        artist.workspace.document.edit({}, [](Scene& scene) {
            scene.time = {0.3, 7};
            scene.fire.tracers = 0;
            scene.charges[0].sparks = 3000;
        });
        artist.trigger("simulate");
        QVERIFY(artist.settle());
        if (artist.window.findChild<QAction*>("section")->isChecked())
            artist.trigger("section");
        artist.scrubTo(3);
        const auto glowing = [&] {
            return artist.settle()
                       ? countPixels(artist.window.viewport().grabFramebuffer(),
                                     [](const QColor& c) { return c.red() > 150 && c.red() > c.blue() + 40; })
                       : -1;
        };
        const int withSparks = glowing();
        artist.trigger("fire");
        CHECK_BETWEEN(withSparks - glowing(), 2000, 1e6);

        const ScratchFolder folder;
        const auto numbers = [&] {
            artist.trigger("render");
            return artist.window.findChildren<RenderDialog*>().back()->findChildren<QSpinBox*>();
        };
        // The first and last frames, the step, the width and the height.
        const std::array wanted{2, 6, 2, 64, 36};
        const QList<QSpinBox*> boxes = numbers();
        for (std::size_t i = 0; i < wanted.size(); ++i)
            boxes.at(qsizetype(i))->setValue(wanted[i]);
        auto* dialog = artist.window.findChild<RenderDialog*>();
        QString summary;
        connect(dialog, &OutputDialog::written, this, [&](const QString& text) { summary = text; });
        dialog->findChild<QLineEdit*>()->setText((folder / "out").c_str());
        QTest::keyClick(dialog->findChild<QLineEdit*>(), Qt::Key_Return);
        QTRY_VERIFY_WITH_TIMEOUT(!summary.isEmpty(), 60000);
        QVERIFY(exists(folder / "out/frame.0004.png") && !exists(folder / "out/frame.0005.png"));
        dialog->close();
        const QList<QSpinBox*> again = numbers();
        for (std::size_t i = 0; i < wanted.size(); ++i)
            QCOMPARE(again.at(qsizetype(i))->value(), wanted[i]);
    }

    void cameraKeysAreSetDraggedAndFollowedOverAPlate() {
        Artist artist;
        artist.trigger("add.camera");
        const Vec3 start = artist.scene().cameras[0].position;
        artist.press(Qt::Key_K);
        artist.scrubTo(20);
        artist.trigger("lockCamera");
        artist.window.camera().orbit({100, 0});
        const std::vector<CameraKey> keys = artist.scene().cameras[0].keys;
        QVERIFY(keys.size() == 2 && keys[1].frame == 21 && (keys[1].position - start).norm() > 5);
        auto* ruler = artist.window.findChild<TimelineRuler*>();
        Artist::dragOn(*ruler, {int(ruler->xOf(20)), TimelineRuler::kMarkHeight},
                       {int(ruler->xOf(10)), TimelineRuler::kMarkHeight});
        QCOMPARE(artist.scene().cameras[0].keys[1].frame, 11);
        CHECK_SAME_POINT(artist.window.camera().lens().eye(), keys[1].position, 1e-6);
        artist.scrubTo(0);
        CHECK_SAME_POINT(artist.window.camera().lens().eye(), start, 1e-6);

        const ScratchFolder folder;
        QImage plate(32, 18, QImage::Format_RGB32);
        plate.fill(QColor(20, 160, 60));
        plate.save((folder / "plate.png").c_str());
        artist.workspace.document.edit({}, [&](Scene& scene) {
            scene.render.backdrop = Backdrop::Plate;
            scene.render.plate = folder / "plate.png";
        });
        const auto green = [&] {
            return countPixels(artist.window.viewport().grabFramebuffer(),
                               [](const QColor& c) { return c == QColor(20, 160, 60); });
        };
        QTRY_VERIFY(green() > 50000);
    }

    void aModelShowsItsTextureAndListsItsParts() {
        Artist artist;
        artist.window.files().importMesh(testModel("glTF2/BoxTextured-glTF/BoxTextured.gltf"),
                                         GroupId::Objects);
        QVERIFY(artist.settle());
        artist.type("position", "3", 2);
        artist.trigger("frameSelection");
        const auto blue = [&] {
            return artist.settle()
                       ? countPixels(artist.window.viewport().grabFramebuffer(),
                                     [](const QColor& c) {
                                         return c.blue() > c.red() + 40 && c.green() > c.red() + 20;
                                     })
                       : -1;
        };
        const int textured = blue();
        artist.workspace.document.edit({}, [](Scene& scene) { scene.objects[0].fileMaterials = false; });
        CHECK_BETWEEN(textured - blue(), 1000, 1e6);

        artist.window.files().importMesh(testModel("glTF/CesiumMilkTruck/CesiumMilkTruck.gltf"),
                                         GroupId::Objects);
        QVERIFY(artist.settle());
        QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
        auto* parts = artist.window.findChild<PartList*>();
        QCOMPARE(parts->topLevelItemCount(), 3);
        const std::size_t shown = artist.shapes().size();
        parts->set(parts->topLevelItem(0)->text(0), "motion", "rigid");
        QVERIFY(artist.settle());
        QCOMPARE(artist.shapes().size(), shown + 1);
        parts->topLevelItem(0)->setCheckState(0, Qt::Unchecked);
        QVERIFY(artist.settle() && !artist.scene().objects[1].overrides.at(0).enabled);
        QCOMPARE(artist.shapes().size(), shown);
    }

    void aGroupIsListedWithItsPartsAndSetAsOne() {
        const ScratchFolder folder;
        replaceFile(folder / "car.obj", "o body\n" + objCube(0) + "o left door\ng panel\n" + objCube(2) +
                                            "g handle\n" + objCube(4));
        Artist artist;
        artist.window.files().importMesh(folder / "car.obj", GroupId::Objects);
        QVERIFY(artist.settle());
        QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
        auto* parts = artist.window.findChild<PartList*>();
        QTreeWidgetItem* door = parts->topLevelItem(0);
        QVERIFY(parts->topLevelItemCount() == 2 && door->text(0) == "left door" && door->childCount() == 2);
        const int closedHeight = parts->height();
        door->setExpanded(true);
        QVERIFY(parts->height() > closedHeight);

        const std::size_t shown = artist.shapes().size();
        parts->set("left door", "motion", "rigid");
        QVERIFY(artist.settle() && door->isExpanded());
        QCOMPARE(artist.shapes().size(), shown + 1);
        door->setCheckState(0, Qt::Unchecked);
        QVERIFY(artist.settle() && door->child(0)->isDisabled());
        QCOMPARE(artist.shapes().size(), shown);
    }
};

BRISANCE_WINDOW_TEST(EffectsTest)

} // namespace brisance

#include "EffectsTest.moc"
