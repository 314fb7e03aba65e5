#pragma once // Internal: see app/api.

#include <algorithm>
#include <list>
#include <memory>

namespace brisance {

/// A least-recently-used cache with a budget of bytes. `keep` counts as a use, and `find` does not. A Value
/// has byteCount().
template <class Key, class Value>
class LruCache {
public:
    explicit LruCache(std::size_t budget) : _budget(budget) {}

    /// Null if there is none.
    std::shared_ptr<const Value> find(const Key& key) const {
        const auto found = std::ranges::find(_entries, key, &Entry::first);
        return found != _entries.end() ? found->second : nullptr;
    }

    void keep(const Key& key, const std::shared_ptr<const Value>& value) {
        _entries.remove_if([&](const Entry& entry) { return entry.first == key; });
        std::size_t bytes = value->byteCount();
        _entries.remove_if(
            [&](const Entry& entry) { return (bytes += entry.second->byteCount()) > _budget; });
        _entries.emplace_front(key, value);
    }

    void clear() { _entries.clear(); }

private:
    using Entry = std::pair<Key, std::shared_ptr<const Value>>;

    std::size_t _budget;
    std::list<Entry> _entries; ///< The last used first.
};

} // namespace brisance
