#include "render/export/ShotTextures.h"

#include "core/support/Bytes.h"
#include "core/support/Text.h"
#include "render/images/TextureImage.h"

namespace brisance {

ShotTextures::ShotTextures(const Stage& stage) {
    std::map<std::uint64_t, std::size_t> byContent;
    for (std::size_t i = 0; i < stage.objectModels.size(); ++i) {
        const Model* model = stage.objectModels[i].get();
        if (model == nullptr || !model->appearance || !stage.scene.objects[i].fileMaterials)
            continue;
        for (const SurfaceMaterial& material : *model->appearance->materials) {
            for (const Texture& map : material.maps) {
                std::string bytes = _places.contains(&map) ? std::string() : portableBytesOf(map);
                if (bytes.empty())
                    continue;
                const auto [entry, isNew] = byContent.try_emplace(hashBytes(bytes), _files.size());
                _places[&map] = entry->second;
                const char* extension = bytes.starts_with("\x89PNG") ? "png" : "jpg";
                if (isNew)
                    _files.push_back(
                        {numberedName("texture", int(_files.size()) + 1, extension), std::move(bytes)});
            }
        }
    }
}

std::optional<std::size_t> ShotTextures::find(const Texture& texture) const {
    const auto found = _places.find(&texture);
    return found == _places.end() ? std::nullopt : std::optional(found->second);
}

} // namespace brisance
