#include "render/images/Image.h"

#include "core/support/Error.h"
#include "core/support/OutOfMemory.h"
#include "core/support/PictureLimit.h"
#include "core/support/Text.h"
#include "render/images/oiio/Reader.h"

#include <QImage>
#include <QImageReader>
#include <QThread>

#include <dlfcn.h>
#include <span>

namespace brisance {
namespace {

/// In a program with no Qt application, Qt takes the first thread that uses it for the main one. Were that a
/// worker, its data would be freed as it ended, and Qt's image plugins would write to it at exit.
[[maybe_unused]] const QThread* const kMainThread = QThread::currentThread();

/// Empty unless Qt reads the file and it has 8 bits a channel.
Image readWithQt(const Path& file) {
    const QImage read = QImageReader(QString::fromStdString(file.string())).read();
    if (read.isNull() || read.depth() > 32 || read.format() == QImage::Format_Grayscale16)
        return {};
    const QImage bytes = read.convertedTo(QImage::Format_RGB32);
    if (bytes.isNull())
        throw std::bad_alloc();
    Image image{bytes.width(), bytes.height(), {}};
    image.pixels.reserve(std::size_t(image.width) * image.height);
    for (int y = 0; y < image.height; ++y)
        for (const QRgb texel : std::span(reinterpret_cast<const QRgb*>(bytes.scanLine(y)), image.width))
            image.pixels.emplace_back(Colour(float(qRed(texel)), float(qGreen(texel)), float(qBlue(texel))) /
                                      255);
    return image;
}

/// OpenImageIO brings some 250 libraries with it, so it is loaded only when a picture needs it.
decltype(&brisanceReadPixels) oiioReader() {
    static const auto reader = [] {
        void* library = ::dlopen("libbrisance_oiio.so", RTLD_LAZY | RTLD_LOCAL);
        void* function = library != nullptr ? ::dlsym(library, "brisanceReadPixels") : nullptr;
        const std::string cause = function == nullptr ? ::dlerror() : "";
        // The loader keeps its own errno, and only its words tell that there was no room for a library.
        if (cause.ends_with("failed to map segment from shared object") ||
            cause.ends_with("cannot map zero-fill pages") || cause.ends_with("Cannot allocate memory"))
            throw std::bad_alloc();
        if (function == nullptr)
            throw Error("The reader of EXR and 16-bit pictures cannot be loaded: " + cause +
                        ". Install Brisance again.");
        return reinterpret_cast<decltype(&brisanceReadPixels)>(function);
    }();
    return reader;
}

} // namespace

Colour Image::at(float x, float y, bool wraps) const {
    x = wraps ? x - 0.5F + float(width) : std::clamp(x - 0.5F, 0.0F, float(width - 1));
    y = std::clamp(y - 0.5F, 0.0F, float(height - 1));
    const int left = int(x) % width;
    const int right = wraps ? (left + 1) % width : std::min(left + 1, width - 1);
    const auto row = [&](int v) -> Colour {
        return (*this)(left, v) + (x - float(int(x))) * ((*this)(right, v) - (*this)(left, v));
    };
    const Colour upper = row(int(y));
    return upper + (y - float(int(y))) * (row(std::min(int(y) + 1, height - 1)) - upper);
}

Image readImage(const Path& file, const std::string& what) {
    const auto refuse = [&](const std::string& cause) {
        return InputError("Cannot read the " + what + " " + inQuotes(file.string()) + ": " + cause + ".");
    };
    if (std::error_code code; !std::filesystem::is_regular_file(file, code))
        throw refuse("there is no such file");
    const QSize size = QImageReader(QString::fromStdString(file.string())).size();
    if (const std::string fault = faultOfPictureSize(size.width(), size.height()); !fault.empty())
        throw refuse(fault);
    if (Image image = readWithQt(file); !image.pixels.empty())
        return image;
    OiioPixels read;
    const AllocationWatch watch;
    oiioReader()(file.c_str(), read);
    if (read.values.empty()) {
        watch.throwIfRefused();
        throw refuse(read.error + ". Use an EXR, HDR, DPX, TIFF, PNG or JPEG");
    }
    Image image{read.width, read.height, std::vector<Colour>(read.values.size() / 3), read.heldFloats};
    // One pixel that is not a number would spoil the whole picture's bloom or lighting.
    constexpr float largestHalf = 65504;
    for (std::size_t i = 0; i < read.values.size(); ++i)
        image.pixels[i / 3][int(i % 3)] = read.values[i] > 0 ? std::min(read.values[i], 16 * largestHalf) : 0;
    return image;
}

} // namespace brisance
