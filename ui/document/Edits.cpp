#include "ui/document/Edits.h"

#include "core/scene/Validation.h"
#include "core/solids/Track.h"

namespace brisance {
namespace {

/// A round length that is about a twentieth of the domain: 1 m in the default one.
double handySize(const Domain& domain) {
    const double rough = (domain.max - domain.min).maxCoeff() / 20;
    const double decade = std::pow(10, std::floor(std::log10(rough)));
    return std::round(rough / decade) * decade;
}

/// On the floor, stepping along `stride` from `offset` off the middle until nothing else is near.
Vec3 freeSpot(const Scene& scene, const Vec3& offset, const Vec3& stride) {
    const double size = handySize(scene.domain);
    Vec3 spot = (scene.domain.min + scene.domain.max) / 2;
    spot.z() = scene.domain.min.z();
    spot = (spot / size).array().round() * size + size * offset.array();
    const auto isNear = [&](const auto& other) {
        return (other.position - spot).template head<2>().norm() < 1.5 * size;
    };
    for (int tries = 0; tries < 3 && (std::ranges::any_of(scene.charges, isNear) ||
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

template <class Entry>
void append(Document& document, const QString& label, GroupId group, std::vector<Entry> Scene::*list,
            Entry entry) {
    entry.name = uniqueName(document.scene(), group, entry.name);
    document.edit(label, [&](Scene& scene) { (scene.*list).push_back(entry); });
    document.select(Item{group, int((document.scene().*list).size()) - 1});
}

/// Calls visit(pointer to the scene's list) for the list that the item is in.
template <class Visit>
auto withListOf(Item item, Visit visit) {
    if (item.group == GroupId::Charges)
        return visit(&Scene::charges);
    if (item.group == GroupId::Objects)
        return visit(&Scene::objects);
    if (item.group == GroupId::Cameras)
        return visit(&Scene::cameras);
    return visit(&Scene::probes);
}

Key& keyFor(Object& object, double time) {
    const auto later =
        std::ranges::find_if(object.keys, [&](const Key& key) { return key.time >= time * (1 - 1e-9); });
    if (later != object.keys.end() && later->time <= time * (1 + 1e-9))
        return *later;
    return *object.keys.insert(later, keyAt(object, time));
}

} // namespace

Scene starterScene() {
    Scene scene;
    scene.domain.max.z() = 12;
    scene.render.refraction = 10;
    Charge& charge = scene.charges.emplace_back();
    charge.name = "charge";
    charge.position = {0, 0, 1.5};
    return scene;
}

void addCharge(Document& document, ShapeType type) {
    Charge charge;
    charge.name = "charge";
    charge.shape = sizedShape(type, handySize(document.scene().domain));
    charge.position = freeSpot(document.scene(), {0, 0, 1.5}, {-3, 0, 0});
    append(document, Document::tr("Add Charge"), GroupId::Charges, &Scene::charges, charge);
}

void addObject(Document& document, ShapeType type) {
    Object object;
    object.name = groupOf(GroupId::Objects).find("shape.type")->choices[std::size_t(type)];
    object.shape = sizedShape(type, 2 * handySize(document.scene().domain));
    object.position = freeSpot(document.scene(), {4, 0, type == ShapeType::Torus ? 0.4 : 1}, {0, 3, 0});
    append(document, Document::tr("Add Object"), GroupId::Objects, &Scene::objects, object);
}

void addProbe(Document& document) {
    append(document, Document::tr("Add Probe"), GroupId::Probes, &Scene::probes,
           Probe{"probe", freeSpot(document.scene(), {-6, 0, 1}, {0, -2, 0})});
}

void setCamera(Document& document, Camera view) {
    const std::optional<Item> item = document.selection();
    const bool replaces = item && item->group == GroupId::Cameras;
    view.name = replaces ? document.scene().cameras[item->index].name : "camera";
    if (replaces)
        document.edit(Document::tr("Move Camera"), [&](Scene& scene) { scene.cameras[item->index] = view; });
    else
        append(document, Document::tr("Add Camera"), GroupId::Cameras, &Scene::cameras, view);
}

Shape meshShape(const Path& file) {
    Shape shape;
    shape.type = ShapeType::Mesh;
    shape.file = std::filesystem::absolute(file).lexically_normal().string();
    return shape;
}

void addMesh(Document& document, const Path& file, GroupId role) {
    Placed placed;
    placed.name = file.stem().string();
    placed.shape = meshShape(file);
    const QString label = Document::tr("Import Mesh");
    Charge charge;
    Object object;
    static_cast<Placed&>(charge) = static_cast<Placed&>(object) = placed;
    if (role == GroupId::Charges)
        append(document, label, role, &Scene::charges, charge);
    else
        append(document, label, role, &Scene::objects, object);
}

bool isListItem(const std::optional<Item>& item) {
    return item && groupOf(item->group).isList();
}

void duplicateSelection(Document& document) {
    const std::optional<Item> item = document.selection();
    if (!item || !isListItem(item))
        return;
    withListOf(*item, [&](auto list) {
        auto copy = (document.scene().*list)[item->index];
        copy.position.x() += handySize(document.scene().domain);
        append(document, Document::tr("Duplicate"), item->group, list, copy);
    });
}

void deleteSelection(Document& document) {
    const std::optional<Item> item = document.selection();
    if (!item || !isListItem(item))
        return;
    withListOf(*item, [&](auto list) {
        document.edit(Document::tr("Delete"),
                      [&](Scene& scene) { (scene.*list).erase((scene.*list).begin() + item->index); });
    });
    document.select({});
}

Vec3 positionOf(const Scene& scene, Item item, double time) {
    if (item.group == GroupId::Objects && scene.objects[item.index].followsKeys())
        return keyAt(scene.objects[item.index], time).position;
    return withListOf(item, [&](auto list) { return (scene.*list)[item.index].position; });
}

void moveTo(Scene& scene, Item item, const Vec3& position, double time) {
    if (item.group == GroupId::Objects && scene.objects[item.index].followsKeys())
        keyFor(scene.objects[item.index], time).position = position;
    else
        groupOf(item.group).find("position")->set(scene, item, position);
}

void setKey(Document& document, int object, double time) {
    document.edit(Document::tr("Set Key"), [&](Scene& scene) {
        scene.objects[object].motion = Motion::Keyframed;
        keyFor(scene.objects[object], time);
    });
}

} // namespace brisance
