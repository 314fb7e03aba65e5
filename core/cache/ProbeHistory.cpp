#include "core/cache/ProbeHistory.h"

#include "core/cache/Cache.h"
#include "core/support/Text.h"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace brisance {

namespace {

/// Takes the next row off `text`. Returns false if no whole one is left.
bool takeCsvRow(std::string_view& text, std::vector<std::string>& fields) {
    fields.assign(1, {});
    bool quoted = false;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const char c = text[i];
        if (c == '"') {
            quoted = !quoted;
            if (quoted && i > 0 && text[i - 1] == '"')
                fields.back() += c;
        } else if (c == ',' && !quoted) {
            fields.emplace_back();
        } else if (c == '\n' && !quoted) {
            text.remove_prefix(i + 1);
            return true;
        } else {
            fields.back() += c;
        }
    }
    return false;
}

bool readCsvNumber(const std::string& field, double& number) {
    return std::from_chars(field.data(), field.data() + field.size(), number).ec == std::errc() &&
           std::isfinite(number);
}

} // namespace

double ProbeHistory::pressureAt(double time) const {
    const auto after = std::size_t(std::ranges::upper_bound(times, time) - times.begin());
    if (after == 0 || after == times.size())
        return after == 0 ? pressures.front() : pressures.back();
    return std::lerp(pressures[after - 1], pressures[after],
                     (time - times[after - 1]) / (times[after] - times[after - 1]));
}

std::optional<std::size_t> lengthOfProbeRows(std::string_view text, std::size_t rows) {
    std::string_view rest = text;
    std::vector<std::string> fields;
    for (std::size_t row = 0; row <= rows; ++row)
        if (!takeCsvRow(rest, fields))
            return {};
    return text.size() - rest.size();
}

std::string probeRowsFor(std::string_view text, const std::vector<Probe>& had,
                         const std::vector<Probe>& wanted, double before) {
    std::string rows(kProbesHeader);
    std::vector<std::size_t> sources;
    sources.reserve(wanted.size());
    for (const Probe& probe : wanted)
        sources.push_back(std::ranges::find(had, probe.position, &Probe::position) - had.begin());
    if (wanted.empty() || std::ranges::max(sources) == had.size() || !text.starts_with(kProbesHeader))
        return rows;
    text.remove_prefix(kProbesHeader.size());
    // Times are written to twelve digits.
    const double limit = before * (1 - 1e-11);
    for (std::vector<std::vector<std::string>> step(had.size());;) {
        double time = 0;
        for (std::vector<std::string>& fields : step)
            if (!takeCsvRow(text, fields) || fields.size() < 2 || !readCsvNumber(fields[0], time) ||
                time >= limit)
                return rows;
        for (std::size_t i = 0; i < wanted.size(); ++i) {
            step[sources[i]][1] = csvField(wanted[i].name);
            rows += joined(step[sources[i]], ",") + '\n';
        }
    }
}

std::vector<ProbeHistory> readProbeHistories(const Path& cache) {
    std::error_code missing;
    if (!std::filesystem::is_regular_file(cache / Cache::kProbesName, missing))
        return {};
    const std::string bytes = readFile(cache / Cache::kProbesName);
    std::vector<ProbeHistory> histories;
    std::vector<std::string> fields;
    for (std::string_view text = bytes; takeCsvRow(text, fields);) {
        double time = 0;
        double pressure = 0;
        if (fields.size() < 3 || !readCsvNumber(fields[0], time) || !readCsvNumber(fields[2], pressure))
            continue;
        std::string& name = fields[1];
        // Removes the apostrophe that csvField puts before a name that a spreadsheet would run as a formula.
        if (name.starts_with('\'') && name.find_first_of("=+-@\t\r") == 1)
            name.erase(0, 1);
        auto history = std::ranges::find(histories, name, &ProbeHistory::name);
        if (history == histories.end())
            history = histories.insert(history, {name, {}, {}});
        history->times.push_back(time);
        history->pressures.push_back(pressure);
    }
    return histories;
}

} // namespace brisance
