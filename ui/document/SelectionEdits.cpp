#include "ui/document/SelectionEdits.h"

#include "core/scene/Bursts.h"
#include "core/scene/SceneFile.h"
#include "core/scene/Validation.h"
#include "ui/document/Edits.h"
#include "ui/document/Items.h"
#include "ui/document/Transforms.h"

namespace brisance {

namespace {

/// Adds copies of those items of `source`, under names of their own, and returns them.
std::vector<Item> appendCopies(Scene& scene, const Scene& source, const std::vector<Item>& items) {
    std::vector<Item> added;
    for (const Item item : items) {
        withListOf(item.group, [&](auto list) {
            auto copy = (source.*list)[item.index];
            copy.name = uniqueName(scene, item.group, copy.name);
            if constexpr (std::is_same_v<decltype(copy), Charge>)
                if (std::ranges::count(scene.charges, copy.seed, &Charge::seed) > 0)
                    copy.seed = unusedSeed(scene.charges);
            added.push_back({item.group, int((scene.*list).size())});
            (scene.*list).push_back(copy);
        });
    }
    return added;
}

bool isMesh(const Placed* placed) {
    return placed != nullptr && placed->shape.type == ShapeType::Mesh;
}

} // namespace

std::vector<Item> selectedListItems(const Document& document) {
    std::vector<Item> items;
    std::ranges::copy_if(document.selected(), std::back_inserter(items), isListItem);
    return items;
}

std::vector<Item> selectedMeshes(const Document& document) {
    std::vector<Item> items = document.selected();
    std::erase_if(items, [&](Item item) { return !isMesh(placedOf(document.scene(), item)); });
    return items;
}

std::string copySelection(const Document& document) {
    Scene copied;
    appendCopies(copied, document.scene(), selectedListItems(document));
    // The text must be a scene by itself.
    for (const Item item : listItems(copied))
        if (const std::string* parent = parentNameOf(copied, item);
            parent != nullptr && !parent->empty() && !objectNamed(*parent, copied.objects))
            setParent(copied, item, document.scene(), {});
    return formatScene(copied);
}

void pasteItems(Document& document, std::string_view text) {
    const Scene copied = parseScene(text);
    document.editItems(Document::tr("Paste"),
                       [&](Scene& scene) { return appendCopies(scene, copied, listItems(copied)); });
}

void duplicateSelection(Document& document) {
    document.editItems(Document::tr("Duplicate"), [&](Scene& scene) {
        const double offset = defaultItemSize(scene.domain);
        std::vector<Item> copies = appendCopies(scene, document.scene(), selectedListItems(document));
        for (const Item copy : copies) {
            withListOf(copy.group, [&](auto list) { (scene.*list)[copy.index].position.x() += offset; });
            if (copy.group == GroupId::Cameras)
                scene.cameras[copy.index].target.x() += offset;
            if (copy.group == GroupId::Objects || copy.group == GroupId::Charges)
                for (Key& key : copy.group == GroupId::Objects ? scene.objects[copy.index].keys
                                                               : scene.charges[copy.index].keys)
                    key.position.x() += offset;
        }
        return copies;
    });
}

void deleteSelection(Document& document) {
    std::vector<Item> items = selectedListItems(document);
    std::ranges::sort(items, std::greater(), &Item::index);
    document.editItems(Document::tr("Delete"), [&](Scene& scene) {
        for (const Item item : items)
            withListOf(item.group,
                       [&](auto list) { (scene.*list).erase((scene.*list).begin() + item.index); });
        return std::vector<Item>();
    });
}

void toggleFlag(Document& document, const std::vector<Item>& items, std::string_view key) {
    document.edit(key == "hidden" ? Document::tr("Hide or Show") : Document::tr("Disable or Enable"),
                  [&](Scene& scene) {
                      std::optional<bool> wanted;
                      for (auto item = items.rbegin(); item != items.rend(); ++item) {
                          const Parameter* flag = groupOf(item->group).find(key);
                          if (flag == nullptr)
                              continue;
                          wanted = wanted.value_or(!std::get<bool>(flag->get(scene, *item)));
                          flag->set(scene, *item, *wanted);
                      }
                  });
}

void showAllItems(Document& document) {
    document.edit(Document::tr("Show All"), [](Scene& scene) {
        for (const Item item : listItems(scene))
            if (Placed* placed = placedOf(scene, item))
                placed->hidden = false;
    });
}

void relinkSelection(Document& document, const Path& file) {
    const std::string wanted = meshShape(file).file;
    document.edit(Document::tr("Relink Mesh"), [&](Scene& scene) {
        for (const Item chosen : selectedMeshes(document)) {
            const std::string old = std::exchange(placedOf(scene, chosen)->shape.file, wanted);
            for (const Item item : listItems(scene))
                if (Placed* other = placedOf(scene, item);
                    isMesh(other) && !old.empty() && other->shape.file == old)
                    other->shape.file = wanted;
        }
    });
}

} // namespace brisance
