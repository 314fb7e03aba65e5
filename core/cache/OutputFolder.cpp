#include "core/cache/OutputFolder.h"

#include "core/support/Bytes.h"
#include "core/support/Error.h"
#include "core/support/Text.h"

namespace brisance {

OutputFolder::OutputFolder(Path folder, std::uint64_t source)
    : _folder(std::move(folder)), _sourceLine(hexDigits(source) + "\n") {}

void OutputFolder::requireRoomFor(const std::vector<std::string>& names) const {
    for (const std::string& name : names) {
        if (std::error_code unreadable; !std::filesystem::exists(_folder / name, unreadable))
            continue;
        const auto receipt = receiptOf(name);
        if (!receipt || !(receipt->empty() || receipt->starts_with(sizeLine(name))))
            throw InputError("This would overwrite " + inQuotes((_folder / name).string()) + ", which " +
                             (receipt ? "has changed since Brisance wrote it" : "Brisance did not write") +
                             ". Choose another folder, or move that file.");
    }
}

void OutputFolder::requireCurrent(const std::vector<std::string>& names, const std::string& advice) const {
    for (const std::string& name : names) {
        std::error_code unreadable;
        const bool isThere = std::filesystem::exists(_folder / name, unreadable);
        if (!isThere || !receiptOf(name).value_or("").ends_with(_sourceLine))
            throw InputError(
                joined({inQuotes((_folder / name).string()),
                        isThere ? "was not made from the scene as it is now." : "is missing.", advice},
                       " "));
    }
}

/// The receipt is empty meanwhile, so a kill leaves a file that is ours but not current.
void OutputFolder::write(const std::string& name, const std::function<void(const Path&)>& replace) const {
    const Path receipt = receiptFile(name);
    createFolder(_folder);
    createFolder(receipt.parent_path());
    replaceFile(receipt, "");
    replace(_folder / name);
    replaceFile(receipt, sizeLine(name) + _sourceLine);
}

Path OutputFolder::receiptFile(const std::string& name) const {
    return _folder / ".brisance" / (name + ".receipt");
}

std::optional<std::string> OutputFolder::receiptOf(const std::string& name) const {
    if (std::error_code missing; !std::filesystem::is_regular_file(receiptFile(name), missing))
        return {};
    return readFile(receiptFile(name));
}

std::string OutputFolder::sizeLine(const std::string& name) const {
    std::error_code unreadable;
    return std::to_string(std::filesystem::file_size(_folder / name, unreadable)) + "\n";
}

} // namespace brisance
