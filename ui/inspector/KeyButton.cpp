#include "ui/inspector/KeyButton.h"

#include "core/scene/KeyEdits.h"
#include "core/scene/Tracks.h"
#include "core/support/Error.h"
#include "ui/common/Theme.h"
#include "ui/document/Edits.h"

namespace brisance {

KeyButton::KeyButton(Document& document, Item item, const Parameter& parameter)
    : _document(document), _path{item, &parameter} {
    setObjectName("small");
    setIconSize({12, 12});
    setFocusPolicy(Qt::NoFocus);
    connect(this, &QToolButton::clicked, this, &KeyButton::toggle);
}

std::vector<ParameterPath> KeyButton::paths() const {
    std::vector<ParameterPath> found;
    for (int component = 0; _path.parameter->kind == Kind::Vector && component < 3; ++component)
        if (const ParameterPath one{_path.item, _path.parameter, component};
            trackOf(_document.scene(), one) != nullptr)
            found.push_back(one);
    return found.empty() ? std::vector{_path} : found;
}

bool KeyButton::usesOwnKeys() const {
    return (_path.item.group == GroupId::Objects || _path.item.group == GroupId::Charges) &&
           (_path.parameter->key == "position" || _path.parameter->key == "rotation");
}

QString KeyButton::whyNot() const {
    return _path.parameter->whyUnkeyed == nullptr || usesOwnKeys()
               ? QString()
               : tr("%1 cannot be keyed. %2")
                     .arg(QString::fromStdString(_path.parameter->label), _path.parameter->whyUnkeyed);
}

void KeyButton::refresh() {
    const ParameterPath path = paths().front();
    const bool isTracked = trackOf(_document.scene(), path) != nullptr;
    const bool isHere = isTracked && keyAtFrame(_document.scene(), path, _document.frame());
    const char* icon = !whyNot().isEmpty() ? "unkeyable" : isHere ? "keys" : isTracked ? "keyed" : "unkeyed";
    if (std::exchange(_icon, icon) == icon)
        return;
    setIcon(themeIcon(icon));
    setToolTip(plainToolTip(!whyNot().isEmpty() ? whyNot()
                            : isHere            ? tr("Remove its key at this frame.")
                                     : tr("Key it at this frame. Once it has a key, any change sets one.")));
}

void KeyButton::toggle() {
    if (!whyNot().isEmpty() || !exists(_document.scene(), _path.item)) {
        Q_EMIT answered(whyNot());
        return;
    }
    const int frame = _document.frame();
    try {
        if (usesOwnKeys())
            return setKeys(_document, _document.timing().timeOf(frame));
        const bool removes = keyAtFrame(_document.scene(), paths().front(), frame).has_value();
        _document.edit(removes ? tr("Remove Key") : tr("Set Key"), [&](Scene& scene) {
            for (const ParameterPath& path : paths()) {
                if (!removes)
                    setKey(scene, path, frame, path.parameter->get(_document.shown(), path.item));
                else if (const std::optional<int> key = keyAtFrame(scene, path, frame))
                    removeKey(scene, int(trackOf(scene, path) - scene.tracks.data()), *key);
            }
        });
    } catch (const InputError& error) {
        Q_EMIT answered(tr("The key was refused: %1.").arg(QString::fromUtf8(error.what())));
    }
}

} // namespace brisance
