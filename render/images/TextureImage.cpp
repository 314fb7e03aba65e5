#include "render/images/TextureImage.h"

#include "core/import/ModelLibrary.h"
#include "core/support/Bytes.h"
#include "core/support/OutOfMemory.h"
#include "core/support/PictureLimit.h"
#include "core/support/Text.h"
#include "render/images/Image.h"

#include <QBuffer>
#include <QDir>
#include <QImageReader>
#include <QTemporaryFile>

#include <list>
#include <mutex>

namespace brisance {
namespace {

/// Decoded textures are kept until they take this much memory, and then the one that was last used longest
/// ago goes.
constexpr double kMostTextureBytes = 2e9;

/// Qt gives a null picture when it is refused memory.
QImage unlessNull(QImage image) {
    if (image.isNull())
        throw std::bad_alloc();
    return image;
}

/// For the formats that Qt does not read.
Image readTexture(const Texture& texture) {
    if (!texture.file.empty())
        return readImage(texture.file, "texture");
    // OpenImageIO tries the format of a file's name first. It knows every other by its first bytes.
    QTemporaryFile copy(QDir::temp().filePath("brisance-texture-XXXXXX.tga"));
    if (!copy.open() ||
        copy.write(texture.bytes.data(), std::ssize(texture.bytes)) != std::ssize(texture.bytes) ||
        !copy.flush())
        throw Error("Cannot write a model's texture to the temporary folder " +
                    inQuotes(QDir::tempPath().toStdString()) + ": " + copy.errorString().toStdString() + ".");
    return readImage(copy.fileName().toStdString(), "texture");
}

QImage decodeTexture(const Texture& texture) try {
    // Qt's own limit is lower, in MiB.
    static std::once_flag raised;
    std::call_once(raised, [] { QImageReader::setAllocationLimit(int(4 * kMaxPicturePixels / (1 << 20))); });
    const AllocationWatch watch;
    QImage image = texture.file.empty() ? QImage::fromData(QByteArrayView(texture.bytes))
                                        : QImage(QString::fromStdString(texture.file));
    if (!image.isNull())
        return unlessNull(image.convertedTo(QImage::Format_RGB32));
    watch.throwIfRefused();
    const Image read = readTexture(texture);
    image = unlessNull(QImage(read.width, read.height, QImage::Format_RGB32));
    for (int y = 0; y < image.height(); ++y) {
        for (int x = 0; x < image.width(); ++x) {
            const Colour shown = 255 * read(x, y).min(1).pow(read.isLinear ? 1 / 2.2F : 1) + 0.5F;
            image.setPixel(x, y, qRgb(int(shown[0]), int(shown[1]), int(shown[2])));
        }
    }
    return image;
} catch (const InputError&) {
    return {};
}

} // namespace

std::shared_ptr<const TextureImage> TextureImage::of(const Texture& texture) {
    if (texture.empty())
        return nullptr;
    using Entry = std::pair<std::uint64_t, std::shared_ptr<const TextureImage>>;
    static std::mutex mutex;
    static std::list<Entry> recent;
    const std::uint64_t key = hashBytes(
        texture.file.empty() ? texture.bytes : texture.file + stampOf(texture.file), texture.clamps ? 1 : 0);
    {
        const std::scoped_lock lock(mutex);
        if (const auto known = std::ranges::find(recent, key, &Entry::first); known != recent.end()) {
            recent.splice(recent.begin(), recent, known);
            return known->second;
        }
    }
    std::shared_ptr<TextureImage> made;
    if (const QImage image = decodeTexture(texture); !image.isNull()) {
        made = std::make_shared<TextureImage>();
        made->_clamps = texture.clamps;
        for (made->_levels = {image}; made->_levels.back().size() != QSize(1, 1);) {
            const QImage finer = made->_levels.back();
            made->_levels.push_back(unlessNull(finer.scaled(
                (finer.size() / 2).expandedTo({1, 1}), Qt::IgnoreAspectRatio, Qt::SmoothTransformation)));
        }
    }
    const std::scoped_lock lock(mutex);
    double bytes = 0;
    recent.remove_if([&](const Entry& entry) {
        return (bytes += entry.second ? double(entry.second->image().sizeInBytes()) : 0) > kMostTextureBytes;
    });
    return recent.emplace_front(key, made).second;
}

Colour TextureImage::at(const Vec2f& uv, float footprint) const {
    const float texels = footprint * float(std::max(image().width(), image().height()));
    const QImage& level =
        _levels[texels > 1 ? std::min<std::size_t>(std::ilogb(texels), _levels.size() - 1) : 0];
    const Eigen::Array2i size(level.width(), level.height());
    const Eigen::Array2f down(uv.x(), 1 - uv.y());
    const Eigen::Array2f place =
        (_clamps ? Eigen::Array2f(down.max(0).min(1)) : down - down.floor()) * size.cast<float>() - 0.5F;
    const Eigen::Array2i low = place.floor().cast<int>();
    const Eigen::Array2f part = place - place.floor();
    const auto texel = [&](int dx, int dy) {
        const auto within = [&](int i, int count) {
            return _clamps ? std::clamp(i, 0, count - 1) : (i + count) % count;
        };
        const QRgb rgb = reinterpret_cast<const QRgb*>(
            level.constScanLine(within(low.y() + dy, size.y())))[within(low.x() + dx, size.x())];
        return Colour(float(qRed(rgb)), float(qGreen(rgb)), float(qBlue(rgb)));
    };
    const auto row = [&](int dy) -> Colour {
        return (1 - part.x()) * texel(0, dy) + part.x() * texel(1, dy);
    };
    return ((1 - part.y()) * row(0) + part.y() * row(1)) / 255;
}

Colour TextureImage::colourAt(const Vec2f& uv, float footprint) const {
    return albedoOf(at(uv, footprint).cast<double>());
}

std::string portableBytesOf(const Texture& texture) {
    const auto decoded = TextureImage::of(texture);
    if (!decoded)
        return {};
    if (std::string own = texture.file.empty() ? texture.bytes : readFile(texture.file);
        own.starts_with("\x89PNG") || own.starts_with("\xFF\xD8"))
        return own;
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    // Nothing else keeps a picture from being written to memory.
    if (!decoded->image().save(&buffer, "PNG"))
        throw std::bad_alloc();
    return buffer.data().toStdString();
}

} // namespace brisance
