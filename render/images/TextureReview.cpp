#include "render/images/TextureReview.h"

#include "core/stage/Stage.h"
#include "core/support/Text.h"
#include "render/images/TextureImage.h"

#include <set>

namespace brisance {

Review reviewTextures(const Stage& stage) {
    Review review;
    const std::vector<Object>& objects = stage.scene.objects;
    std::set<std::string> files;
    for (std::size_t i = 0; i < objects.size(); ++i) {
        const auto& model = stage.objectModels[i];
        const std::string& file = objects[i].shape.file;
        if (!model || !model->appearance || !objects[i].fileMaterials || !files.insert(file).second)
            continue;
        // The object that the artist made comes before the parts that have left it.
        const auto owner = std::ranges::find_if(objects, [&](const Object& object) {
            return objects[i].name == object.name ||
                   (object.shape.file == file && objects[i].name.starts_with(object.name + "/"));
        });
        std::set<std::string> lost;
        for (const SurfaceMaterial& material : *model->appearance->materials)
            for (const Texture& map : material.maps)
                if (!map.empty() && !TextureImage::of(map))
                    lost.insert(map.file.empty()
                                    ? "A texture that it holds for the material " + inQuotes(material.name)
                                    : "The texture " + inQuotes(Path(map.file).filename().string()));
        for (const std::string& texture : lost)
            review.warnings.push_back({{GroupId::Objects, int(owner - objects.begin())},
                                       texture + " is damaged, or not of a kind that can be read, so it is "
                                                 "left out. Save it again as a PNG or a JPEG."});
    }
    return review;
}

} // namespace brisance
