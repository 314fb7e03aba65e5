#include "core/scene/SceneFile.h"
#include "tests/bench/Desktop.h"
#include "tests/bench/Measurements.h"
#include "tests/ui/Artist.h"
#include "ui/document/Edits.h"
#include "ui/panels/TakeList.h"

namespace brisance {
namespace {

class Photographer {
public:
    Photographer() { _artist.window.resize(1440, 810); }

    void begin() {
        document().reset(starterScene());
        showSection(false);
        simulate();
        _artist.workspace.playhead.goTo(19);
        frameClosely({Vec3(-9, -9, 0), Vec3(9, 9, 11)});
        save("guide-start.jpg");
    }

    void stageTheStreet() {
        document().reset(starterScene());
        for (const double x : {-5.5, 5.5}) {
            addObject(document(), ShapeType::Cuboid);
            document().edit({}, [&](Scene& scene) {
                scene.objects.back().shape.size = {7, 5, 7};
                scene.objects.back().position = {x, 6.5, 3.5};
            });
        }
        addMesh(document(), sourcePath("examples/van.obj"), GroupId::Objects, {5, -3, 0});
        document().edit({}, [](Scene& scene) { scene.objects.back().shape.up = UpAxis::Z; });
        addCharge(document(), ShapeType::Sphere);
        addProbe(document());
        addWindow(document());
        document().edit({}, [](Scene& scene) {
            scene.charges.back().position = {-5, -3, 1};
            scene.charges.back().delay = 0.2;
            scene.probes.back().position = {1, -6, 1};
            scene.objects.back().position = {0, 5, 1.5};
        });
        frameClosely({Vec3(-9, -7, 0), Vec3(9, 9, 8)});
        // The first probe opened it.
        _artist.trigger("plot");
        save("guide-stage.jpg");
    }

    void simulateTheStreet() {
        _artist.selectInOutliner({GroupId::Probes, 0});
        simulate();
        _artist.window.options().show(Layer::Shock, true);
        _artist.trigger("plot");
        _artist.workspace.playhead.goTo(23);
        save("guide-bake.jpg");
        _artist.trigger("plot");
        _artist.window.options().show(Layer::Shock, false);
    }

    void compareTakes() {
        _artist.trigger("keepTake");
        settle();
        document().edit({}, [](Scene& scene) { scene.charges[0].fuel /= 4; });
        simulate();
        auto* list = _artist.window.findChild<TakeList*>();
        QTest::mouseClick(list->viewport(), Qt::LeftButton, {}, list->visualItemRect(list->item(0)).center());
        _artist.workspace.playhead.goTo(30);
        frameClosely({Vec3(-9, -7, 0), Vec3(9, 9, 12)});
        save("guide-takes.jpg");
    }

    void showTheBarrier() {
        document().reset(loadScene(sourcePath("examples/barrier.brisance")));
        showSection(true);
        for (const Layer layer : {Layer::Fire, Layer::Smoke})
            _artist.window.options().show(layer, false);
        simulate();
        _artist.workspace.playhead.goTo(8);
        _artist.window.camera().lookFrom(8, 8);
        frameClosely({Vec3(-8, -1, 0), Vec3(8, 1, 9)});
        save("window.png");
    }

private:
    Document& document() { return _artist.workspace.document; }

    /// Framing alone leaves room for the box's corners at any angle.
    void frameClosely(const Box& box) {
        _artist.window.camera().frame(box);
        constexpr double distanceShare = 0.62;
        _artist.window.camera().zoom(distanceShare);
    }

    void showSection(bool visible) { _artist.window.feed().setSettings({.visible = visible, .plane = {}}); }

    void settle() {
        // The view sharpens a moment after it comes to rest, and asks for more work then.
        for (int round = 0; round < 3; ++round) {
            QTest::qWait(700);
            if (!_artist.settle())
                throw Error("The window did not finish its work");
        }
    }

    void simulate() {
        settle();
        _artist.trigger("simulate");
        settle();
    }

    void save(const std::string& name) {
        settle();
        constexpr int jpegQuality = 85;
        const Path file = sourcePath("docs/images") / name;
        if (!_artist.window.grab().save(file.c_str(), nullptr, name.ends_with(".jpg") ? jpegQuality : -1))
            throw Error("Cannot write " + file.string());
    }

    Artist _artist;
};

} // namespace

void takeGuidePictures() {
    onDesktop([] {
        {
            Photographer guide;
            guide.begin();
            guide.stageTheStreet();
            guide.simulateTheStreet();
            guide.compareTakes();
        }
        Photographer().showTheBarrier();
    });
}

} // namespace brisance
