#pragma once // Internal: see app/api.

#include "core/stage/Stage.h"

#include <map>

namespace brisance {

/// The textures of a shot's models, each once, as files that every program reads.
class ShotTextures {
public:
    struct File {
        std::string name;
        std::string bytes;

        bool isPng() const { return name.ends_with(".png"); }
    };

    ShotTextures() = default;
    /// It refers to the stage's models, which must outlive it.
    explicit ShotTextures(const Stage& stage);

    const std::vector<File>& files() const { return _files; }
    /// Its place among the files. None if there is no such texture, or it cannot be decoded.
    std::optional<std::size_t> find(const Texture& texture) const;

private:
    std::vector<File> _files;
    std::map<const Texture*, std::size_t> _places;
};

} // namespace brisance
