#include "render/export/PlyExport.h"

#include "core/support/Bytes.h"
#include <ostream>

namespace brisance {
namespace {

template <std::vector<ExportPoint> FramePoints::*Cloud>
void writeCloud(std::ostream& out, FrameToExport& source) {
    writePly(out, source.points().*Cloud, source.settings.preset,
             source.settings.velocityScale(ShotTiming(source.scene), source.index()), source.points().origin);
}

} // namespace

void writePly(std::ostream& out, const std::vector<ExportPoint>& points, const ExportPreset& preset,
              double velocityScale, const Vec3& origin) {
    const bool isFar = !origin.isZero(0);
    out << "ply\nformat binary_little_endian 1.0\ncomment Brisance: metres and kelvin, with "
        << (preset.yUp ? 'Y' : 'Z') << " up\nelement vertex " << points.size() << '\n';
    for (const char* name : {"x", "y", "z"})
        out << (isFar ? "property double " : "property float ") << name << '\n';
    for (const char* name : {"vx", "vy", "vz", "radius", "temperature"})
        out << "property float " << name << '\n';
    out << "property int id\nproperty uchar red\nproperty uchar green\nproperty uchar blue\nend_header\n";
    ByteWriter rows;
    for (const ExportPoint& point : points) {
        if (isFar)
            rows.put(preset.oriented<Vec3>(origin + point.position.cast<double>()));
        else
            rows.put(preset.oriented(point.position));
        rows.put(preset.oriented<Vec3f>(float(velocityScale) * point.velocity));
        rows.put(point.radius);
        rows.put(point.temperature);
        rows.put(point.id);
        rows.put(point.shown);
    }
    out << rows.bytes();
}

FormatDefinition plyFormat() {
    return {.label = "Particles (PLY)",
            .frameFiles = {{fireFile, writeCloud<&FramePoints::fire>},
                           {dustFile, writeCloud<&FramePoints::dust>},
                           {sparksFile, writeCloud<&FramePoints::sparks>, true},
                           {clodsFile, writeCloud<&FramePoints::clods>, true}}};
}

} // namespace brisance
