#include "core/cache/OutputFolder.h"

#include "core/cache/SolverVersion.h"
#include "core/support/Bytes.h"
#include "core/support/Text.h"

#include <utility>

namespace brisance {

namespace {

// A receipt's lines are the file's size, "solver VERSION", "owner HASH" and the source. Release 0.1 wrote
// and reads only the first and the last.
constexpr std::string_view kReceiptFolder = ".brisance";
constexpr std::string_view kSolverKey = "solver ";
constexpr std::string_view kOwnerKey = "owner ";

std::optional<std::string> valueInReceipt(const std::string& receipt, std::string_view key) {
    for (const std::string& line : split(receipt, '\n'))
        if (line.starts_with(key))
            return line.substr(key.size());
    return {};
}

} // namespace

OutputFolder::OutputFolder(Path folder, std::uint64_t source, const OutputWriter& writer)
    : _folder(std::move(folder)), _sourceLine(hexDigits(source) + "\n"), _writer(writer) {}

bool OutputFolder::isAnotherScenes(const std::string& receipt) const {
    return valueInReceipt(receipt, kOwnerKey) != hexDigits(_writer.owner);
}

bool OutputFolder::holdsAnotherScene() const {
    std::error_code unreadable;
    for (const auto& entry : std::filesystem::directory_iterator(_folder / kReceiptFolder, unreadable)) {
        const std::string name = entry.path().stem().string();
        if (std::filesystem::exists(_folder / name, unreadable) &&
            isAnotherScenes(receiptOf(name).value_or("")))
            return true;
    }
    return false;
}

void OutputFolder::requireRoomFor(const std::vector<std::string>& names) const {
    for (const std::string& name : names) {
        if (std::error_code unreadable; !std::filesystem::exists(_folder / name, unreadable))
            continue;
        const auto receipt = receiptOf(name);
        if (!receipt || !(receipt->empty() || receipt->starts_with(sizeLine(name))))
            throw InputError("This would overwrite " + inQuotes((_folder / name).string()) + ", which " +
                             (receipt ? "has changed since Brisance wrote it" : "Brisance did not write") +
                             ". Choose another folder, or move that file.");
        if (!_writer.mayReplaceOthers && isAnotherScenes(*receipt))
            throw ReplacesAnotherScene(inQuotes((_folder / name).string()) +
                                       " was written for another scene.");
    }
}

void OutputFolder::requireCurrent(const std::vector<std::string>& names, const std::string& advice) const {
    std::optional<std::string> solver;
    if (_writer.solver)
        solver = std::to_string(*_writer.solver);
    for (const std::string& name : names) {
        const auto refuse = [&](const char* cause) {
            throw InputError(joined({inQuotes((_folder / name).string()), cause, advice}, " "));
        };
        if (std::error_code unreadable; !std::filesystem::exists(_folder / name, unreadable))
            refuse("is missing.");
        const std::string receipt = receiptOf(name).value_or("");
        if (!receipt.ends_with(_sourceLine))
            refuse("was not made from the scene as it is now.");
        const std::string itsSolver =
            valueInReceipt(receipt, kSolverKey).value_or(std::to_string(kFirstSolverVersion));
        if (std::exchange(solver, itsSolver).value_or(itsSolver) != itsSolver)
            refuse("was made from another solver's bake than the rest.");
    }
}

/// The receipt is empty meanwhile, so a kill leaves a file that is ours but not current.
void OutputFolder::write(const std::string& name, const std::function<void(const Path&)>& replace) const {
    const auto line = [](std::string_view key, const std::string& value) {
        return std::string(key) + value + "\n";
    };
    const Path receipt = receiptFile(name);
    createFolder(_folder);
    createFolder(receipt.parent_path());
    replaceFile(receipt, "");
    replace(_folder / name);
    replaceFile(receipt, sizeLine(name) +
                             line(kSolverKey, std::to_string(_writer.solver.value_or(kSolverVersion))) +
                             line(kOwnerKey, hexDigits(_writer.owner)) + _sourceLine);
}

Path OutputFolder::receiptFile(const std::string& name) const {
    return _folder / kReceiptFolder / (name + ".receipt");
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
