#pragma once // Internal: see app/api.

#include <QObject>
#include <bitset>

namespace brisance {

/// The section has settings of its own, in FrameFeed.
enum class Layer { Shock, Fire, Smoke, Dust, Refraction, Voxels };
enum class Tool { Move, Rotate, Scale, Place };

/// What the viewports show, and what the mouse does in them.
class ViewOptions : public QObject {
    Q_OBJECT
public:
    ViewOptions() {
        for (const Layer layer : {Layer::Fire, Layer::Smoke, Layer::Dust})
            show(layer, true);
    }

    bool shows(Layer layer) const { return _layers[std::size_t(layer)]; }
    void show(Layer layer, bool shown) {
        _layers[std::size_t(layer)] = shown;
        Q_EMIT layersChanged();
    }

    Tool tool() const { return _tool; }
    void setTool(Tool tool) {
        _tool = tool;
        Q_EMIT toolChanged();
    }

    /// Holding Ctrl does the opposite.
    bool snaps() const { return _snaps; }
    void setSnapping(bool snaps) { _snaps = snaps; }

Q_SIGNALS:
    void layersChanged();
    void toolChanged();

private:
    std::bitset<6> _layers;
    Tool _tool = Tool::Move;
    bool _snaps = false;
};

} // namespace brisance
