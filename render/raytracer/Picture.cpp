#include "render/raytracer/Picture.h"

#include "core/simulation/MemoryBudget.h"
#include "core/support/Error.h"
#include "core/support/Text.h"
#include "render/raytracer/Bloom.h"
#include "render/raytracer/Sampler.h"

#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfOutputFile.h>
#include <ImfStdIO.h>
#include <QBuffer>
#include <QImageWriter>
#include <tbb/parallel_for.h>

namespace brisance {
namespace {

/// Under half a step of 8 bits, so that a plate's exact values stay as they are.
constexpr float kDither = 0.45F;

std::string formatSize(int width, int height) {
    return std::to_string(width) + "x" + std::to_string(height);
}

[[noreturn]] void failToEncode(const Path& file, int width, int height, const std::string& cause) {
    throw Error("Cannot encode " + inQuotes(file.string()) + ", of " + formatSize(width, height) +
                " pixels: " + cause + ". Try another size.");
}

} // namespace

double pictureMemory(int width, int height, bool exr) {
    // Bloom, and before it the choice of pixels to refine, hold about a colour for each. An EXR is encoded in
    // memory, in a buffer that doubles as it grows and is then copied.
    constexpr double kBloomBytes = 1.5 * sizeof(Colour);
    constexpr double kExrBytes = sizeof(Picture::Passes) + 2 * 18 * sizeof(float);
    return double(width) * height * (sizeof(Picture::Pixel) + sizeof(QRgb) + (exr ? kExrBytes : kBloomBytes));
}

void requireMemoryForPicture(int width, int height, bool exr) {
    if (fitsInMemory(pictureMemory(width, height, exr)))
        return;
    // The advice leaves as much again for the frame, the meshes and the lit volume.
    double scale = 1;
    while (!fitsInMemory(2 * scale * scale * pictureMemory(width, height, exr)))
        scale *= 0.95;
    throw InputError(
        "A picture of " + formatSize(width, height) + " pixels needs " +
        formatBytes(pictureMemory(width, height, exr)) +
        " of memory, more than this machine has. Lower render.width and render.height, or --size: " +
        formatSize(std::max(1, int(scale * width)), std::max(1, int(scale * height))) + " would fit.");
}

QImage toneMapped(const Picture& picture, double bloom, const ViewTransform& view) {
    const Bloom glow(picture, float(bloom));
    QImage image(picture.width, picture.height, QImage::Format_RGB32);
    if (image.isNull() && !picture.pixels.empty())
        throw std::bad_alloc();
    auto* const shown = reinterpret_cast<QRgb*>(image.bits());
    tbb::parallel_for(0, picture.height, [&](int y) {
        std::vector<Colour> row = glow.row(y);
        for (int x = 0; x < picture.width; ++x)
            row[x] += picture.at(x, y).light + picture.at(x, y).backdrop;
        view.show(row);
        for (int x = 0; x < picture.width; ++x) {
            const float offset = view.dithers() ? 0.5F + kDither * (2 * pixelNoise(x, y) - 1) : 0.5F;
            const Eigen::Array3i value = (255 * row[x].max(0).min(1) + offset).cast<int>();
            shown[std::size_t(y) * picture.width + x] = qRgb(value[0], value[1], value[2]);
        }
    });
    return image;
}

void writePng(const QImage& image, const Path& file) {
    QBuffer buffer;
    constexpr int kQuality = 70; // For a PNG this sets only the compression: light, and so quick.
    QImageWriter writer(&buffer, "PNG");
    writer.setQuality(kQuality);
    if (!writer.write(image))
        failToEncode(file, image.width(), image.height(), writer.errorString().toStdString());
    replaceFile(file, std::string_view(buffer.data().constData(), buffer.data().size()));
}

void writeExr(const Picture& picture, const Path& file) {
    if (picture.pixels.empty())
        failToEncode(file, picture.width, picture.height, "the picture is empty");
    const Picture::Pixel& first = picture.pixels.front();
    const std::pair<const char*, const float*> channels[] = {
        {"R", &first.light[0]}, {"G", &first.light[1]},    {"B", &first.light[2]},   {"A", &first.alpha},
        {"Z", &first.depth},    {"stmap.R", &first.st[0]}, {"stmap.G", &first.st[1]}};
    Imf::Header header(picture.width, picture.height);
    Imf::FrameBuffer buffer;
    const auto add = [&](const std::string& name, const float* values, std::size_t stride) {
        header.channels().insert(name, Imf::Channel(Imf::FLOAT));
        buffer.insert(name, Imf::Slice::Make(Imf::FLOAT, values, header.dataWindow(), stride));
    };
    for (const auto& [name, values] : channels)
        add(name, values, sizeof(Picture::Pixel));
    if (!picture.passes.empty()) {
        const Picture::Passes& passes = picture.passes.front();
        for (const auto& [layer, colour] :
             {std::pair("fire.", &passes.fire), {"smoke.", &passes.smoke}, {"surfaces.", &passes.surfaces}})
            for (int channel = 0; channel < 3; ++channel)
                add(std::string(layer) + "RGB"[channel], colour -> data() + channel, sizeof passes);
        add("forward.u", passes.motion.data(), sizeof passes);
        add("forward.v", passes.motion.data() + 1, sizeof passes);
    }
    Imf::StdOSStream bytes;
    try {
        Imf::OutputFile output(bytes, header);
        output.setFrameBuffer(buffer);
        output.writePixels(picture.height);
    } catch (const std::exception& error) {
        failToEncode(file, picture.width, picture.height, error.what());
    }
    replaceFile(file, bytes.str());
}

} // namespace brisance
