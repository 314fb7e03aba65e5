#include "tests/ui/Artist.h"

#include "core/support/Random.h"
#include "ui/document/Items.h"
#include "ui/inspector/ValueLine.h"
#include "ui/timeline/RampEditor.h"
#include <QPushButton>
#include <QToolButton>

namespace brisance {

class PanelsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void theSceneListRenamesCopiesHidesAndDisables() {
        Artist artist;
        const Scene& scene = artist.scene();
        const std::string odd = "<b>a, \"b\" & c";
        artist.trigger("add.objects.box");
        artist.trigger("rename");
        auto* editor = artist.window.outliner().findChild<QLineEdit*>();
        QTest::keyClicks(editor, odd.c_str());
        QTest::keyClick(editor, Qt::Key_Return);
        QTRY_COMPARE(scene.objects[0].name, odd);

        artist.selectInOutliner({GroupId::Charges, 0}, Qt::ControlModifier);
        artist.press(QKeySequence::Copy);
        artist.press(QKeySequence::Paste);
        QVERIFY(scene.charges.size() == 2 && scene.objects.at(1).name == odd + " 2");
        QCOMPARE(artist.window.outliner().selectedItems().size(), 2);
        artist.selectInOutliner({GroupId::Objects, 1}, {}, Outliner::kShown);
        QVERIFY(scene.objects[1].hidden && scene.charges[1].hidden && !scene.objects[0].hidden);
        QCOMPARE(artist.shapes().size(), 2U);
        artist.selectInOutliner({GroupId::Objects, 0}, {}, Outliner::kEnabled);
        QVERIFY(!scene.objects[0].enabled && scene.objects[1].enabled);

        // A field changes all that are selected.
        artist.selectInOutliner({GroupId::Charges, 0});
        artist.selectInOutliner({GroupId::Charges, 1}, Qt::ShiftModifier);
        artist.type("position", "0.5 mm", 1);
        QCOMPARE(artist.control<QLineEdit>("position", 1)->text(), "0.0005 m");
        artist.type("position", "0,5", 1);
        QVERIFY(scene.charges[0].position.y() == 0.5 && scene.charges[1].position.y() == 0.5);
        artist.press(Qt::Key_Delete);
        QVERIFY(scene.charges.empty() && scene.objects.size() == 2);
    }

    void numbersAreDraggedAndReset() {
        Artist artist;
        artist.selectInOutliner({GroupId::Charges, 0});
        Artist::dragOn(*artist.control<QLineEdit>("pressure"), {10, 8}, {149, 8});
        CHECK_CLOSE(artist.scene().charges[0].pressure, 2000 * kAtmosphere, 1e-9);
        Artist::dragOn(*artist.control<QLineEdit>("position", 2), {10, 8}, {60, 8});
        QCOMPARE(artist.scene().charges[0].position, Vec3(0, 0, 2.5));
        QCOMPARE(artist.workspace.document.undoStack().count(), 2);
        QTest::mouseClick(artist.control<QToolButton>("pressure"), Qt::LeftButton);
        QCOMPARE(artist.scene().charges[0].pressure, 1000 * kAtmosphere);
        QVERIFY(artist.control<QToolButton>("pressure")->isHidden());

        const auto* estimate = artist.window.findChild<QLabel*>("estimate");
        CHECK_SAYS(estimate->text().toStdString(), "100 × 100 × 60 voxels");
        artist.trigger("quality.draft");
        CHECK_SAYS(estimate->text().toStdString(), "50 × 50 × 30 voxels");
    }

    void everyParameterHasAControl() {
        Artist artist;
        Document& document = artist.workspace.document;
        std::set<const Parameter*> unseen;
        for (const Group& group : parameterGroups())
            for (const Parameter& parameter : group.parameters)
                // The scene list, the list of parts and the timeline have controls for these.
                if (parameter.key != "hidden" && group.id != GroupId::Overrides &&
                    owningItem({group.id}).group != GroupId::Tracks)
                    unseen.insert(&parameter);
        const auto look = [&](GroupId id) {
            QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
            for (const Parameter& parameter : groupOf(id).parameters)
                if (artist.window.findChild<ParameterField*>(parameter.key.c_str()) != nullptr)
                    unseen.erase(&parameter);
        };
        const auto addEntry = [&](const char* button, GroupId list) {
            QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
            artist.window.findChild<QPushButton*>(button)->click();
            look(list);
        };
        for (const char* action : {"add.objects.box", "add.probe", "add.camera", "add.forces.path"})
            artist.trigger(action);
        document.edit({}, [](Scene& scene) {
            scene.turbulence.detail = scene.burning.cooling = 1;
            scene.refine.factor = 2;
            scene.render.environment = "sky.exr";
            scene.effects.emplace_back();
        });
        for (const Group& group : parameterGroups()) {
            if (group.parent || group.id == GroupId::Tracks)
                continue;
            artist.selectInOutliner({group.id});
            look(group.id);
            for (const Parameter& parameter : group.parameters) {
                for (const std::string& choice : parameter.choices) {
                    document.set({group.id}, parameter, choice);
                    look(group.id);
                }
            }
        }
        artist.selectInOutliner({GroupId::Objects});
        for (const char* motion : {"rigid", "breakable", "keyframed"}) {
            document.set({GroupId::Objects}, *groupOf(GroupId::Objects).find("motion"), motion);
            look(GroupId::Objects);
            if (motion != std::string_view("breakable"))
                continue;
            addEntry("addAnchor", GroupId::Anchors);
            addEntry("addRegion", GroupId::Regions);
            document.edit({}, [](Scene& scene) {
                scene.objects[0].direction.aim.setOnes();
                scene.objects[0].pieces = {{Vec3::Zero(), scene.objects[0].direction}};
            });
            look(GroupId::Objects);
            look(GroupId::Pieces);
        }
        addEntry("setKey", GroupId::Keys);
        artist.selectInOutliner({GroupId::Charges});
        document.edit({}, [](Scene& scene) {
            scene.charges[0].kind = ChargeKind::Explosive;
            scene.charges[0].burnTime = 1;
        });
        look(GroupId::Charges);
        addEntry("setKey", GroupId::ChargeKeys);
        artist.selectInOutliner({GroupId::Cameras});
        addEntry("setKey", GroupId::CameraKeys);
        document.edit({}, [](Scene& scene) { scene.cameras[0].file = "shot.glb"; });
        look(GroupId::Cameras);
        artist.selectInOutliner({GroupId::Forces});
        document.edit({}, [](Scene& scene) { scene.forces[0].type = ForceType::FollowPath; });
        look(GroupId::PathPoints);
        artist.selectInOutliner({GroupId::Time});
        addEntry("addRampKey", GroupId::Ramp);
        QCOMPARE(unseen.empty() ? "" : (*unseen.begin())->key, "");
    }

    void marksAndTheRampAreDraggedOnTheTimeline() {
        Artist artist;
        auto* ruler = artist.window.findChild<TimelineRuler*>();
        const auto markAt = [&](int frame) {
            return QPoint(int(ruler->xOf(frame)), TimelineRuler::kMarkHeight);
        };
        Artist::dragOn(*ruler, markAt(0), markAt(5));
        QCOMPARE(artist.scene().charges[0].delay, 0.005);
        artist.trigger("add.objects.box");
        artist.scrubTo(10);
        artist.trigger("key");
        Artist::dragOn(*ruler, markAt(10), markAt(20));
        QCOMPARE(artist.scene().objects[0].keys.at(0).time, 0.02);
        QCOMPARE(artist.workspace.playhead.frame(), 10);

        artist.trigger("ramp");
        QCoreApplication::processEvents();
        auto* ramp = artist.window.findChild<RampEditor*>();
        const std::vector<RampKey>& keys = artist.scene().time.ramp;
        QTest::mouseDClick(ramp, Qt::LeftButton, {}, ramp->placeOf({0.6, 0.01}).toPoint());
        Artist::dragOn(*ramp, ramp->placeOf(keys.at(0)).toPoint(), ramp->placeOf({0.4, 0.002}).toPoint());
        CHECK_NEAR(keys[0].at, 0.4, 0.006);
        CHECK_CLOSE(artist.workspace.playhead.time(), 0.002, 0.12);
        QCOMPARE(artist.workspace.document.undoStack().count(), 6);
        QTest::mouseClick(ramp, Qt::RightButton, {}, ramp->placeOf(keys[0]).toPoint());
        QVERIFY(keys.empty());

        artist.trigger("loop");
        artist.scrubTo(23);
        artist.trigger("play");
        QTRY_VERIFY(!artist.workspace.playhead.isPlaying());
        QCOMPARE(artist.workspace.playhead.frame(), 25);
    }

    void warningsAreOnWhatTheyConcern() {
        const ScratchFolder folder;
        Artist artist;
        const auto warningAfter = [&](const char* key, const QString& text, int component = 0) {
            artist.type(key, text, component);
            return artist.settle() ? artist.warning() : "";
        };
        artist.trigger("add.objects.box");
        artist.selectInOutliner({GroupId::Charges, 0});
        CHECK_SAYS(warningAfter("position", "40"), "outside the domain");
        CHECK_SAYS(warningAfter("position", "4"), "inside the solid");
        CHECK_SAYS(
            warningAfter("position", QString::number(4 - artist.scene().objects[0].shape.size.x() / 2)),
            "Part of it is inside");
        QCOMPARE(warningAfter("position", "0"), "");
        CHECK_SAYS(warningAfter("pressure", "500 Pa"), "implodes");
        CHECK_SAYS(warningAfter("shape.radius", "5 cm"), "too small");
        QVERIFY(artist.workspace.stages.warnings({GroupId::Objects, 0}).isEmpty());
        artist.trigger("add.probe");
        CHECK_SAYS(warningAfter("position", "4"), "inside the solid");

        writeMesh(boxMesh({-6, 2, 0}, {-4, 4, 2}), folder / "old.ply");
        artist.window.files().importMesh(folder / "old.ply", GroupId::Objects);
        QVERIFY(artist.settle());
        artist.trigger("duplicate");
        std::filesystem::rename(folder / "old.ply", folder / "new.ply");
        artist.trigger("reload");
        QVERIFY(artist.settle());
        CHECK_SAYS(artist.warning(), "is missing");
        artist.triggerAndChoose("relink", folder / "new.ply");
        QVERIFY(artist.settle() && artist.warning().empty());
        QCOMPARE(artist.scene().objects[1].shape.file, (folder / "new.ply").string());
    }

    void valuesThatDoNothingAreWarnedOfAndCleared() {
        Artist artist;
        artist.trigger("add.objects.box");
        Artist::choose(artist.control<QComboBox>("motion"), "rigid");
        artist.type("mass", "5");
        QVERIFY(!artist.control<QLineEdit>("density")->isEnabled());
        auto* clear = artist.window.findChild<QPushButton*>("clearIdle");
        QVERIFY(artist.settle() && clear->isHidden());
        Artist::choose(artist.control<QComboBox>("motion"), "fixed");
        QVERIFY(artist.settle() && clear->isVisible());
        CHECK_SAYS(artist.warning(), "\"mass\" does nothing");
        clear->click();
        QVERIFY(artist.settle() && artist.warning().empty() && artist.scene().objects[0].mass == kAutomatic);
    }

    void aCamerasKeysFollowTheFirstFrame() {
        Artist artist;
        Scene scene = Artist::plainScene();
        scene.cameras = {{.name = "dolly", .keys = {{8}, {20, {5, -30, 3}}}}};
        artist.workspace.document.reset(scene);
        artist.type("first_frame", "1020");
        QCOMPARE(artist.scene().time.firstFrame, 1020);
        QCOMPARE(artist.scene().cameras[0].keys[1].frame, 1039.0);
        artist.workspace.document.undoStack().undo();
        QVERIFY(artist.scene() == scene);
    }

    void randomEditsAllUndoneRestoreTheScene() {
        Artist artist;
        Document& document = artist.workspace.document;
        document.reset(loadScene(sourcePath("examples/barrier.brisance")));
        const std::string before = formatScene(artist.scene());
        const std::array actions{"add.charges.torus",
                                 "add.objects.wedge",
                                 "add.window",
                                 "add.probe",
                                 "add.camera",
                                 "duplicate",
                                 "copy",
                                 "paste",
                                 "cut",
                                 "delete",
                                 "hide",
                                 "showAll",
                                 "disable",
                                 "key",
                                 "fitDomain",
                                 "cameraToView",
                                 "quality.medium",
                                 "next",
                                 "tool.move",
                                 "tool.rotate",
                                 "tool.scale",
                                 "tool.place"};
        Random random(8, 0);
        const auto below = [&](std::size_t count) { return int(random.uniform() * double(count)); };
        const auto nudge = [&] { return QPoint(below(120) - 60, below(120) - 60); };
        for (int step = 0; step < 300; ++step) {
            if (const std::vector<Item> items = listItems(artist.scene()); !items.empty() && below(2) == 0)
                document.select(below(8) == 0 ? Item{GroupId::Domain} : items[below(items.size())]);
            QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
            const std::vector<Handle> handles = artist.window.tool().handles();
            const QList<ValueLine*> lines = artist.window.findChildren<ValueLine*>();
            const int kind = below(8);
            if (kind < 2 && !handles.empty()) {
                const QPoint from = handles[below(handles.size())].line.back().toPoint();
                Artist::dragOn(artist.window.viewport(), from, from + nudge());
            } else if (kind < 4) {
                Artist::dragOn(*lines[below(lines.size())], {8, 8}, QPoint(8, 8) + nudge());
            } else if (kind == 4 && below(3) == 0) {
                document.undoStack().undo();
            } else {
                artist.trigger(actions[below(actions.size())]);
            }
        }
        const std::string after = formatScene(artist.scene());
        CHECK_BETWEEN(document.undoStack().count(), 120, 300);
        const int reached = document.undoStack().index();
        while (document.undoStack().canUndo())
            document.undoStack().undo();
        QCOMPARE(formatScene(artist.scene()), before);
        QVERIFY(!document.isModified());
        document.undoStack().setIndex(reached);
        QCOMPARE(formatScene(artist.scene()), after);
    }
};

BRISANCE_WINDOW_TEST(PanelsTest)

} // namespace brisance

#include "PanelsTest.moc"
