#include "core/support/NamePattern.h"

#include <algorithm>
#include <regex>

namespace brisance {

NamePattern::NamePattern(const std::string& name) : _head(name) {
    const std::size_t last = name.rfind('#');
    if (last != std::string::npos) {
        _head = name.substr(0, name.find_last_not_of('#', last) + 1);
        _digits = last + 1 - _head.size();
        _tail = name.substr(last + 1);
        return;
    }
    // As for printf. One that runs on into a word, as in "100%done", is part of the name.
    static const std::regex conversion("%(?:0([1-9]))?d(?![A-Za-z])");
    if (std::smatch found; std::regex_search(name, found, conversion)) {
        _head = found.prefix();
        _digits = found[1].matched ? std::stoul(found[1]) : 1;
        _tail = found.suffix();
    }
}

std::string NamePattern::with(int number) const {
    const std::string digits = _digits > 0 ? std::to_string(number) : "";
    return _head + std::string(_digits - std::min(_digits, digits.size()), '0') + digits + _tail;
}

bool NamePattern::matches(std::string_view name) const {
    if (_digits == 0)
        return name == _head;
    return name.size() > _head.size() + _tail.size() && name.starts_with(_head) && name.ends_with(_tail) &&
           name.find_first_not_of("0123456789", _head.size()) >= name.size() - _tail.size();
}

} // namespace brisance
