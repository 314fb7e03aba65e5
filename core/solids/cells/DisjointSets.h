#pragma once // Internal: see app/api.

#include <algorithm>
#include <numeric>
#include <vector>

namespace brisance::cells {

/// Union–find. Each set is known by its least member.
class DisjointSets {
public:
    explicit DisjointSets(std::size_t count) : _parents(count) {
        std::iota(_parents.begin(), _parents.end(), 0);
    }

    int find(int member) {
        while (_parents[member] != member)
            member = _parents[member] = _parents[_parents[member]];
        return member;
    }

    /// Returns whether they were apart.
    bool join(int first, int second) {
        const int a = find(first);
        const int b = find(second);
        _parents[std::max(a, b)] = std::min(a, b);
        return a != b;
    }

private:
    std::vector<int> _parents;
};

} // namespace brisance::cells
