#pragma once // Internal: see app/api.

#include "core/scene/Parameter.h"

#include <algorithm>
#include <type_traits>

namespace brisance {

inline constexpr const char* kEaseHelp = "How it comes from the key before. A step holds that one until now.";
inline std::vector<std::string> easeNames() {
    return {"smooth", "linear", "step"};
}

/// Declares the parameters of one group. `Locate` maps (scene, item) to the struct that holds them.
template <class Locate>
class GroupBuilder {
public:
    GroupBuilder(GroupId id, std::string key, std::string label, Locate locate) : _locate(locate) {
        _group.id = id;
        _group.key = std::move(key);
        _group.label = std::move(label);
        _heading = _group.label;
    }

    /// Makes the group a list; `list` maps (scene, item) to its vector.
    template <class List>
    void asList(List list, std::optional<GroupId> parent = {}) {
        _group.parent = parent;
        _group.count = [list](const Scene& scene, Item item) { return int(list(scene, item).size()); };
        _group.resize = [list](Scene& scene, Item item, int size) { list(scene, item).resize(size); };
    }

    void onlyIn(const std::function<bool(const Scene&, Item owner)>& test) { _group.applies = test; }
    void heading(std::string text) { _heading = std::move(text); }
    /// The parameters that follow are looks: none makes a bake stale.
    /// A track may key any of them, unless `unkeyed` says otherwise.
    void looksFollow() {
        _looks = true;
        _whyUnkeyed = nullptr;
    }
    /// Why no track may key the parameters that follow, unless they are marked `keyable`.
    void unkeyedFollow(const char* reason) { _whyUnkeyed = reason; }

    /// Adds a parameter. `field` is a pointer to a member, or a function of the holder that returns one.
    /// An enum needs its `choices`, in the enum's order. The calls below refine the last one added.
    template <class Field>
    GroupBuilder& add(std::string key, std::string label, Field field, std::string help,
                      const std::vector<std::string>& choices = {}) {
        const auto place = [locate = _locate, field](auto& scene, Item item) -> auto& {
            return std::invoke(field, locate(scene, item));
        };
        using Type = std::remove_reference_t<decltype(place(std::declval<Scene&>(), Item{}))>;
        Parameter& parameter = _group.parameters.emplace_back();
        parameter.key = std::move(key);
        parameter.label = std::move(label);
        parameter.help = std::move(help);
        parameter.heading = _heading;
        parameter.affectsBake = !_looks;
        parameter.kind = kindOf<Type>();
        parameter.choices = choices;
        parameter.whyUnkeyed = parameter.kind == Kind::Text ? "It is a name or a file." : _whyUnkeyed;
        if constexpr (std::is_enum_v<Type>) {
            parameter.get = [=](const Scene& scene, Item item) {
                return Value(choices[int(place(scene, item))]);
            };
            parameter.store = [=](Scene& scene, Item item, const Value& value) {
                place(scene, item) =
                    Type(std::ranges::find(choices, std::get<std::string>(value)) - choices.begin());
            };
        } else {
            parameter.get = [=](const Scene& scene, Item item) { return Value(place(scene, item)); };
            parameter.store = [=](Scene& scene, Item item, const Value& value) {
                place(scene, item) = std::get<Type>(value);
            };
        }
        return *this;
    }

    GroupBuilder& in(Dimension dimension) {
        last().dimension = dimension;
        return *this;
    }
    GroupBuilder& asInstant() { return in(Dimension::Time).asFrame(); }
    GroupBuilder& asFrame() {
        last().isMoment = true;
        return *this;
    }
    GroupBuilder& range(double min, double max) {
        last().min = min;
        last().max = max;
        return *this;
    }
    GroupBuilder& special(double value, const std::string& name) {
        last().special = value;
        last().specialName = name;
        return *this;
    }
    GroupBuilder& asFile() {
        last().kind = Kind::File;
        return *this;
    }
    GroupBuilder& keepsBake() {
        last().affectsBake = false;
        return *this;
    }
    /// Physics may be so only if the solver reads it afresh at each step.
    GroupBuilder& keyable() { return unkeyed(nullptr); }
    GroupBuilder& unkeyed(const char* reason) {
        last().whyUnkeyed = reason;
        return *this;
    }
    GroupBuilder& asAnyValue() {
        last().holdsAnyValue = true;
        return *this;
    }
    /// `test` takes the holder.
    template <class Test>
    GroupBuilder& when(Test test) {
        last().applies = ofHolder(test);
        return *this;
    }
    /// It is shown, and does nothing, in a holder that passes `test`.
    template <class Test>
    GroupBuilder& idleIf(Test test, const char* reason) {
        last().whyIdleInItem = [isIdle = ofHolder(test), reason](const Scene& scene, Item item) {
            return isIdle(scene, item) ? reason : nullptr;
        };
        return *this;
    }
    /// See Parameter::isInReserve.
    template <class Test>
    GroupBuilder& inReserve(Test test) {
        last().isInReserve = ofHolder(test);
        return *this;
    }
    /// It applies where `test` passes, and is in reserve elsewhere.
    template <class Test>
    GroupBuilder& standsByUnless(Test test) {
        return when(test).inReserve(std::not_fn(test));
    }

    /// The parameters of those keys, or all so far if none is given, do nothing in a scene that fails `test`.
    /// Of several needs, the first that is not met gives the reason.
    void need(const std::function<bool(const Scene&)>& test, const char* reason,
              const std::vector<std::string>& keys = {}) {
        for (Parameter& parameter : _group.parameters)
            if (keys.empty() || std::ranges::find(keys, parameter.key) != keys.end())
                parameter.whyIdle = [earlier = parameter.whyIdle, test, reason](const Scene& scene) {
                    const char* cause = earlier(scene);
                    return cause != nullptr || test(scene) ? cause : reason;
                };
    }

    Group build() { return std::move(_group); }

private:
    template <class Type>
    static constexpr Kind kindOf() {
        return std::is_enum_v<Type>           ? Kind::Choice
               : std::is_same_v<Type, bool>   ? Kind::Flag
               : std::is_same_v<Type, int>    ? Kind::Integer
               : std::is_same_v<Type, double> ? Kind::Quantity
               : std::is_same_v<Type, Vec3>   ? Kind::Vector
                                              : Kind::Text;
    }
    template <class Test>
    auto ofHolder(Test test) const {
        return [locate = _locate, test](const Scene& scene, Item item) { return test(locate(scene, item)); };
    }
    Parameter& last() { return _group.parameters.back(); }

    Locate _locate;
    Group _group;
    std::string _heading;
    bool _looks = false;
    const char* _whyUnkeyed = "It holds for the whole bake.";
};

} // namespace brisance
