#pragma once // Internal: see app/api.

#include <string>

namespace brisance {

/// A file's name in which the last run of #, or else a %04d, stands for a number. Any other is itself.
class NamePattern {
public:
    explicit NamePattern(const std::string& name);

    std::string with(int number) const;
    bool matches(std::string_view name) const;

private:
    std::string _head;
    std::size_t _digits = 0;
    std::string _tail;
};

} // namespace brisance
