#pragma once // Internal: see app/api.

#include "core/import/ModelLibrary.h"
#include "core/scene/Physics.h"

namespace brisance {

/// The position and rotation by its keys, held beyond them. With none, its own.
Key keyAt(const Object& object, double time);
Key keyAt(const Charge& charge, double time);

/// How a part has moved from rest, at a second of its file's animation.
Transform animated(const std::vector<AnimationSample>& samples, double time);

/// Where a keyframed object's shape is, or one animated part of it. The result may carry scale.
Transform trackedTransform(const Object& object, const std::vector<AnimationSample>& animation, double time);
/// Where an object's shape is set to be, whatever a blast does to it. `model` may be null.
Transform authoredTransform(const Object& object, const Model* model, double time);

/// Whether keys, its mesh's animation or a parent may take it from where it starts.
bool mayMove(const Charge& charge, const Model& model);
/// Where a charge's shape is. `parent` is where its parent's shape is, whose scale moves the charge and
/// leaves its size, and so its strength.
Transform trackedTransform(const Charge& charge, const Model& model, const Transform& parent, double time);
Transform trackedTransform(const Force& force, const Transform& parent);
/// A charge's, if no blast moves its parent. `objectModels` may be empty.
Transform authoredTransform(const Charge& charge, const Model& model, const std::vector<Object>& objects,
                            const std::vector<std::shared_ptr<const Model>>& objectModels, double time);

} // namespace brisance
