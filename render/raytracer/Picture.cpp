#include "render/raytracer/Picture.h"

#include "core/simulation/MemoryBudget.h"
#include "core/support/Error.h"
#include "core/support/Text.h"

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

/// Light blooms from this radiance up, and in full from 1 more.
constexpr float kBloomThreshold = 0.6F;
/// The share of bright light that a bloom of 1 spreads.
constexpr float kBloomShare = 0.25F;
/// Each level of the pyramid keeps this share of the light, and passes the rest to wider ones.
constexpr float kGlareKept = 0.22F;
constexpr float kGlarePassed = 0.78F;

struct Layer {
    int width;
    int height;
    std::vector<Colour> values;

    /// Bilinear, with pixel centres at halves.
    Colour at(float x, float y) const {
        x = std::clamp(x - 0.5F, 0.0F, float(width - 1));
        y = std::clamp(y - 0.5F, 0.0F, float(height - 1));
        const auto row = [&](int v) -> Colour {
            const Colour* line = &values[std::size_t(std::min(v, height - 1)) * width];
            return line[int(x)] +
                   (x - std::floor(x)) * (line[std::min(int(x) + 1, width - 1)] - line[int(x)]);
        };
        const Colour upper = row(int(y));
        return upper + (y - std::floor(y)) * (row(int(y) + 1) - upper);
    }

    /// At another size, a little softened.
    Layer resized(int newWidth, int newHeight) const {
        Layer result{newWidth, newHeight, std::vector<Colour>(std::size_t(newWidth) * newHeight)};
        tbb::parallel_for(0, newHeight, [&](int v) {
            for (int u = 0; u < newWidth; ++u) {
                const float x = (float(u) + 0.5F) * float(width) / float(newWidth);
                const float y = (float(v) + 0.5F) * float(height) / float(newHeight);
                constexpr float d = 0.75F;
                result.values[std::size_t(v) * newWidth + u] =
                    (at(x - d, y - d) + at(x + d, y - d) + at(x - d, y + d) + at(x + d, y + d)) / 4;
            }
        });
        return result;
    }
};

/// The sum of an image pyramid's ever wider blurs, as a lens scatters light.
Layer glare(const Layer& bright) {
    if (std::min(bright.width, bright.height) < 16)
        return bright;
    Layer sum =
        glare(bright.resized(bright.width / 2, bright.height / 2)).resized(bright.width, bright.height);
    for (std::size_t i = 0; i < sum.values.size(); ++i)
        sum.values[i] = kGlarePassed * sum.values[i] + kGlareKept * bright.values[i];
    return sum;
}

std::string formatSize(int width, int height) {
    return std::to_string(width) + "x" + std::to_string(height);
}

[[noreturn]] void failToEncode(const Path& file, int width, int height, const std::string& cause) {
    throw Error("Cannot encode " + inQuotes(file.string()) + ", of " + formatSize(width, height) +
                " pixels: " + cause + ". Try another size.");
}

} // namespace

double pictureMemory(int width, int height, bool exr) {
    // Bloom holds the bright parts, their blur and a third as much in smaller levels. An EXR is encoded in
    // memory, in a buffer that doubles as it grows and is then copied.
    constexpr double kBloomBytes = 2.5 * sizeof(Colour);
    constexpr double kExrBytes = 2 * 7 * sizeof(float);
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

QImage toneMapped(const Picture& picture, double bloom) {
    Layer halo{picture.width, picture.height, {}};
    halo.values.reserve(picture.pixels.size());
    for (const Picture::Pixel& pixel : picture.pixels)
        halo.values.emplace_back(pixel.light *
                                 std::clamp(pixel.light.maxCoeff() - kBloomThreshold, 0.0F, 1.0F));
    if (bloom > 0)
        halo = glare(halo);
    QImage image(picture.width, picture.height, QImage::Format_RGB32);
    if (image.isNull() && !picture.pixels.empty())
        throw std::bad_alloc();
    auto* const shown = reinterpret_cast<QRgb*>(image.bits());
    tbb::parallel_for(std::size_t(0), picture.pixels.size(), [&](std::size_t i) {
        const Rgb colour = toneMapped(picture.pixels[i].light + picture.pixels[i].backdrop +
                                      kBloomShare * float(bloom) * halo.values[i]);
        shown[i] = qRgb(colour[0], colour[1], colour[2]);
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
    for (const auto& [name, values] : channels) {
        header.channels().insert(name, Imf::Channel(Imf::FLOAT));
        buffer.insert(name,
                      Imf::Slice::Make(Imf::FLOAT, values, header.dataWindow(), sizeof(Picture::Pixel)));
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
