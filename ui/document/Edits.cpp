#include "ui/document/Edits.h"

#include "core/scene/Bursts.h"
#include "core/scene/KeyEdits.h"
#include "core/scene/Playback.h"
#include "core/scene/Validation.h"
#include "ui/document/Transforms.h"

namespace brisance {
namespace {

/// A new item is this fraction of the domain's longest side: five voxels in the default domain.
constexpr double kItemsAcrossDomain = 20;
/// In item sizes: nearer than this, a new item would overlap another.
constexpr double kItemClearance = 1.5;
/// More steps than this would lead out of the domain.
constexpr int kMaxPlacementSteps = 3;

/// On the floor, stepping along `stride` from `offset` off the middle until nothing else is near.
Vec3 freeSpot(const Scene& scene, const Vec3& offset, const Vec3& stride) {
    const double size = defaultItemSize(scene.domain);
    Vec3 spot = (scene.domain.min + scene.domain.max) / 2;
    spot.z() = scene.domain.min.z();
    spot = (spot / size).array().round() * size + size * offset.array();
    const auto isNear = [&](const auto& other) {
        return (other.position - spot).template head<2>().norm() < kItemClearance * size;
    };
    for (int tries = 0; tries < kMaxPlacementSteps && (std::ranges::any_of(scene.charges, isNear) ||
                                                       std::ranges::any_of(scene.objects, isNear) ||
                                                       std::ranges::any_of(scene.probes, isNear));
         ++tries)
        spot += size * stride;
    return spot;
}

Shape sizedShape(ShapeType type, double size) {
    Shape shape;
    shape.type = type;
    shape.radius = size / 2;
    shape.tubeRadius = size / 5;
    shape.height = size;
    shape.size = Vec3::Constant(size);
    return shape;
}

/// So that a second charge looks like the first.
Charge chargeLikeTheLast(const Scene& scene) {
    Charge charge;
    charge.seed = unusedSeed(scene.charges);
    for (const Charge& other : scene.charges) {
        if (!other.explodes())
            continue;
        charge.pressure = other.pressure;
        charge.temperature = other.temperature;
        charge.fuel = other.fuel;
    }
    return charge;
}

template <class Entry>
void append(Document& document, const QString& label, GroupId group, std::vector<Entry> Scene::*list,
            Entry entry) {
    entry.name = uniqueName(document.scene(), group, entry.name);
    document.editItems(label, [&](Scene& scene) {
        (scene.*list).push_back(entry);
        return std::vector{Item{group, int((scene.*list).size()) - 1}};
    });
}

} // namespace

Scene starterScene() {
    Scene scene;

    scene.domain.voxel = 0.25;
    scene.domain.quality = Quality::Medium;
    scene.domain.grow = true;
    // The shock in slow motion, and then the fireball.
    scene.time.duration = 1.2;
    scene.time.frames = 48;
    scene.time.ramp = {{0.25, 0.02}};
    scene.burning.rate = 20;
    scene.burning.cooling = 1.6;
    scene.burning.exposure = 0.8;
    scene.turbulence.irregularity = scene.turbulence.swirl = scene.turbulence.detail = 1;
    scene.turbulence.disturbance = 1.2;
    scene.refine.factor = 4;
    scene.fire.tracers = 10000;
    scene.fire.opacity = 4;
    scene.fire.contrast = 0.7;
    scene.fire.shading = FireShading::Scattering;
    scene.render.bloom = 0.5;
    scene.render.shock = scene.render.groundRelief = 1;
    scene.render.skyModel = SkyModel::Clear;
    Charge& charge = scene.charges.emplace_back();
    charge.name = "charge";
    charge.position = {0, 0, 1};
    charge.pressure = 100 * kAtmosphere;
    charge.temperature = 5000;
    charge.fuel = 18;
    charge.lobes = 12;
    scene.cameras.push_back({"camera", {12, -34, 2}, {0, 0, 8.5}});
    return scene;
}

double defaultItemSize(const Domain& domain) {
    const double rough = (domain.max - domain.min).maxCoeff() / kItemsAcrossDomain;
    return roundedTo(rough, decadeOf(rough));
}

void addCharge(Document& document, ShapeType type) {
    Charge charge = chargeLikeTheLast(document.scene());
    charge.name = "charge";
    charge.shape = sizedShape(type, defaultItemSize(document.scene().domain));
    charge.position = freeSpot(document.scene(), {0, 0, 1.5}, {-3, 0, 0});
    append(document, Document::tr("Add Charge"), GroupId::Charges, &Scene::charges, charge);
}

void addObject(Document& document, ShapeType type) {
    Object object;
    object.name = groupOf(GroupId::Objects).find("shape.type")->choices[std::size_t(type)];
    object.shape = sizedShape(type, 2 * defaultItemSize(document.scene().domain));
    object.position = freeSpot(document.scene(), {4, 0, type == ShapeType::Torus ? 0.4 : 1}, {0, 3, 0});
    append(document, Document::tr("Add Object"), GroupId::Objects, &Scene::objects, object);
}

void addWindow(Document& document) {
    const double size = defaultItemSize(document.scene().domain);
    Object pane;
    pane.name = "window";
    pane.shape.type = ShapeType::Cuboid;
    pane.shape.size = size * Vec3(2, 0.02, 2);
    pane.position = freeSpot(document.scene(), {0, 4, 1}, {3, 0, 0});
    pane.motion = Motion::Breakable;
    pane.material = Material::Glass;
    pane.hold = Hold::Rim;
    append(document, Document::tr("Add Window"), GroupId::Objects, &Scene::objects, pane);
}

void addForce(Document& document, ForceType type, double fireball) {
    const Scene& scene = document.scene();
    const double rough = fireball > 0 ? fireball : (scene.domain.max - scene.domain.min).minCoeff() / 2;
    const double width = roundedTo(rough, decadeOf(rough) / 2);
    Force force;
    force.type = type;
    force.name = groupOf(GroupId::Forces).find("type")->choices[std::size_t(type)];
    const bool isRound = type == ForceType::Attract || type == ForceType::Feed || type == ForceType::Fade;
    force.shape = sizedShape(isRound                     ? ShapeType::Sphere
                             : type == ForceType::Vortex ? ShapeType::Cylinder
                                                         : ShapeType::Cuboid,
                             (type == ForceType::Feed || type == ForceType::Fade ? 1 : 3) * width);
    force.position = scene.charges.empty() ? Vec3((scene.domain.min + scene.domain.max) / 2)
                                           : positionOf(scene, {GroupId::Charges}, 0);
    if (type == ForceType::Steer)
        force.velocity = {std::round(std::sqrt(kStandardGravity * width)), 0, 0};
    if (type == ForceType::FollowPath)
        force.points = {{Vec3::Zero()}, {width * Vec3(0.15, 0, 0.8)}, {width * Vec3(1, 0, 1.2)}};
    append(document, Document::tr("Add Force"), GroupId::Forces, &Scene::forces, force);
}

void addProbe(Document& document) {
    append(document, Document::tr("Add Probe"), GroupId::Probes, &Scene::probes,
           Probe{"probe", freeSpot(document.scene(), {-6, 0, 1}, {0, -2, 0})});
}

void addEffect(Document& document, const Path& scene, const Effect& like) {
    Effect effect = like;
    effect.name = scene.stem().string();
    effect.scene = std::filesystem::absolute(scene).lexically_normal().string();
    effect.start = document.timing().firstFrame + document.frame();
    append(document, Document::tr("Place Effect"), GroupId::Effects, &Scene::effects, effect);
}

void approveUpTo(Document& document, int frame) {
    const int last = document.timing().bakedFramesFor(frame) - 1;
    document.requestEdit(Document::tr("Approve"),
                         [&](Scene& scene) { scene.time.approved = scene.time.sampleTime(last); });
}

void addCameraFrom(Document& document, const Path& file) {
    Camera camera{file.stem().string()};
    camera.file = meshShape(file).file;
    append(document, Document::tr("Import Camera"), GroupId::Cameras, &Scene::cameras, camera);
}

void setCamera(Document& document, Camera view) {
    setCamera(document, std::move(view), 0);
}

void setCamera(Document& document, Camera view, double time) {
    const std::optional<Item> item = document.selection();
    const bool replaces = item && item->group == GroupId::Cameras;
    view.name = replaces ? document.scene().cameras[item->index].name : "camera";
    if (replaces)
        document.edit(Document::tr("Move Camera"), [&](Scene& scene) {
            moveCamera(scene.cameras[item->index], ShotTiming(scene), time, view, true);
        });
    else
        append(document, Document::tr("Add Camera"), GroupId::Cameras, &Scene::cameras, view);
}

Shape meshShape(const Path& file) {
    Shape shape;
    shape.type = ShapeType::Mesh;
    shape.file = std::filesystem::absolute(file).lexically_normal().string();
    return shape;
}

void addMesh(Document& document, const Path& file, GroupId role, const Vec3& position) {
    Placed placed;
    placed.position = position;
    placed.name = file.stem().string();
    placed.shape = meshShape(file);
    const QString label = Document::tr("Import Mesh");
    Charge charge = chargeLikeTheLast(document.scene());
    Object object;
    static_cast<Placed&>(charge) = static_cast<Placed&>(object) = placed;
    if (role == GroupId::Charges)
        append(document, label, role, &Scene::charges, charge);
    else
        append(document, label, role, &Scene::objects, object);
}

void setKeys(Document& document, double time) {
    document.edit(Document::tr("Set Key"), [&](Scene& scene) {
        for (const Item item : document.selected()) {
            if (item.group == GroupId::Charges)
                keyFor(scene.charges[item.index], time);
            if (item.group == GroupId::Cameras && scene.cameras[item.index].file.empty())
                keyFor(scene.cameras[item.index], ShotTiming(scene), time);
            if (item.group != GroupId::Objects)
                continue;
            scene.objects[item.index].motion = Motion::Keyframed;
            keyFor(scene.objects[item.index], time);
        }
    });
}

void addAnchor(Document& document, int object) {
    document.edit(Document::tr("Add Anchor"), [&](Scene& scene) {
        scene.objects[object].anchors.push_back(
            {Vec3::Zero(), Vec3::Constant(defaultItemSize(scene.domain) / 2)});
    });
}

void addRegion(Document& document, int object) {
    document.requestEdit(Document::tr("Add Region"), [&](Scene& scene) {
        scene.objects[object].regions.push_back(
            {Vec3::Zero(), Vec3::Constant(defaultItemSize(scene.domain))});
    });
}

bool addRampKey(Document& document, double at, double time) {
    return document.tryEdit(Document::tr("Add Ramp Key"), [&](Scene& scene) {
        std::vector<RampKey>& ramp = scene.time.ramp;
        const Item entry{GroupId::Ramp, 0, int(ramp.size())};
        ramp.emplace_back();
        groupOf(GroupId::Ramp).find("at")->set(scene, entry, at);
        groupOf(GroupId::Ramp).find("time")->set(scene, entry, time);
        std::ranges::sort(ramp, {}, &RampKey::at);
    });
}

void addRampKey(Document& document) {
    const Timing& timing = document.scene().time;
    std::vector<double> places{0, 1};
    for (const RampKey& key : timing.ramp)
        places.push_back(key.at);
    std::ranges::sort(places);
    std::size_t widest = 1;
    for (std::size_t i = 2; i < places.size(); ++i)
        if (places[i] - places[i - 1] > places[widest] - places[widest - 1])
            widest = i;
    const double at = (places[widest - 1] + places[widest]) / 2;
    addRampKey(document, at, timing.timeOf(at * (timing.frames - 1)));
}

void playFrom(Document& document, int frame, double speed) {
    document.requestEdit(Document::tr("Set Playback Speed"), [&](Scene& scene) {
        scene.time = withSpeedFrom(scene.time, int(std::lround(document.timing().shownPlace(frame))),
                                   speed / scene.playback.speed);
    });
}

void removeEntry(Document& document, Item entry) {
    if (!exists(document.scene(), entry))
        return;
    const Group& list = groupOf(entry.group);
    document.requestEdit(
        Document::tr("Delete %1").arg(QString::fromStdString(list.label)), [&](Scene& scene) {
            if (entry.group == GroupId::TrackKeys)
                return removeKey(scene, entry.index, entry.key);
            const int count = list.count(scene, entry);
            for (Item next = entry; ++next.key < count;)
                for (const Parameter& parameter : list.parameters)
                    parameter.store(scene, list.itemAt(next.key - 1, entry), parameter.get(scene, next));
            list.resize(scene, entry, count - 1);
        });
}

} // namespace brisance
