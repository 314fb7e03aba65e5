#include "core/solids/Methods.h"

#include "core/solids/cells/method/CellMethod.h"
#include "core/solids/elements/method/ElementMethod.h"

namespace brisance {

const MethodDefinition* breakingMethodFor(const Object& object) {
    static const std::array methods{CellMethod::definition(), ElementMethod::definition()};
    for (const MethodDefinition& method : methods)
        if (method.takes(object))
            return &method;
    return nullptr;
}

} // namespace brisance
