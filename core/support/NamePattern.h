#pragma once

#include <string>

namespace brisance {

/// A file's name in which the last run of # stands for a number. With no # it stands for itself.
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
