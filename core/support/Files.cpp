#include "core/support/Files.h"

#include "core/support/Error.h"
#include "core/support/Text.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>

namespace brisance {
namespace {

[[noreturn]] void failToWrite(const Path& file, int code) {
    throw Error("Cannot write " + inQuotes(file.string()) + ": " +
                std::generic_category().message(code != 0 ? code : EIO) +
                ". Check the folder's permissions and free space.");
}

void writeStream(const Path& target, const Path& shownAs, std::ios::openmode mode,
                 const std::function<void(std::ostream&)>& write) {
    errno = 0;
    std::ofstream stream(target, std::ios::binary | mode);
    if (!stream)
        failToWrite(shownAs, errno);
    stream.imbue(std::locale::classic());
    write(stream);
    stream.close();
    if (!stream)
        failToWrite(shownAs, errno);
}

void flushToDisk(const Path& target, const Path& shownAs) {
    const int descriptor = ::open(target.c_str(), O_WRONLY | O_CLOEXEC);
    const int code = descriptor < 0 || ::fsync(descriptor) != 0 ? errno : 0;
    if (descriptor >= 0)
        ::close(descriptor);
    if (code != 0)
        failToWrite(shownAs, code);
}

auto writerOf(std::string_view bytes) {
    return
        [bytes](std::ostream& out) { out.write(bytes.data(), static_cast<std::streamsize>(bytes.size())); };
}

} // namespace

std::string readFile(const Path& file) {
    std::error_code code;
    const auto size = std::filesystem::file_size(file, code);
    if (!code) {
        std::ifstream stream(file, std::ios::binary);
        std::string bytes(size, '\0');
        if (stream && stream.read(bytes.data(), static_cast<std::streamsize>(size)))
            return bytes;
        code.assign(errno != 0 ? errno : EIO, std::generic_category());
    }
    throw InputError("Cannot read " + inQuotes(file.string()) + ": " + code.message() + ".");
}

void createFolder(const Path& folder) {
    std::error_code code;
    std::filesystem::create_directories(folder, code);
    if (code)
        throw Error("Cannot create the folder " + inQuotes(folder.string()) + ": " + code.message() + ".");
}

void appendToFile(const Path& file, std::string_view bytes) {
    writeStream(file, file, std::ios::app, writerOf(bytes));
}

void replaceFile(const Path& file, std::string_view bytes, Durability durability) {
    replaceFile(file, writerOf(bytes), durability);
}

void replaceFile(const Path& file, const std::function<void(std::ostream&)>& write, Durability durability) {
    std::error_code code;
    // An authored file is written through a symbolic link, so that the link stays. For generated files the
    // link itself is replaced, so that its target is never overwritten.
    Path target = durability == Durability::Power && std::filesystem::is_symlink(file, code)
                      ? std::filesystem::canonical(file, code)
                      : file;
    if (!std::filesystem::is_regular_file(target, code))
        target = file;
    const auto earlier = std::filesystem::status(target, code);
    const Path partial = Path(target).concat(kPartialSuffix);
    try {
        writeStream(partial, file, std::ios::trunc, write);
        if (durability == Durability::Power)
            flushToDisk(partial, file);
        if (std::filesystem::is_regular_file(earlier))
            std::filesystem::permissions(partial, earlier.permissions(), code);
        std::filesystem::rename(partial, target, code);
        if (code)
            failToWrite(file, code.value());
    } catch (...) {
        std::filesystem::remove(partial, code);
        throw;
    }
}

} // namespace brisance
